'use strict';

const { lengthOf, middleOf } = require('../diagram/geometry.js');
const { pathFrom, pathTo, restOf } = require('./paths.js');
const { Marking } = require('./run.js');

/** @import { Point } from '../../edits' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn } from '../host' */
/** @import { Move } from './run' */
/** @import { Flight, Stage } from './stage' */

/**
 * A stretch of animation.
 *
 * @typedef {{ duration: number, draw: (progress: number) => void }} Phase
 */

const UNITS_PER_MS = 0.3;

/**
 * @param {Flight[]} flights
 * @param {number} least
 */
function durationOf(flights, least) {
  return Math.min(1400, Math.max(least, ...flights.map(({ path }) => lengthOf(path) / UNITS_PER_MS)));
}

/** One showing of a trace: where the tokens are, and the phases that take them through a move. */
class Show {
  #marking = new Marking();
  /** @type {Set<string>} */
  #covered = new Set();
  #stage;
  #elements;
  #follow;

  /**
   * @param {Stage} stage
   * @param {Elements} elements
   * @param {(points: Point[]) => void} follow
   */
  constructor(stage, elements, follow) {
    this.#stage = stage;
    this.#elements = elements;
    this.#follow = follow;
    stage.spotlight(undefined);
    this.redraw();
  }

  redraw() {
    this.#stage.draw(this.#marking.counts, this.#covered);
  }

  /**
   * Turns to an element, on whichever plane it is.
   *
   * @param {string} id
   */
  turnTo(id) {
    const node = this.#elements.nearest(id);

    this.#stage.spotlight(node);

    if (node) {
      this.#follow([ middleOf(node) ]);
    }
  }

  /**
   * The tokens go into the node, then the new ones come out.
   *
   * @param {Move} move
   * @returns {Generator<Phase, void>}
   */
  * phases({ id, arrives, cancels, gives, jumpsFrom }) {
    const node = this.#elements.drawn(id);

    /** @type {(ids: string[]) => Drawn[]} */
    const drawn = ids => ids.flatMap(place => this.#elements.drawn(place) ?? []);

    this.turnTo(id);

    const incoming = [
      ...drawn(arrives).map(place => ({ place, path: pathFrom(place, !this.#marking.counts.has(place.id)) })),
      ...drawn(cancels).map(place => ({ place, path: [ restOf(place) ], fades: true })),
      ...drawn(jumpsFrom ? [ jumpsFrom ] : []).map(place => ({ place, path: [ middleOf(place), middleOf(node ?? place) ] }))
    ];

    this.#marking.take([ ...arrives, ...cancels ]);
    arrives.forEach(place => this.#covered.add(place));
    yield this.#phase(incoming, cancels.length ? 600 : 140);

    const outgoing = drawn(gives).map(place => ({ place, path: pathTo(place) }));
    const ahead = outgoing.filter(({ place }) => node && this.#elements.rootOf(place) === this.#elements.rootOf(node));

    if (ahead.length) {
      this.#follow(ahead.flatMap(({ path }) => [ path[0], ...path.slice(-1) ]));
    }

    yield this.#phase(outgoing, 450);

    this.#marking.give(gives);
    gives.forEach(place => this.#covered.add(place));
    this.redraw();
  }

  /**
   * @param {Flight[]} flights
   * @param {number} least
   * @returns {Phase}
   */
  #phase(flights, least) {
    this.redraw();

    return { duration: durationOf(flights, least), draw: this.#stage.launch(flights) };
  }
}

module.exports = { Show };
