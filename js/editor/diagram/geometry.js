'use strict';

/** @import { Bounds, Point } from '../../edits' */
/** @import { Drawn } from '../host' */

/**
 * @param {Point} a
 * @param {Point} b
 */
function distance(a, b) {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** @param {Point[]} path */
function lengthOf(path) {
  return path.slice(1).reduce((sum, point, index) => sum + distance(path[index], point), 0);
}

/**
 * The first `length` units of a path.
 *
 * @param {Point[]} path
 * @param {number} length
 * @returns {Point[]}
 */
function headOf(path, length) {
  let left = Math.max(0, length);

  for (let index = 1; index < path.length; index++) {
    const [ from, to ] = [ path[index - 1], path[index] ];
    const span = distance(from, to);

    if (left < span) {
      const share = left / span;

      return [ ...path.slice(0, index), { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share } ];
    }

    left -= span;
  }

  return path;
}

/**
 * @param {Point[]} path
 * @param {number} length
 */
function pointAt(path, length) {
  return /** @type {Point} */ (headOf(path, length).at(-1));
}

/**
 * @param {Point[]} points
 * @returns {Bounds}
 */
function boxAround(points) {
  const [ xs, ys ] = [ points.map(point => point.x), points.map(point => point.y) ];
  const [ x, y ] = [ Math.min(...xs), Math.min(...ys) ];

  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/**
 * The middle of a shape, or the point halfway along a connection.
 *
 * @param {Drawn} element
 * @returns {Point}
 */
function middleOf({ waypoints, x, y, width, height }) {
  return waypoints ? pointAt(waypoints, lengthOf(waypoints) / 2) : { x: x + width / 2, y: y + height / 2 };
}

/**
 * Points whose box is the element's.
 *
 * @param {Drawn} element
 * @returns {Point[]}
 */
function cornersOf({ waypoints, x, y, width, height }) {
  return waypoints ?? [ { x, y }, { x: x + width, y: y + height } ];
}

module.exports = { boxAround, cornersOf, headOf, lengthOf, middleOf, pointAt };
