'use strict';

const { configs } = require('../presets.js');
const { isProperty } = require('../rule-names.js');

/** @import { Finding, Hazard, Report, RuleName } from '../index' */
/** @import { Level } from '../rule-names' */
/** @import { Setup } from './check/checker' */
/** @typedef {Finding | Hazard} Problem */

/** @type {Level[]} */
const WORST_FIRST = [ 'error', 'warn', 'info' ];

/**
 * The editor shows findings and hazards alike.
 *
 * @param {Report | null} report
 * @returns {Problem[]}
 */
function problemsOf(report) {
  return report ? [ ...report.findings, ...report.hazards ] : [];
}

/**
 * The level that a config gives a rule or, without one, that of `plugin:soundness/recommended`.
 *
 * @param {RuleName} rule
 * @param {Setup} setup
 * @returns {Level}
 */
function levelOf(rule, { rules, options }) {
  if (options?.strict && !isProperty(rule)) {
    return 'error';
  }

  return rules?.[rule]?.level ?? /** @type {Level} */ (configs.recommended.rules[rule]);
}

/** @param {Level[]} levels */
function worstOf(levels) {
  return WORST_FIRST.find(level => levels.includes(level));
}

module.exports = { levelOf, problemsOf, WORST_FIRST, worstOf };
