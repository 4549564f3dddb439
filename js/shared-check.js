'use strict';

const { formOf } = require('./input.js');
const { treeChecker } = require('./moddle/tree-checker.js');
const { validateRuleConfig } = require('./options.js');

/** Enough for all rules and an editor, each with options of its own. */
const MAX_ENTRIES = 16;

/**
 * A checker for each set of options, least recently used first.
 *
 * @type {Map<string, ReturnType<typeof treeChecker>>}
 */
const checkers = new Map();

/**
 * One analysis for all rules and the editor. It is keyed on the tree's content, because editors
 * change the same tree in place. Callers get the same report object, and must not change it.
 *
 * @param {import('./index.js').ModdleDefinitions} definitions
 * @param {import('./index.js').RuleOptions} [config]
 * @returns {import('./index.js').Report}
 */
function sharedCheck(definitions, config) {
  formOf(definitions, [ 'tree' ]);

  const options = validateRuleConfig(config);
  const key = JSON.stringify(options);
  const checker = checkers.get(key) ?? treeChecker(options);

  checkers.delete(key);
  checkers.set(key, checker);

  if (checkers.size > MAX_ENTRIES) {
    checkers.delete([ ...checkers.keys() ][0]);
  }

  return checker(definitions);
}

/**
 * What the rules of the lint under way have got so far.
 *
 * @type {{ definitions: object, rules: Set<string>, reports: Map<string, import('./index.js').Report> } | undefined}
 */
let lint;

/**
 * Telling that a tree is unchanged takes a walk over it. bpmnlint runs its rules once each with no pause between
 * them, so only the first has to walk.
 *
 * @param {import('./index.js').RuleName} rule
 * @param {import('./index.js').ModdleDefinitions} definitions
 * @param {import('./index.js').RuleOptions} [config]
 * @returns {import('./index.js').Report}
 */
function checkForRule(rule, definitions, config) {
  if (!lint || lint.definitions !== definitions || lint.rules.has(rule)) {
    lint = { definitions, rules: new Set(), reports: new Map() };
    Promise.resolve().then(() => lint = undefined);
  }

  const key = JSON.stringify(validateRuleConfig(config));
  const report = lint.reports.get(key) ?? sharedCheck(definitions, config);

  lint.rules.add(rule);
  lint.reports.set(key, report);

  // What is dead behind a mistyped link is only related to the link's finding, whose rule may be off.
  const isCovered = rule !== 'no-dead-activities' || lint.rules.has('option-to-complete') ||
    report.findings.every(({ kind }) => kind !== 'broken-link') || config?.properties?.includes(rule) === false;

  return isCovered ? report : sharedCheck(definitions, { ...config, properties: [ rule ] });
}

module.exports = { checkForRule, sharedCheck };
