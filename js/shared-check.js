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
 * @param {string[]} [off] the properties whose findings the caller drops
 * @returns {import('./index.js').Report}
 */
function sharedCheck(definitions, config, off) {
  formOf(definitions, [ 'tree' ]);

  const options = { ...validateRuleConfig(config), off };
  const key = JSON.stringify(options);
  const checker = checkers.get(key) ?? treeChecker(options);

  checkers.delete(key);
  checkers.set(key, checker);

  if (checkers.size > MAX_ENTRIES) {
    checkers.delete([ ...checkers.keys() ][0]);
  }

  return checker(definitions);
}

module.exports = { sharedCheck };
