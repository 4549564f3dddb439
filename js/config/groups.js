'use strict';

const { validateRuleConfig } = require('../options.js');
const { PROPERTIES, RULES } = require('../rule-names.js');

/** @import { Options, RuleName, RuleOptions } from '../index' */

/**
 * @typedef {object} Group rules that share one check
 * @property {RuleName[]} rules
 * @property {Options} options
 * @property {RuleName[]} [off] the properties whose findings of this check nobody sees
 */

/**
 * Sorts the rules that are on by their options. Every host does so, and so they agree.
 *
 * @param {Partial<Record<RuleName, { options?: RuleOptions }>>} settings
 * @returns {Group[]} At least one.
 */
function optionGroups(settings) {

  /** @type {Map<string, Group>} */
  const groups = new Map();

  for (const rule of RULES.filter(name => settings[name])) {
    const options = validateRuleConfig(settings[rule]?.options);
    const key = JSON.stringify(options);
    const rules = [ ...groups.get(key)?.rules ?? [], rule ];
    const off = PROPERTIES.filter(property => !rules.includes(property));

    groups.set(key, { rules, options, off: off.length ? off : undefined });
  }

  return groups.size ? [ ...groups.values() ] : [ { options: { fixes: false }, rules: [] } ];
}

module.exports = { optionGroups };
