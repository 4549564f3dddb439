'use strict';

// bpmnlint tells a rule neither which other rules are on nor when a lint begins. But it resolves a promise with each
// rule of a lint before it runs the first, and a promise looks for a `then` on its value.

const { sharedOptions } = require('#config-on-disk');
const { optionGroups } = require('./config/groups.js');
const { validateRuleConfig } = require('./options.js');
const { sharedCheck } = require('./shared-check.js');

/** @import { Group } from './config/groups' */
/** @import { ModdleDefinitions, Report, RuleName, RuleOptions } from './index' */

/**
 * @typedef {object} Member a rule as one linter has it
 * @property {RuleName} rule
 * @property {RuleOptions} [options] its own
 * @property {Member[]} [lint] the rules that are known to run beside it, itself included
 */

/** @typedef {{ report: Report, options: RuleOptions }} Checked */

/** @type {Member[]} */
let announced = [];

/**
 * What the rules of the lint under way have got so far.
 *
 * @type {{ definitions: object, rules: Set<string>, shared: RuleOptions, reports: Map<Group, Report>, groups: Map<unknown, Group[]> } | undefined}
 */
let lint;

/** @param {Member} member is part of a lint that is about to start */
function announce(member) {
  announced.push(member);
}

/** @param {Member} member */
function keyOf({ rule, options }) {
  try {
    return `${rule} ${JSON.stringify(validateRuleConfig(options))}`;
  } catch {

    // The rule reports its own bad options when it runs.
    return undefined;
  }
}

/** Lints with different configs that start at once cannot be told apart. Each of their rules then leaves nothing to another. */
function groupAnnounced() {
  const members = announced.filter(keyOf);

  /** @type {Map<string | undefined, number>} */
  const counts = new Map();

  announced = [];
  members.map(keyOf).forEach(key => counts.set(key, (counts.get(key) ?? 0) + 1));

  const isOneConfig = new Set(counts.values()).size === 1 && new Set(members.map(({ rule }) => rule)).size === counts.size;

  members.forEach(member => member.lint = isOneConfig ? members : undefined);
}

/**
 * A rule's own options win over those of `soundness.json`.
 *
 * @type {(own: RuleOptions | undefined, shared: RuleOptions) => RuleOptions}
 */
function withShared(own, shared) {
  validateRuleConfig(own);

  return { ...shared, ...Object.fromEntries(Object.entries(own ?? {}).filter(([ , value ]) => value !== undefined)) };
}

/** @type {(member: Member, definitions: ModdleDefinitions) => Checked} */
function checkAlone(member, definitions) {
  const options = withShared(member.options, sharedOptions());

  return { options, report: sharedCheck(definitions, options) };
}

/**
 * Telling that a tree is unchanged takes a walk over it. bpmnlint runs its rules once each with no pause between
 * them, so only the first has to walk.
 *
 * @param {Member} member
 * @param {ModdleDefinitions} definitions
 * @returns {Checked}
 */
function checkInLint(member, definitions) {
  if (announced.length) {
    groupAnnounced();
  }

  if (!lint || lint.definitions !== definitions || lint.rules.has(member.rule)) {
    lint = { definitions, rules: new Set(), shared: sharedOptions(), reports: new Map(), groups: new Map() };
    Promise.resolve().then(() => lint = undefined);
  }

  const { shared, reports, groups: known } = lint;
  const members = member.lint ?? [ member ];
  const groups = known.get(members) ?? optionGroups(Object.fromEntries(members.map(({ rule, options }) => [ rule, { options: withShared(options, shared) } ])));
  const group = /** @type {Group} */ (groups.find(({ rules }) => rules.includes(member.rule)));
  const report = reports.get(group) ?? sharedCheck(definitions, group.options, group.off);

  lint.rules.add(member.rule);
  known.set(members, groups);
  reports.set(group, report);

  return { report, options: withShared(member.options, shared) };
}

module.exports = { announce, checkAlone, checkInLint };
