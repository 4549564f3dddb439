'use strict';

// Control characters, line separators, and the marks that reorder the text after them.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * Spells out each character that a terminal would act on, as `\u001b`.
 *
 * @param {string} text
 * @param {string} [except] characters to leave as they are
 * @returns {string}
 */
function printable(text, except = '') {
  return text.replace(UNPRINTABLE, character =>
    except.includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * A label or message as one printable line.
 *
 * @param {string} text
 * @returns {string}
 */
function oneLine(text) {
  return printable(text.replace(/\s+/g, ' ').trim());
}

/**
 * @param {number} count
 * @param {string} singular
 * @param {string} [plural]
 * @returns {string}
 */
function counted(count, singular, plural = `${singular}s`) {
  return `${count} ${count === 1 ? singular : plural}`;
}

module.exports = { counted, oneLine, printable };
