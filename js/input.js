'use strict';

const { codedError, describeValue } = require('./errors.js');

/**
 * @param {any} input
 * @returns {'text' | 'bytes' | 'tree' | undefined}
 */
function detectForm(input) {
  if (typeof input === 'string') {
    return 'text';
  }

  // `instanceof` fails for an array from another realm, such as a test runner's sandbox.
  if (ArrayBuffer.isView(input) && Object.prototype.toString.call(input) === '[object Uint8Array]') {
    return 'bytes';
  }

  return input?.$type === 'bpmn:Definitions' ? 'tree' : undefined;
}

const WORDS = { text: 'a string', bytes: 'a Uint8Array', tree: 'a bpmn:Definitions element' };

/**
 * @template {keyof WORDS} Form
 * @param {any} input
 * @param {Form[]} accepted
 * @returns {Form}
 */
function formOf(input, accepted) {
  const form = /** @type {Form} */ (detectForm(input));

  if (accepted.includes(form)) {
    return form;
  }

  const expected = accepted.map(name => WORDS[name]).join(' or ');
  const found = typeof input?.$type === 'string' ? `a ${input.$type} element` : describeValue(input);
  const hint = detectForm(input?.rootElement) === 'tree' ? '; pass the "rootElement" that fromXML gives' : '';

  throw codedError('INVALID_INPUT', `The diagram must be ${expected}, not ${found}${hint}`);
}

/**
 * The bytes that the engine gave, as the same type as the caller's input.
 *
 * @param {string | Uint8Array} original
 * @param {Uint8Array} [bytes]
 * @returns {any}
 */
function inFormOf(original, bytes = new Uint8Array()) {
  if (typeof original === 'string') {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  }

  return globalThis.Buffer?.isBuffer(original) ? globalThis.Buffer.from(bytes) : new Uint8Array(bytes);
}

module.exports = { formOf, inFormOf };
