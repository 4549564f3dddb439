'use strict';

// bpmnlint tells a rule neither which other rules are on nor when a lint begins. But it resolves a promise with each
// rule of a lint before it runs the first, and a promise looks for a `then` on its value.

const { optionGroups } = require('./config/groups.js');
const { validateRuleConfig } = require('./options.js');
const { sharedCheck } = require('./shared-check.js');

/** @import { ModdleDefinitions, Report, RuleName, RuleOptions } from './index' */
/** @typedef {{ rule: RuleName, options?: RuleOptions, off?: RuleName[], isGrouped?: boolean }} Member a rule as one linter has it */

/** @type {Member[]} */
let announced = [];

/**
 * What the rules of the lint under way have got so far.
 *
 * @type {{ definitions: object, rules: Set<string>, reports: Map<string, Report> } | undefined}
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

/** @param {Member[]} members */
function group(members) {
  const groups = optionGroups(Object.fromEntries(members.map(member => [ member.rule, member ])));

  for (const member of members) {
    Object.assign(member, { isGrouped: true, off: groups.find(({ rules }) => rules.includes(member.rule))?.off });
  }
}

/** Lints with different configs that start at once cannot be told apart. Each of their rules then leaves nothing to another. */
function groupAnnounced() {
  const members = announced.filter(keyOf);

  /** @type {Map<string | undefined, number>} */
  const counts = new Map();

  announced = [];
  members.map(keyOf).forEach(key => counts.set(key, (counts.get(key) ?? 0) + 1));

  if (new Set(counts.values()).size === 1 && new Set(members.map(({ rule }) => rule)).size === counts.size) {
    group(members);
  } else {
    members.forEach(member => group([ member ]));
  }
}

/**
 * Telling that a tree is unchanged takes a walk over it. bpmnlint runs its rules once each with no pause between
 * them, so only the first has to walk.
 *
 * @param {Member} member
 * @param {ModdleDefinitions} definitions
 * @returns {Report}
 */
function checkInLint(member, definitions) {
  if (announced.length) {
    groupAnnounced();
  }

  if (!member.isGrouped) {
    group([ member ]);
  }

  if (!lint || lint.definitions !== definitions || lint.rules.has(member.rule)) {
    lint = { definitions, rules: new Set(), reports: new Map() };
    Promise.resolve().then(() => lint = undefined);
  }

  const key = JSON.stringify([ validateRuleConfig(member.options), member.off ]);
  const report = lint.reports.get(key) ?? sharedCheck(definitions, member.options, member.off);

  lint.rules.add(member.rule);
  lint.reports.set(key, report);

  return report;
}

module.exports = { announce, checkInLint };
