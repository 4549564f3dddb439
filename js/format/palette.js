'use strict';

/** @typedef {Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', (text: string) => string>} Palette */

/**
 * @param {boolean} color
 * @returns {Palette} functions that style text for a terminal, or leave it alone
 */
function palette(color) {

  /** @type {(on: number, off: number) => (text: string) => string} */
  const style = (on, off) => text => color ? `\x1b[${on}m${text}\x1b[${off}m` : text;

  return {
    bold: style(1, 22),
    dim: style(2, 22),
    red: style(31, 39),
    green: style(32, 39),
    yellow: style(33, 39),
    cyan: style(36, 39)
  };
}

module.exports = { palette };
