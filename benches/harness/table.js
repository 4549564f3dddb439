'use strict';

/** Counts the targets met and missed. */
class Score {
  met = 0;
  missed = 0;

  /**
   * @param {boolean} isMet
   * @returns {string} the word for the table
   */
  judge(isMet) {
    this[isMet ? 'met' : 'missed']++;

    return isMet ? 'met' : '**missed**';
  }

  /** @type {(value: number, limit: number, format?: (value: number) => string) => string} */
  atMost(value, limit, format = times) {
    return `≤ ${format(limit)}: ${this.judge(value <= limit)}`;
  }

  /** @type {(value: number, limit: number) => string} */
  atLeast(value, limit) {
    return `≥ ${times(limit)}: ${this.judge(value >= limit)}`;
  }
}

/**
 * Starts a Markdown table.
 *
 * @param {string} title
 * @param {string[]} columns
 * @returns {(...cells: string[]) => void} prints a row
 */
function table(title, columns) {

  /** @type {(...cells: string[]) => void} */
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));

  return row;
}

/** @type {(what: string) => void} */
const skipped = what => console.log(`\nNot measured without \`--corpus\`: ${what}.`);

/** @type {(value: number) => string} */
const rounded = value => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** @type {(value: number) => string} */
const count = value => value.toLocaleString('en');

/** @type {(ratio: number) => string} */
const times = ratio => `${rounded(ratio)}×`;

/** @type {(ratio: number) => string} */
const percent = ratio => `${rounded(ratio * 100)}%`;

/** @type {(ms: number) => string} */
const duration = ms => ms >= 1000 ? `${rounded(ms / 1000)} s` : `${rounded(ms)} ms`;

/** @type {(bytes: number) => string} */
const size = bytes => bytes >= 1e6 ? `${rounded(bytes / 1e6)} MB` : `${rounded(bytes / 1e3)} kB`;

module.exports = { count, duration, percent, Score, size, skipped, table, times };
