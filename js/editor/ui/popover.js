'use strict';

const { card } = require('./dom.js');
const { boxesAround, boxesOf, cardPosition } = require('./placement.js');

/** @import { Elements } from '../diagram/elements' */
/** @import { Canvas, Drawn, EventBus } from '../host' */
/** @import { Problem } from '../problems' */

/** A card cannot keep clear of a whole diagram. */
const MAX_RELATED = 20;

/** The one card that opens from an overlay. Arrow keys move between its buttons, and Escape closes it. */
class Popover {
  static $inject = [ 'canvas', 'soundnessElements', 'eventBus' ];

  /** @type {{ element: HTMLElement, anchor: HTMLElement } | undefined} */
  #open;
  #canvas;
  #elements;

  /**
   * @param {Canvas} canvas
   * @param {Elements} elements
   * @param {EventBus} eventBus
   */
  constructor(canvas, elements, eventBus) {
    this.#canvas = canvas;
    this.#elements = elements;

    eventBus.on([
      'canvas.viewbox.changing', 'commandStack.changed', 'element.mousedown', 'root.set', 'soundness.checked',
      'soundness.playback.changed'
    ], 2000, () => this.close());
  }

  /**
   * @param {HTMLElement} anchor
   * @param {string} name
   * @param {HTMLElement[]} content
   * @param {Problem[]} problems whose elements the card leaves in view
   */
  toggle(anchor, name, content, problems) {
    const wasOpen = this.#open?.anchor === anchor;

    this.close();

    if (wasOpen) {
      return;
    }

    const element = card('soundness-popover', { 'role': 'dialog', 'aria-label': name, 'tabindex': -1 }, ...content);

    element.addEventListener('keydown', event => this.#onKey(event, element, anchor));
    element.addEventListener('focusout', ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && relatedTarget !== anchor && !element.contains(relatedTarget)) {
        this.close();
      }
    });

    this.#open = { element, anchor };
    this.#place(element, anchor, problems);
    anchor.setAttribute('aria-expanded', 'true');

    // A key that is pressed once too often must not apply an unsafe fix.
    ([ ...element.querySelectorAll('button') ].find(({ dataset }) => dataset.safety !== 'unsafe') ?? element).focus({ preventScroll: true });
  }

  close() {
    const open = this.#open;

    if (open) {
      this.#open = undefined;
      this.#elements.pointAt(undefined);
      open.anchor.setAttribute('aria-expanded', 'false');
      open.element.remove();
    }
  }

  /**
   * @param {HTMLElement} element
   * @param {HTMLElement} anchor
   * @param {Problem[]} problems
   */
  #place(element, anchor, problems) {
    const container = this.#canvas.getContainer();

    container.append(element);

    const [ room, view ] = [ container.getBoundingClientRect(), this.#canvas.viewbox() ];

    /** @type {(id: string) => Drawn[]} */
    const onPlane = id => this.#elements.withCollapsedParents(id).filter(drawn => this.#elements.rootOf(drawn) === this.#canvas.getRootElement());

    const explained = problems.flatMap(({ id, related }) => [
      ...onPlane(id).flatMap(boxesAround),
      ...[ id, ...related.slice(0, MAX_RELATED) ].flatMap(onPlane).flatMap(boxesOf)
    ]).map(({ x, y, width, height }) =>
      ({ x: (x - view.x) * view.scale, y: (y - view.y) * view.scale, width: width * view.scale, height: height * view.scale }));

    const [ at, ...panels ] = [ anchor, ...container.querySelectorAll('.soundness-summary, .djs-palette') ]
      .map(node => node.getBoundingClientRect())
      .map(({ x, y, width, height }) => ({ x: x - room.x, y: y - room.y, width, height }));

    const { x, y } = cardPosition(element.getBoundingClientRect(), { room, anchor: at, boxes: [ ...explained, ...panels ] });

    element.style.left = `${x}px`;
    element.style.top = `${y}px`;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {HTMLElement} element
   * @param {HTMLElement} anchor
   */
  #onKey(event, element, anchor) {
    if (event.key === 'Escape') {
      this.close();
      anchor.focus();

      // A host may hide the anchor.
      if (document.activeElement !== anchor) {
        this.#canvas.focus?.();
      }
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const buttons = [ ...element.querySelectorAll('button') ];
      const at = buttons.findIndex(button => button === event.target);

      event.preventDefault();
      buttons.at((at + (event.key === 'ArrowDown' ? 1 : -1)) % buttons.length)?.focus();
    }
  }
}

module.exports = { Popover };
