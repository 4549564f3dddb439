'use strict';

const { APPLY_FIX } = require('../../editor/fixes/action.js');
const { titleOf } = require('../../editor/names.js');
const { problemsOf } = require('../../editor/problems.js');
const { ruleOf } = require('../../rule-names.js');

/** @import { Undecided } from '../../index' */
/** @import { Problem } from '../../editor/problems' */
/** @import { CheckedEvent } from '../../editor/index.mjs' */
/** @typedef {{ rule: string, id: string, message: string, name?: string, action?: { label: string, handler: string, options: object } }} Row */

/** The rule of the rows that are about the check itself. It only warns: an error would mark the diagram as faulty on Deploy. */
const CHECK_RULE = 'check';

/** The editor action that opens a problem's card. */
const SHOW_PROBLEM = 'soundness.showProblem';

/** @type {Record<Undecided['reason'], string>} */
const ADVICE = {
  budget: 'there are too many ways to run this diagram. Move a part of it into a called process, '
    + 'or give the soundness rules a higher "maxStates" in a .bpmnlintrc beside the file.',
  bound: 'tokens or messages pile up without end. Look for a loop that starts a branch or sends a message on every round.',
  conditions: 'gateways that ask about the same variables have too many cases to be compared.'
};

/**
 * One sentence for all that is open, in place of one for each property and pool.
 *
 * @param {Undecided[]} undecided
 */
function explainUndecided(undecided) {
  return undecided.length ? `Soundness is not decided: ${ADVICE[undecided.some(({ reason }) => reason === 'budget') ? 'budget' : undecided[0].reason]}` : undefined;
}

/**
 * The link lies within the row, which is clicked to select the element. So it is short, and applies no unsafe fix.
 *
 * @param {Problem} problem
 */
function actionFor({ id, message, fixes: [ fix ] }) {
  return fix.safety === 'unsafe'
    ? { label: 'Show fix', handler: SHOW_PROBLEM, options: { id, message } }
    : { label: 'Apply fix', handler: APPLY_FIX, options: { fix, waitsForWorker: true } };
}

/**
 * What the Problems panel lists for a check.
 *
 * @param {CheckedEvent} checked
 * @param {{ id: string, trouble?: string, canFix: boolean }} diagram `trouble` is what is wrong with its config
 * @returns {Row[]}
 */
function rowsOf({ report, error, names = {} }, { id, trouble, canFix }) {
  const undecided = explainUndecided(report?.undecided ?? []);

  /** @param {string} element */
  const nameOf = element => Object.hasOwn(names, element) ? { name: titleOf(names[element]) } : {};

  /** @type {(message: string, details: object) => Row} */
  const aboutCheck = (message, details) => ({ rule: CHECK_RULE, id, name: 'Soundness', message, ...details });

  return [
    ...problemsOf(report).map(problem => ({
      ...problem,
      rule: ruleOf(problem),
      ...nameOf(problem.id),
      ...canFix && problem.fixes.length && { action: actionFor(problem) }
    })),
    ...(report?.undecidedHazards ?? []).map(({ rule, id, message }) => ({ rule, id, message, kind: 'unknown', ...nameOf(id) })),
    ...undecided ? [ aboutCheck(undecided, { kind: 'unknown', id: report?.undecided[0].id }) ] : [],
    ...error ? [ aboutCheck(`Not checked: ${error.message}`, { kind: 'not-checked', code: error.code }) ] : [],
    ...trouble ? [ aboutCheck(trouble, { kind: 'config' }) ] : []
  ];
}

module.exports = { CHECK_RULE, explainUndecided, rowsOf, SHOW_PROBLEM };
