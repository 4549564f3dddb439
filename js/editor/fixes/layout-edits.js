'use strict';

const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Draft } from './carry-out' */

const SIDES = /** @type {const} */ ([ 'x', 'y', 'width', 'height' ]);

/**
 * The tolerance of `applyFix`, for numbers that have been through JSON.
 *
 * @param {number | undefined} a
 * @param {number} b
 */
function same(a = 0, b) {
  return Math.abs(a - b) < 1e-6;
}

/**
 * The canvas holds whole numbers, the file whatever it was given.
 *
 * @param {Edits.Bounds} bounds
 */
function rounded(bounds) {
  return Object.fromEntries(SIDES.map(side => [ side, Math.round(bounds[side]) ]));
}

/**
 * @param {string} id
 * @param {Draft} draft
 */
function layoutOf(id, { model, drawing }) {
  const di = drawing.di(model.get(id).id);

  if (!di) {
    throw invalidFix(`"${id}" is not drawn`);
  }

  return di;
}

/**
 * @param {Edits.Move} edit
 * @param {Draft} draft
 */
function move({ ids, dx, dy }, draft) {
  const { drawing, journal } = draft;

  /** @param {Record<string, any>} point */
  const shifted = ({ x, y }) => ({ x: x + dx, y: y + dy });

  for (const id of ids) {
    const di = layoutOf(id, draft);
    const element = drawing.element(id);

    for (const point of [ di.bounds, di.label?.bounds ].filter(Boolean)) {
      journal.assign(point, shifted(point));
    }

    if (di.waypoint) {
      drawing.setWaypoints(di, di.waypoint.map(shifted));
    }

    if (element) {
      drawing.update(element, element.waypoints ? { waypoints: element.waypoints.map(shifted) } : rounded(di.bounds));
      element.labels.forEach(label => drawing.update(label, shifted(label)));
    }
  }
}

/**
 * @param {Edits.Resize} edit
 * @param {Draft} draft
 */
function resize({ id, from, to }, draft) {
  const { bounds } = layoutOf(id, draft);

  if (!bounds || SIDES.some(side => !same(bounds[side], from[side]))) {
    throw invalidFix(`"${id}" has been moved or resized`);
  }

  const changed = SIDES.filter(side => !same(bounds[side], to[side]));

  draft.journal.assign(bounds, Object.fromEntries(changed.map(side => [ side, to[side] ])));
  draft.drawing.update(draft.drawing.element(id), rounded(bounds));
}

/**
 * @param {Edits.Route} edit
 * @param {Draft} draft
 */
function route({ id, waypoints }, draft) {
  const { drawing } = draft;

  drawing.setWaypoints(layoutOf(id, draft), waypoints);
  drawing.update(drawing.element(id), { waypoints: waypoints.map(({ x, y }) => ({ x, y })) });
}

/**
 * @param {Edits.PlaceLabel} edit
 * @param {Draft} draft
 */
function placeLabel({ id, bounds }, draft) {
  const { label } = layoutOf(id, draft);

  if (!label?.bounds) {
    throw invalidFix(`the label of "${id}" has no bounds`);
  }

  draft.journal.assign(label.bounds, { ...bounds });
  draft.drawing.update(draft.drawing.element(id)?.label, rounded(bounds));
}

module.exports = { move, placeLabel, resize, route };
