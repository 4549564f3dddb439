'use strict';

const { codedError, describeValue } = require('../errors.js');
const { decode } = require('../format/decode.js');

/** @param {string | Uint8Array} content */
function parse(content) {
  const text = (typeof content === 'string' ? content : decode(content)).replace(/^\ufeff/, '');

  if (!text.trim()) {
    throw new Error('it is empty');
  }

  try {
    return JSON.parse(text);
  } catch (error) {
    const message = /** @type {Error} */ (error).message.replace(/(?: in JSON)? at position (\d+).*/s, (_, position) =>
      ` in line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`);

    throw new Error(`it is not JSON (${message.replace(/\s+/g, ' ')})`);
  }
}

/**
 * Reads a file of settings as people save it. Any error names the file and the cause.
 *
 * @template T
 * @param {string | Uint8Array} content
 * @param {string} name what errors call the file
 * @param {(value: any) => T} interpret
 * @returns {T}
 */
function readJson(content, name, interpret) {
  try {
    return interpret(parse(content));
  } catch (cause) {
    throw codedError('INVALID_CONFIG', `${name} cannot be used: ${/** @type {Error} */ (cause).message}`, { cause });
  }
}

/** @type {(value: unknown, what: string) => Record<string, any>} */
function requireObject(value, what) {
  if (!value || typeof value !== 'object' || Array.isArray(value)) {
    throw new Error(`${what} must be an object, not ${describeValue(value)}`);
  }

  return value;
}

/**
 * A name that was saved in another encoding would match nothing, unnoticed.
 *
 * @param {unknown} value
 */
function requireUtf8(value) {
  if (JSON.stringify(value ?? {}).includes('\ufffd')) {
    throw new Error('An option has a character that is not UTF-8; save the file as UTF-8');
  }
}

module.exports = { readJson, requireObject, requireUtf8 };
