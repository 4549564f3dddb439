'use strict';

/** @import { HazardRule, Property, RuleName } from './index' */
/** @typedef {'error' | 'warn' | 'info'} Level */

/** @type {Property[]} */
const PROPERTIES = [ 'safeness', 'option-to-complete', 'proper-completion', 'no-dead-activities' ];

/** @type {HazardRule[]} */
const HAZARD_RULES = [
  'no-dead-branches',
  'complete-conditions',
  'no-runaway-loops',
  'resolvable-calls',
  'no-uncaught-errors',
  'no-message-races',
  'no-engine-hangs'
];

/** @type {RuleName[]} */
const RULES = [ ...PROPERTIES, ...HAZARD_RULES ];

/**
 * The rules whose answer depends on the other files of a project.
 *
 * @type {RuleName[]}
 */
const PROJECT_RULES = [ 'no-runaway-loops', 'resolvable-calls', 'no-uncaught-errors' ];

/**
 * @param {string} rule
 * @returns {rule is Property}
 */
const isProperty = rule => PROPERTIES.some(property => property === rule);

/**
 * The rule behind a finding, a hazard, or an entry of `undecided` or `ignored`.
 *
 * @param {{ rule: RuleName } | { property: RuleName }} item
 */
const ruleOf = item => 'rule' in item ? item.rule : item.property;

module.exports = { HAZARD_RULES, isProperty, PROJECT_RULES, PROPERTIES, ruleOf, RULES };
