'use strict';

/** @import { Limit } from '../index' */

/** @type {Record<Limit, string>} */
const WORDS = {
  'bound': 'up to a bound',
  'assumption': 'variables assumed unchanged',
  'rules-off': 'some rules off',
  'no-project': 'calls not followed without a project',
  'unknown-engine': 'engine not known'
};

/**
 * @param {Limit[]} limits
 * @returns {string} Empty if there are none.
 */
function describeLimits(limits) {
  return Object.entries(WORDS).flatMap(([ limit, words ]) => limits.some(other => other === limit) ? words : []).join(', ');
}

module.exports = { describeLimits };
