'use strict';

const { problemsOf, worstOf } = require('../problems.js');
const { counted } = require('../ui/dom.js');

/** @import { Report } from '../../index' */
/** @import { Level } from '../../rule-names' */
/** @typedef {'holds' | 'violated' | 'unknown' | 'skipped'} Status */

const NOUNS = { error: 'error', warn: 'warning', info: 'hint' };
const NOT_CHECKED = /** @type {const} */ ([ 'skipped', 'Soundness not checked' ]);

/**
 * @param {Report} report
 * @param {boolean} isWhole
 * @returns {[Status, string] | undefined} Nothing if there are findings, which speak for themselves.
 */
function soundnessOf({ sound, findings, undecided, baselined }, isWhole) {
  if (findings.length) {
    return undefined;
  }

  if (undecided.length) {
    return [ 'unknown', 'Not decided' ];
  }

  if (!sound) {
    return [ 'skipped', baselined.length ? 'No new findings' : 'Only silenced problems' ];
  }

  return isWhole ? [ 'holds', 'Sound' ] : [ 'skipped', 'No findings' ];
}

/**
 * The summary's headline, such as "2 errors" or "Sound, 1 warning".
 *
 * @param {Report} report
 * @param {(problem: Parameters<typeof import('../../rule-names.js').ruleOf>[0]) => Level} levelOf
 * @param {boolean[]} checked for each of the four properties, whether it is switched on
 * @returns {{ status: Status, level?: Level, text: string }}
 */
function verdictOf(report, levelOf, checked) {
  const [ status = 'violated', words ] = (checked.includes(true) ? soundnessOf(report, !checked.includes(false)) : NOT_CHECKED) ?? [];
  const [ levels, open ] = [ problemsOf(report).map(levelOf), report.undecidedHazards.map(levelOf) ];
  const level = worstOf([ ...levels, ...open ]);
  const counts = Object.entries(NOUNS)
    .map(([ name, noun ]) => ({ count: levels.filter(other => other === name).length, noun }))
    .filter(({ count }) => count)
    .map(({ count, noun }) => counted(count, noun));

  if (open.length) {
    counts.push(`${counted(open.length, 'hazard check')} not decided`);
  }

  return { status: level ? 'violated' : status, level, text: [ ...words ? [ words ] : [], ...counts ].join(', ') };
}

module.exports = { verdictOf };
