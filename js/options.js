'use strict';

const { codedError, describeValue } = require('./errors.js');
const { HAZARD_RULES, PROPERTIES } = require('./rule-names.js');

/** @typedef {(value: unknown, name: string) => void} Validator */

/** @type {(expected: string, accepts: (value: any) => boolean) => Validator} */
const mustBe = (expected, accepts) => (value, name) => {
  if (!accepts(value)) {
    throw codedError('INVALID_OPTION', `The option "${name}" must be ${expected}, not ${describeValue(value)}`);
  }
};

/** @type {(list: Validator, entry: Validator) => Validator} */
const listOf = (list, entry) => (value, name) => {
  list(value, name);

  for (const item of /** @type {unknown[]} */ (value)) {
    entry(item, name);
  }
};

/** @type {(choices: readonly string[]) => Validator} */
const oneOf = choices => mustBe(
  `${choices.slice(0, -1).map(choice => `"${choice}"`).join(', ')} or "${choices.at(-1)}"`,
  value => choices.includes(value)
);

const GAPS = /** @type {const} */ ([ 'named', 'all' ]);
const RECEIVERS = /** @type {const} */ ([ 'auto', 'open', 'closed' ]);
const PLATFORMS = /** @type {const} */ ([ 'auto', 'camunda7', 'camunda8', 'flowable', 'activiti', 'none' ]);

const flag = mustBe('true or false', value => typeof value === 'boolean');
const string = mustBe('an array of strings', value => typeof value === 'string');

/** @type {(value: unknown) => boolean} */
const isFilledArray = value => Array.isArray(value) && value.length > 0;

const BASELINE_VERSION = 1;
const ENTRY_FIELDS = /** @type {const} */ ([ 'process', 'element', 'rule', 'kind' ]);

/** The baseline by which the command learns the entry of each report. */
const ACCEPT_ALL = Object.freeze({ version: BASELINE_VERSION, entries: [], acceptsAll: true });

/** @type {Validator} */
function baseline(value, name) {
  mustBe('the parsed content of a baseline file', given => typeof given === 'object' && given !== null && !Array.isArray(given))(value, name);

  const { version, entries, ...rest } = /** @type {Record<string, any>} */ (value);
  const [ stray ] = value === ACCEPT_ALL ? [] : Object.keys(rest);
  const faulty = Array.isArray(entries) ? entries.findIndex(entry => ENTRY_FIELDS.some(field => typeof entry?.[field] !== 'string')) : -1;
  const trouble =
    version !== BASELINE_VERSION && `has the version ${describeValue(version)}, and this release reads ${BASELINE_VERSION}` ||
    stray !== undefined && `has the unknown field ${describeValue(stray)}` ||
    !Array.isArray(entries) && 'has no array "entries"' ||
    faulty >= 0 && `needs the texts ${ENTRY_FIELDS.join(', ')} in its entry ${faulty + 1}`;

  if (trouble) {
    throw codedError('INVALID_OPTION', `The baseline ${trouble}`);
  }
}

/** @type {Record<string, Validator>} */
const ENGINE_OPTIONS = {
  properties: listOf(mustBe('an array of at least one property', isFilledArray), value => requireKnown('property', value, PROPERTIES)),
  reduce: flag,
  fixes: flag,
  maxStates: mustBe('a whole number of at least 1', value => Number.isSafeInteger(value) && value > 0),
  receivers: oneOf(RECEIVERS),
  gaps: oneOf(GAPS),
  ignore: listOf(mustBe('an array of element ids', Array.isArray), string),
  hazards: listOf(mustBe('an array of rule names', Array.isArray), value => requireKnown('hazard rule', value, HAZARD_RULES)),
  platform: oneOf(PLATFORMS),
  external: listOf(mustBe('an array of patterns of process ids', Array.isArray), string),
  changing: listOf(mustBe('an array of patterns of variable names', Array.isArray), string),
  baseline,
  unsafeFixes: flag
};

/** @type {Record<string, Validator>} */
const API_OPTIONS = { ...ENGINE_OPTIONS, strict: flag };

/** @type {Record<string, Validator>} */
const RULE_OPTIONS = {
  ...API_OPTIONS,
  reportUnknown: flag,
  project: mustBe('a glob or an array of globs', value => {
    const globs = [ value ].flat();

    return globs.length > 0 && globs.every(glob => typeof glob === 'string' && glob !== '');
  })
};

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
const validateOptions = options => validate(options, API_OPTIONS);

/** @param {unknown} config A rule's config, of which the engine's options are kept. */
const validateRuleConfig = config => validate(config, RULE_OPTIONS);

/** @type {(config?: import('./index.js').RuleOptions) => string[] | undefined} */
const globsOf = config => config?.project === undefined ? undefined : [ config.project ].flat();

module.exports = { ACCEPT_ALL, BASELINE_VERSION, ENTRY_FIELDS, GAPS, globsOf, PLATFORMS, RECEIVERS, validateOptions, validateRuleConfig };
