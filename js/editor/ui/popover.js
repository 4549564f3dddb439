'use strict';

const { card } = require('./dom.js');

/** @import { Elements } from '../diagram/elements' */
/** @import { Canvas, EventBus } from '../host' */

const GAP = 8;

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
   */
  toggle(anchor, name, content) {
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
    this.#place(element, anchor);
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
   * Above the overlay if there is room, so that the element stays in view, and always within the canvas.
   *
   * @param {HTMLElement} element
   * @param {HTMLElement} anchor
   */
  #place(element, anchor) {
    const container = this.#canvas.getContainer();

    container.append(element);

    const [ room, at, size ] = [ container, anchor, element ].map(node => node.getBoundingClientRect());
    const above = at.top - room.top - size.height - GAP;
    const left = Math.min(at.left - room.left - GAP, room.width - size.width - GAP);
    const top = above >= GAP ? above : Math.min(at.bottom - room.top + GAP, room.height - size.height - GAP);

    element.style.left = `${Math.max(GAP, left)}px`;
    element.style.top = `${Math.max(GAP, top)}px`;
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
