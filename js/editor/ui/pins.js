'use strict';

const { pinPosition } = require('./placement.js');

/** @import { Problem } from '../problems' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn, Overlays } from '../host' */

/** Each overlay costs a layout, and more than this help nobody. */
const MAX_PINS = 100;

/**
 * Findings by the element that shows them. One inside a collapsed subprocess shows on the subprocess too.
 *
 * @param {Problem[]} findings
 * @param {Elements} elements
 */
function byElement(findings, elements) {
  /** @type {Map<Drawn, Problem[]>} */
  const groups = new Map();

  for (const finding of findings) {
    for (const element of elements.withCollapsedParents(finding.id)) {
      if (!groups.get(element)?.push(finding)) {
        groups.set(element, [ finding ]);
      }
    }
  }

  return groups;
}

/** The overlays of one type. One that would look the same stays, which keeps its focus and spares a layout. */
class Pins {

  /** @type {Map<Drawn, Problem[]>} */
  #groups = new Map();
  /** @type {Map<Drawn, { id: string, look: string }>} */
  #shown = new Map();
  #overlays;
  #kind;
  #render;

  /**
   * @param {Overlays} overlays
   * @param {{ type: string, side: 'left' | 'right' }} kind
   * @param {(element: Drawn, problems: () => Problem[]) => HTMLElement} render `problems` gives those of the latest report
   */
  constructor(overlays, kind, render) {
    this.#overlays = overlays;
    this.#kind = kind;
    this.#render = render;
  }

  /** @param {Map<Drawn, Problem[]>} groups */
  show(groups) {
    const outdated = this.#shown;

    this.#groups = groups;
    this.#shown = new Map();

    for (const element of [ ...groups.keys() ].slice(0, MAX_PINS)) {
      const html = this.#render(element, () => this.#groups.get(element) ?? []);
      const position = pinPosition(element, this.#kind.side);
      const look = JSON.stringify([ position, html.outerHTML ]);
      const before = outdated.get(element);

      if (before?.look === look && this.#overlays.get(before.id)) {
        outdated.delete(element);
        this.#shown.set(element, before);
      } else {
        this.#shown.set(element, { look, id: this.#overlays.add(element.id, this.#kind.type, { html, position, scale: { min: 0.8 } }) });
      }
    }

    outdated.forEach(({ id }) => this.#overlays.remove(id));
  }
}

module.exports = { byElement, Pins };
