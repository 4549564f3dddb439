'use strict';

const { worstOf } = require('../problems.js');
const { counted } = require('../ui/dom.js');

/** @import { Report } from '../../index' */
/** @import { Level } from '../../rule-names' */
/** @typedef {'holds' | 'violated' | 'unknown' | 'skipped'} Status */

const NOUNS = { error: 'problem', warn: 'warning', info: 'hint' };
const NOT_CHECKED = /** @type {const} */ ([ 'skipped', 'Soundness not checked' ]);

/**
 * @param {Report} report
 * @returns {[Status, string] | undefined} Nothing if there are findings, which speak for themselves.
 */
function soundnessOf({ sound, findings, undecided }) {
  if (findings.length) {
    return undefined;
  }

  if (undecided.length) {
    return [ 'unknown', 'Not decided' ];
  }

  return sound ? [ 'holds', 'Sound' ] : [ 'skipped', 'Only silenced problems' ];
}

/**
 * The summary's headline, such as "2 problems" or "Sound, 1 warning".
 *
 * @param {Report} report
 * @param {Level[]} levels of its findings and hazards
 * @param {boolean} isChecked whether any of the four properties is switched on
 * @returns {{ status: Status, level?: Level, text: string }}
 */
function verdictOf(report, levels, isChecked) {
  const [ status = 'violated', words ] = (isChecked ? soundnessOf(report) : NOT_CHECKED) ?? [];
  const level = worstOf(levels);
  const counts = Object.entries(NOUNS)
    .map(([ name, noun ]) => ({ count: levels.filter(other => other === name).length, noun }))
    .filter(({ count }) => count)
    .map(({ count, noun }) => counted(count, noun));

  return { status: level ? 'violated' : status, level, text: [ ...words ? [ words ] : [], ...counts ].join(', ') };
}

module.exports = { verdictOf };
