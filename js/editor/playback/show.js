'use strict';

const { ruleOf } = require('../../rule-names.js');
const { cornersOf, lengthOf, middleOf } = require('../diagram/geometry.js');
const { pathFrom, pathTo, restOf } = require('./paths.js');
const { Marking } = require('./run.js');

/** @import { Problem } from '../problems' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn } from '../host' */
/** @import { Camera } from './camera' */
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
  /** @type {string[]} */
  #awaited = [];
  #stage;
  #elements;
  /** @type {Drawn | undefined} */
  #framed;
  #cast;
  #camera;

  /**
   * @param {Stage} stage
   * @param {Elements} elements
   * @param {Camera} camera
   * @param {Problem} finding
   */
  constructor(stage, elements, camera, { id, trace = [] }) {
    this.#stage = stage;
    this.#elements = elements;
    this.#camera = camera;
    this.#cast = [ ...new Set([ id, ...trace.map(step => step.id) ]) ].flatMap(member => elements.nearest(member) ?? []);
    stage.spotlight(undefined);
    this.redraw();
  }

  redraw() {
    this.#stage.draw(this.#marking.counts, this.#covered, this.#awaited);
  }

  /**
   * Ends on the blamed element. A parallel join shows which of its flows stay empty.
   *
   * @param {Problem} finding
   */
  conclude(finding) {
    const { id } = finding;
    const node = this.#elements.drawn(id);

    if (ruleOf(finding) === 'option-to-complete' && node?.type === 'bpmn:ParallelGateway') {
      const flows = node.incoming.filter(flow => flow.type === 'bpmn:SequenceFlow').map(flow => flow.id);
      const empty = flows.filter(flow => !this.#marking.counts.has(flow));

      this.#awaited = empty.length < flows.length ? empty : [];
    }

    this.#turnTo(id);
    this.redraw();
  }

  /**
   * Turns to an element, on whichever plane it is.
   *
   * @param {string} id
   */
  #turnTo(id) {
    const node = this.#elements.nearest(id);

    this.#stage.spotlight(node);

    if (!node) {
      return;
    }

    const root = this.#elements.rootOf(node);

    if (root !== this.#framed) {
      this.#framed = root;
      this.#camera.frame(this.#cast.filter(member => this.#elements.rootOf(member) === root).flatMap(cornersOf));
    }

    this.#camera.follow([ middleOf(node) ]);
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

    this.#turnTo(id);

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
      this.#camera.follow(ahead.flatMap(({ path }) => [ path[0], ...path.slice(-1) ]));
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
