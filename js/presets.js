'use strict';

const { DESCRIPTIONS, HAZARD_RULES, PROJECT_RULES, PROPERTIES, RULES } = require('./rule-names.js');

/** @type {(rules: string[], value: unknown) => any} */
const setAll = (rules, value) => Object.fromEntries(rules.map(rule => [ rule, value ]));

const all = { ...setAll(PROPERTIES, 'error'), ...setAll(HAZARD_RULES, 'warn') };
const recommended = { ...all, ...Object.fromEntries(DESCRIPTIONS.map(({ name, level }) => [ name, level ])) };

/** @type {typeof import('./index.js').configs} */
const configs = {
  recommended: { rules: recommended },
  all: { rules: all },
  strict: { rules: setAll(RULES, 'error') },
  project: { rules: { ...recommended, ...setAll(PROJECT_RULES, [ 'warn', { project: [ '.' ] } ]) } }
};

module.exports = { configs };
