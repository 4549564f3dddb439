'use strict';

const { boxAround } = require('../diagram/geometry.js');

/** @import { Point } from '../../edits' */
/** @import { Canvas } from '../host' */

const MARGIN = 30;

/** Labels cannot be read when smaller, so a longer run is followed instead. */
const SMALLEST_SCALE = 0.5;

/** Keeps the action in the part of the canvas that the controls leave free, and moves only when it must. */
class Camera {
  #canvas;
  #coveredHeight;

  /**
   * @param {Canvas} canvas
   * @param {() => number} coveredHeight
   */
  constructor(canvas, coveredHeight) {
    this.#canvas = canvas;
    this.#coveredHeight = coveredHeight;
  }

  /**
   * Zooms out until all the points are in view, unless that would take it too far.
   *
   * @param {Point[]} points
   */
  frame(points) {
    const [ box, room ] = [ boxAround(points), this.#room() ];
    const scale = Math.min(room.width / box.width, room.height / box.height);

    if (scale >= SMALLEST_SCALE) {
      if (scale < this.#canvas.viewbox().scale) {
        this.#canvas.zoom(scale);
      }

      this.follow(points);
    }
  }

  /** @param {Point[]} points */
  follow(points) {
    const [ view, room ] = [ this.#canvas.viewbox(), this.#room() ];
    const box = boxAround(points.map(({ x, y }) => ({ x: (x - view.x) * view.scale - MARGIN, y: (y - view.y) * view.scale - MARGIN })));

    /** @type {(start: number, size: number, space: number) => number} */
    const shift = (start, size, space) => start >= -1 && start + size <= space + 1 ? 0 : (space - size) / 2 - start;

    const [ dx, dy ] = [ shift(box.x, box.width, room.width), shift(box.y, box.height, room.height) ];

    if (dx || dy) {
      this.#canvas.scroll({ dx, dy });
    }
  }

  #room() {
    const { width, height } = this.#canvas.viewbox().outer;

    return { width: width - 2 * MARGIN, height: Math.max(MARGIN, height - this.#coveredHeight() - 2 * MARGIN) };
  }
}

module.exports = { Camera };
