'use strict';

const { ruleOf } = require('../../rule-names.js');
const { nameOf } = require('../diagram/tree.js');
const { html } = require('./dom.js');

/** @import { Elements } from '../diagram/elements' */
/** @import { Problem } from '../problems' */

const ABOUT_CONDITIONS = [ 'complete-conditions', 'no-dead-branches', 'no-runaway-loops' ];

/**
 * The conditions that a problem is about, which the canvas does not show: those of the blamed flow and of the flows
 * that it is compared with, or those behind the blamed split.
 *
 * @param {Problem} problem
 * @param {Elements} elements
 */
function conditionsView(problem, elements) {
  if (!ABOUT_CONDITIONS.includes(ruleOf(problem))) {
    return null;
  }

  const element = elements.drawn(problem.id);
  const ids = element?.waypoints ? [ problem.id, ...problem.related ] : element?.outgoing.map(({ id }) => id) ?? [];
  const entries = ids.flatMap(id => {
    const flow = elements.node(id);
    const condition = flow?.conditionExpression?.body?.trim();

    return flow && condition
      ? [ html('dt', {}, nameOf(flow) || `To ${elements.mention(flow.targetRef?.id)}`), html('dd', {}, condition) ]
      : [];
  });

  return entries.length ? html('dl', { class: 'soundness-conditions' }, ...entries) : null;
}

module.exports = { conditionsView };
