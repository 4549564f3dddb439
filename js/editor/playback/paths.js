'use strict';

const { headOf, lengthOf, middleOf } = require('../diagram/geometry.js');

/** @import { Point } from '../../edits' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn } from '../host' */

/** A waiting token stops this far before the arrow's tip, so that both stay in view. */
const STAND_OFF = 20;

/**
 * The part of a flow that a token covers before it waits.
 *
 * @param {Point[]} waypoints
 */
function approach(waypoints) {
  const length = lengthOf(waypoints);

  return headOf(waypoints, Math.max(length / 2, length - STAND_OFF));
}

/**
 * Where a token waits: near the end of a flow, or on an activity's lower edge, clear of its label.
 *
 * @param {Drawn} place
 * @returns {Point}
 */
function restOf(place) {
  return place.waypoints ? approach(place.waypoints).slice(-1)[0] : { x: place.x + 18, y: place.y + place.height };
}

/**
 * The flow between two nodes that fire as one step, such as an event-based gateway and its event.
 *
 * @param {Drawn} from
 * @param {Drawn} to
 * @returns {Point[]}
 */
function between(from, to) {
  return from.outgoing?.find(flow => flow.target === to)?.waypoints ?? [];
}

/**
 * The way of a token from where it waits into the node that takes it.
 *
 * @param {Drawn} place
 * @param {Drawn} node
 * @param {boolean} fromOutside it waits nowhere, and covers the whole flow
 */
function pathInto(place, node, fromOutside) {
  if (!place.waypoints) {
    return [ restOf(place) ];
  }

  const start = fromOutside ? place.waypoints : [ restOf(place), place.waypoints.at(-1) ];

  return place.target === node ? start : [ ...start, ...between(place.target, node) ];
}

/**
 * The way of a token from the node that gives it to where it waits. Over a link, it flies straight.
 *
 * @param {Drawn} node
 * @param {Drawn} place
 * @param {Elements} elements
 */
function pathOutOf(node, place, elements) {
  if (!place.waypoints) {
    return [ restOf(place) ];
  }

  if (place.source === node || elements.rootOf(place) !== elements.rootOf(node)) {
    return approach(place.waypoints);
  }

  const lead = between(node, place.source);

  return [ ...lead.length ? lead : [ middleOf(node), middleOf(place.source) ], ...approach(place.waypoints) ];
}

module.exports = { pathInto, pathOutOf, restOf };
