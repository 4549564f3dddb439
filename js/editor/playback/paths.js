'use strict';

const { headOf, lengthOf } = require('../diagram/geometry.js');

/** @import { Point } from '../../edits' */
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
 * The way of a token from where it waits into the node that takes it.
 *
 * @param {Drawn} place
 * @param {boolean} fromOutside it waits nowhere, and covers the whole flow
 * @returns {Point[]}
 */
function pathFrom(place, fromOutside) {
  if (!place.waypoints) {
    return [ restOf(place) ];
  }

  return fromOutside ? place.waypoints : [ restOf(place), place.waypoints.at(-1) ];
}

/**
 * The way of a new token to where it waits.
 *
 * @param {Drawn} place
 */
function pathTo(place) {
  return place.waypoints ? approach(place.waypoints) : [ restOf(place) ];
}

module.exports = { pathFrom, pathTo, restOf };
