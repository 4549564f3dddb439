'use strict';

const { is } = require('../diagram/tree.js');

/** @import { TraceStep } from '../../index' */
/** @import { Moddle } from '../host' */

/**
 * What a step of a trace means for the eye, with no geometry yet.
 *
 * @typedef {object} Move
 * @property {string} id who fires
 * @property {string[]} arrives flows and activities whose token goes into it
 * @property {string[]} cancels flows and activities whose token it throws away
 * @property {string[]} gives
 * @property {string} [jumpsFrom] the link event that the token flies in from
 * @property {string} text
 */

/**
 * @param {Moddle | undefined} place
 * @param {Moddle | undefined} node
 */
function leadsTo(place, node) {
  return place === node || place?.targetRef === node || is(place, 'bpmn:MessageFlow');
}

/**
 * What a link event is matched by.
 *
 * @param {Moddle | undefined} node
 * @returns {string | undefined}
 */
function linkName(node) {
  const link = node?.eventDefinitions?.find((/** @type {Moddle} */ definition) => is(definition, 'bpmn:LinkEventDefinition'));

  return link && (link.name || node?.name || '').trim();
}

/**
 * @param {Omit<Move, 'text'>} move
 * @param {{ node(id: string): Moddle | undefined, mention(id: string): string }} elements
 */
function describe({ id, arrives, cancels, gives }, elements) {
  const node = elements.node(id);

  /** @type {(ids: string[], type: string) => string[]} */
  const only = (ids, type) => ids.filter(other => is(elements.node(other), type));

  /** @type {(ids: string[]) => string} */
  const list = ids => [ ...new Set(ids.map(other => elements.mention(other))) ].join(', ');

  const flows = only(gives, 'bpmn:SequenceFlow');
  const cancelled = only(cancels, 'bpmn:Activity');
  const chooses = is(node, 'bpmn:Gateway') && !is(node, 'bpmn:ParallelGateway') && node?.$parent.flowElements
    .filter((/** @type {Moddle} */ flow) => flow.sourceRef === node).length > 1;
  const branches = flows.map(flow => elements.node(flow)?.name ? flow : elements.node(flow)?.targetRef.id);
  const receivers = only(gives, 'bpmn:MessageFlow').map(flow => elements.node(flow)?.targetRef?.id ?? flow);

  return [
    only(arrives, 'bpmn:MessageFlow').length && 'receives a message',
    (gives.includes(id) && !arrives.includes(id) || is(node, 'bpmn:StartEvent')) && 'starts',
    arrives.includes(id) && !gives.includes(id) && 'completes',
    cancels.length && `cancels ${cancelled.length ? list(cancelled) : 'what was running'}`,
    receivers.length && `sends a message to ${list(receivers)}`,
    only(arrives, 'bpmn:SequenceFlow').length > 1 && 'joins its branches',
    chooses && flows.length ? `picks ${list(branches)}` : flows.length > 1 && `starts ${flows.length} branches`,
    linkName(node) !== undefined && (is(node, 'bpmn:ThrowEvent') ? 'follows the link' : 'goes on from the link')
  ].filter(Boolean).join(', ') || plainVerb(node);
}

/** @param {Moddle | undefined} node */
function plainVerb(node) {
  if (is(node, 'bpmn:EndEvent')) {
    return 'is reached';
  }

  if (is(node, 'bpmn:Gateway')) {
    return 'passes the token on';
  }

  return is(node, 'bpmn:Event') ? 'happens' : 'runs';
}

/**
 * @param {TraceStep[]} trace
 * @param {Parameters<typeof describe>[1]} elements
 * @returns {Move[]}
 */
function movesOf(trace, elements) {
  /** @type {Map<string | undefined, string>} */
  const lastThrow = new Map();

  return trace.map(({ id, takes, gives }) => {
    const node = elements.node(id);
    const link = linkName(node);
    const arrives = takes.filter(place => leadsTo(elements.node(place), node));
    const jumpsFrom = is(node, 'bpmn:CatchEvent') ? lastThrow.get(link) : undefined;
    const move = { id, arrives, cancels: takes.filter(place => !arrives.includes(place)), gives, jumpsFrom };

    if (link !== undefined && is(node, 'bpmn:ThrowEvent')) {
      lastThrow.set(link, id);
    }

    return { ...move, text: describe(move, elements) };
  });
}

/** How many tokens each flow and activity holds. */
class Marking {
  /** @type {Map<string, number>} */
  counts = new Map();

  /**
   * A message from the outside was never given, so taking it changes nothing.
   *
   * @param {string[]} places
   */
  take(places) {
    for (const place of places) {
      const left = (this.counts.get(place) ?? 0) - 1;

      if (left > 0) {
        this.counts.set(place, left);
      } else {
        this.counts.delete(place);
      }
    }
  }

  /** @param {string[]} places */
  give(places) {
    places.forEach(place => this.counts.set(place, (this.counts.get(place) ?? 0) + 1));
  }
}

module.exports = { Marking, movesOf };
