'use strict';

// Where pins and cards go, so that they hide little of what they explain.

const { boxAround, cornersOf, lengthOf, pointAt } = require('../diagram/geometry.js');

/** @import { Bounds, Point } from '../../edits' */
/** @import { Drawn } from '../host' */

const PIN_RADIUS = 12;
const GAP = 8;

/** How far apart the places are that a card tries. */
const STEP = 16;

/** How much further from its anchor a card goes to leave one more thing in view. */
const DETOUR = 250;

/**
 * How far apart two boxes are. It is negative if they overlap.
 *
 * @type {(a: Bounds, b: Bounds) => number}
 */
const gapBetween = (a, b) => Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height);

/** @type {<T>(choices: T[], costOf: (choice: T) => number) => T} The first of the cheapest. */
function cheapest(choices, costOf) {
  return choices.map(choice => ({ choice, cost: costOf(choice) })).reduce((best, next) => next.cost < best.cost ? next : best).choice;
}

/** @type {(element: Drawn) => Bounds[]} A box for the shape or for each leg of the flow, and one for its label. */
function boxesOf(element) {
  const points = cornersOf(element);

  return [ ...points.slice(1).map((point, index) => boxAround([ points[index], point ])), ...element.labels ];
}

/** @type {(element: Drawn) => Bounds[]} The flows of a shape, or the two ends of a flow. */
function boxesAround({ waypoints, source, target, incoming, outgoing }) {
  return (waypoints ? [ source, target ] : [ ...incoming, ...outgoing ]).flatMap(boxesOf);
}

/**
 * Where a pin goes, from the element's own origin: a corner of a shape, or beside a flow. Gateways do not fill
 * their corners, so there it moves in.
 *
 * @param {Drawn} element
 * @param {'left' | 'right'} side
 */
function pinPosition(element, side) {
  const { waypoints, x, y, width, height } = element;
  const inset = element.type.endsWith('Gateway') ? 3 : 0;
  const origin = boxAround(cornersOf(element));

  // Beside a flow, the two pins move as a pair.
  const [ shift, reach ] = waypoints ? [ side === 'left' ? -13 : 13, 13 + PIN_RADIUS ] : [ 0, PIN_RADIUS ];

  /** @type {(point: Point) => Point[]} */
  const around = point => [ [ 0, -16 ], [ 0, 16 ], [ -reach - 4, 0 ], [ reach + 4, 0 ] ].map(([ dx, dy ]) => ({ x: point.x + dx, y: point.y + dy }));

  const places = waypoints
    ? [ 0.5, 0.25, 0.75 ].flatMap(share => around(pointAt(waypoints, lengthOf(waypoints) * share)))
    : [ y + inset, y + height - inset ].map(top => ({ x: side === 'left' ? x + inset : x + width - inset, y: top }));
  const taken = [ ...waypoints ? boxesOf(element) : element.labels, ...boxesAround(element) ];
  const place = cheapest(places, point => {
    const pin = { x: point.x - reach, y: point.y - PIN_RADIUS, width: 2 * reach, height: 2 * PIN_RADIUS };

    return taken.filter(box => gapBetween(pin, box) < 0).length;
  });

  return { left: place.x + shift - origin.x, top: place.y - origin.y };
}

/**
 * Where a card goes: within the room, off its anchor but near it, and over few of these boxes.
 *
 * @param {{ width: number, height: number }} card
 * @param {{ room: { width: number, height: number }, anchor: Bounds, boxes: Bounds[] }} view in the room's pixels
 * @returns {Point}
 */
function cardPosition({ width, height }, { room, anchor, boxes }) {

  /** @param {number} spare */
  const stops = spare => Array.from({ length: Math.max(0, Math.floor((spare - 2 * GAP) / STEP)) + 1 }, (_, index) => GAP + index * STEP);

  const places = stops(room.height - height).flatMap(y => stops(room.width - width).map(x => ({ x, y, width, height })));

  return cheapest(places, place => {
    const gap = gapBetween(place, anchor);
    const offCentre = Math.hypot(place.x + (width - anchor.width) / 2 - anchor.x, place.y + (height - anchor.height) / 2 - anchor.y);

    return (gap < GAP ? 1e6 : gap) + offCentre / 4 + DETOUR * boxes.filter(box => gapBetween(place, box) < GAP).length;
  });
}

module.exports = { boxesAround, boxesOf, cardPosition, pinPosition };
