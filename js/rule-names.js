'use strict';

/** @import { HazardRule, Options, Property, Report, RuleName } from './index' */
/** @typedef {'error' | 'warn' | 'info'} Level */

/**
 * @typedef {object} Description
 * @property {RuleName} name
 * @property {'error' | 'warn'} level in the preset `recommended`
 * @property {string} summary
 * @property {string} why
 * @property {string} remedy
 * @property {Property | null} property
 * @property {string[]} projectKinds the kinds of report that depend on the other files of a project
 * @property {boolean} isOnlyAboutCalls it has no other kinds
 */

const DESCRIPTIONS = /** @type {Description[]} */ (require('./rule-table.js'));

const RULES = DESCRIPTIONS.map(({ name }) => name);
const PROPERTIES = DESCRIPTIONS.flatMap(({ property }) => property ?? []);
const HAZARD_RULES = /** @type {HazardRule[]} */ (DESCRIPTIONS.filter(({ property }) => !property).map(({ name }) => name));
const PROJECT_RULES = DESCRIPTIONS.filter(({ projectKinds }) => projectKinds.length).map(({ name }) => name);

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

/**
 * The options `properties` and `hazards` leave the rule on.
 *
 * @type {(rule: RuleName, options: Options) => boolean}
 */
const isAsked = (rule, { properties, hazards }) => (isProperty(rule) ? properties : hazards)?.some(name => name === rule) ?? true;

/**
 * All that the rules could not decide.
 *
 * @param {Report} report
 */
const undecidedOf = ({ undecided, undecidedHazards = [] }) => [ ...undecided, ...undecidedHazards ];

/**
 * The notices that repeat none of that.
 *
 * @param {Report} report
 */
function noticesOf({ notices, undecidedHazards = [] }) {
  const repeated = new Set(undecidedHazards.map(({ id, message }) => `${id} ${message}`));

  return notices.filter(({ id, message }) => !repeated.has(`${id} ${message}`));
}

module.exports = { DESCRIPTIONS, HAZARD_RULES, isAsked, isProperty, noticesOf, PROJECT_RULES, PROPERTIES, ruleOf, RULES, undecidedOf };
