'use strict';

const { loadEngine } = require('#engine');
const { codedError } = require('../errors.js');

/** @typedef {import('./engine.js').Form} Form */

/**
 * @param {string} operation
 * @param {Form} form
 * @param {string | Uint8Array} input
 * @param {unknown} [argument]
 * @returns {{ value: any, xml?: Uint8Array }}
 */
function callEngine(operation, form, input, argument = null) {
  const { json, xml } = loadEngine().call(operation, form, input, JSON.stringify(argument));

  return { value: unwrap(json), xml };
}

/**
 * @param {Form} form
 * @param {string | Uint8Array} input
 * @param {import('../index.js').Options & { off?: string[] }} options
 * @returns {Promise<import('../index.js').Report>}
 */
async function checkInBackground(form, input, options) {
  return unwrap(await loadEngine().checkAsync(form, input, JSON.stringify(options)));
}

/** @param {string} json */
function unwrap(json) {
  const { value, error } = JSON.parse(json);

  if (error) {
    const { code, message, ...place } = error;

    throw codedError(code, message, place);
  }

  return value;
}

/** @type {typeof import('../index.js').engine} */
const engine = () => loadEngine().name;

module.exports = { callEngine, checkInBackground, engine };
