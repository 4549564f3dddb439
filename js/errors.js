'use strict';

/**
 * @param {import('./index.js').ErrorCode} code
 * @param {string} message
 * @param {{ line?: number, column?: number, cause?: unknown }} [details]
 * @returns {import('./index.js').SoundnessError}
 */
function codedError(code, message, { cause, ...place } = {}) {
  return Object.assign(new Error(message, cause === undefined ? {} : { cause }), { code }, place);
}

/**
 * A wrong value, in a few words that are safe to print.
 *
 * @param {unknown} value
 * @returns {string}
 */
function describeValue(value) {
  if (typeof value === 'string') {
    return `"${value.slice(0, 60).replace(/\p{Cc}/gu, ' ')}"`;
  }

  if (Array.isArray(value)) {
    return value.length ? 'an array' : 'an empty array';
  }

  if (typeof value === 'function') {
    return 'a function';
  }

  return value && typeof value === 'object' ? 'an object' : String(value);
}

/**
 * @param {unknown} thrown
 * @returns {import('./index.js').Failure}
 */
function describeError(thrown) {
  const { code = 'INTERNAL', message, line, column } = /** @type {Partial<import('./index.js').SoundnessError> & Error} */ (thrown);

  return { code, message, ...line && { line, column } };
}

module.exports = { codedError, describeError, describeValue };
