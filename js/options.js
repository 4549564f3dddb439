'use strict';

const { codedError, describeValue } = require('./errors.js');

/** @typedef {(value: unknown, name: string) => void} Validator */

/** @type {import('./index.js').Property[]} */
const PROPERTIES = [ 'safeness', 'option-to-complete', 'proper-completion', 'no-dead-activities' ];

/** @type {(expected: string, accepts: (value: any) => boolean) => Validator} */
const mustBe = (expected, accepts) => (value, name) => {
  if (!accepts(value)) {
    throw codedError('INVALID_OPTION', `The option "${name}" must be ${expected}, not ${describeValue(value)}`);
  }
};

const flag = mustBe('true or false', value => typeof value === 'boolean');
const propertyList = mustBe('an array of at least one property', value => Array.isArray(value) && value.length > 0);
const idList = mustBe('an array of element ids', Array.isArray);
const id = mustBe('an array of strings', value => typeof value === 'string');

/** @type {Record<string, Validator>} */
const ENGINE_OPTIONS = {
  properties(value, name) {
    propertyList(value, name);

    for (const property of /** @type {unknown[]} */ (value)) {
      requireKnown('property', property, PROPERTIES);
    }
  },
  reduce: flag,
  fixes: flag,
  maxStates: mustBe('a whole number of at least 1', value => Number.isSafeInteger(value) && value > 0),
  receivers: mustBe('"auto", "open" or "closed"', value => [ 'auto', 'open', 'closed' ].includes(value)),
  ignore(value, name) {
    idList(value, name);

    for (const entry of /** @type {unknown[]} */ (value)) {
      id(entry, name);
    }
  }
};

/** @type {Record<string, Validator>} */
const RULE_OPTIONS = { ...ENGINE_OPTIONS, reportUnknown: flag };

/**
 * @param {string} what
 * @param {unknown} name
 * @param {string[]} known
 */
function requireKnown(what, name, known) {
  if (typeof name !== 'string' || !known.includes(name)) {
    throw codedError('INVALID_OPTION', `Unknown ${what} ${describeValue(name)}; use one of: ${known.join(', ')}`);
  }
}

/**
 * @param {unknown} options
 * @param {Record<string, Validator>} validators
 * @returns {import('./index.js').Options} The engine's options, always in the same order.
 */
function validate(options, validators) {
  if (options == null) {
    return {};
  }

  if (typeof options !== 'object' || Array.isArray(options)) {
    throw codedError('INVALID_OPTION', `The options must be an object, not ${describeValue(options)}`);
  }

  const given = new Map(Object.entries(options));

  for (const [ name, value ] of given) {
    requireKnown('option', name, Object.keys(validators));

    if (value !== undefined) {
      validators[name](value, name);
    }
  }

  return Object.fromEntries(Object.keys(ENGINE_OPTIONS).map(name => [ name, given.get(name) ]));
}

/** @param {unknown} options */
const validateOptions = options => validate(options, ENGINE_OPTIONS);

/** @param {unknown} config A rule's config, of which the engine's options are kept. */
const validateRuleConfig = config => validate(config, RULE_OPTIONS);

module.exports = { PROPERTIES, validateOptions, validateRuleConfig };
