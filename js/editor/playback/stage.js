'use strict';

const { lengthOf, pointAt } = require('../diagram/geometry.js');
const { svg } = require('../ui/dom.js');
const { restOf } = require('./paths.js');

/** @import { Point } from '../../edits' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Canvas, Drawn } from '../host' */
/** @typedef {{ place: Drawn, path: Point[], fades?: boolean }} Flight */

const ACTIVE = 'soundness-active';
const LAYER = 'soundness-playback';

/**
 * @param {Drawn} place
 * @param {number} count
 */
function token(place, count) {
  const isMessage = place.type === 'bpmn:MessageFlow';
  const classes = [ 'soundness-token', isMessage && 'soundness-envelope', count > 1 && 'soundness-several' ];

  return svg('g', { 'class': classes.filter(Boolean).join(' '), 'data-place': place.id },
    isMessage ? svg('rect', { x: -12, y: -9, width: 24, height: 18, rx: 3 }) : svg('circle', { r: count > 1 ? 11 : 9 }),
    count > 1 ? svg('text', { y: 4.5 }, String(count)) : isMessage && svg('path', { d: 'M-8-4.5 0 2l8-6.5' }));
}

/**
 * @param {SVGElement} element
 * @param {Point} point
 */
function put(element, { x, y }) {
  element.setAttribute('transform', `translate(${x} ${y})`);

  return element;
}

/** Draws tokens and the flows that they have covered, on whichever plane is shown. */
class Stage {
  #trail = svg('g', { class: 'soundness-trail' });
  #resting = svg('g', {});
  #flying = svg('g', {});
  /** @type {Drawn | undefined} */
  #active;
  #canvas;
  #elements;

  /**
   * @param {Canvas} canvas
   * @param {Elements} elements
   */
  constructor(canvas, elements) {
    this.#canvas = canvas;
    this.#elements = elements;
    canvas.getLayer(LAYER, 100).append(this.#trail, this.#resting, this.#flying);
  }

  /**
   * @param {Map<string, number>} tokens
   * @param {Set<string>} covered
   * @param {string[]} awaited flows on which a token is missed
   */
  draw(tokens, covered, awaited) {
    const flows = [ ...covered ].map(id => this.#shown(id)?.waypoints).filter(Boolean);

    this.#trail.replaceChildren(...flows.map(waypoints => svg('polyline', {
      points: waypoints.map((/** @type {Point} */ { x, y }) => `${x},${y}`).join(' ')
    })));

    this.#resting.replaceChildren(...[ ...tokens ].flatMap(([ id, count ]) => {
      const place = this.#shown(id);

      return place ? put(token(place, count), restOf(place)) : [];
    }));

    for (const place of awaited.flatMap(id => this.#shown(id) ?? [])) {
      this.#resting.append(put(svg('circle', { 'class': 'soundness-awaited', 'r': 8, 'data-place': place.id }), restOf(place)));
    }

    this.#flying.replaceChildren();
  }

  /**
   * Puts tokens on their way.
   *
   * @param {Flight[]} flights
   * @returns {(progress: number) => void} moves them, from 0 to 1
   */
  launch(flights) {
    const shown = flights.filter(({ place }) => this.#shown(place.id))
      .map(flight => ({ ...flight, length: lengthOf(flight.path), element: token(flight.place, 1) }));

    this.#flying.replaceChildren(...shown.map(({ element }) => element));

    return progress => shown.forEach(({ element, path, length, fades }) => {
      put(element, pointAt(path, length * progress)).setAttribute('opacity', String(fades ? 1 - progress : 1));
    });
  }

  /**
   * Marks the node that fires, on its own plane.
   *
   * @param {Drawn | undefined} node
   */
  spotlight(node) {
    if (this.#active) {
      this.#canvas.removeMarker(this.#active, ACTIVE);
    }

    this.#active = node;

    if (node) {
      this.#canvas.addMarker(node, ACTIVE);

      if (this.#elements.rootOf(node) !== this.#canvas.getRootElement()) {
        this.#canvas.setRootElement(this.#elements.rootOf(node));
      }
    }
  }

  remove() {
    this.spotlight(undefined);
    [ this.#trail, this.#resting, this.#flying ].forEach(group => group.remove());
  }

  /** @param {string} id */
  #shown(id) {
    const element = this.#elements.drawn(id);

    return element && this.#elements.rootOf(element) === this.#canvas.getRootElement() ? element : undefined;
  }
}

module.exports = { Stage };
