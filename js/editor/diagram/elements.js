'use strict';

const { titleOf } = require('../names.js');
const { allNodes, indexById, is, nameOf } = require('./tree.js');

/** @import { Canvas, Drawn, EventBus, Injector, Moddle } from '../host' */

const POINTED_AT = 'soundness-pointed-at';

/** Finds what the ids of a report stand for, in the model and on the canvas. */
class Elements {
  static $inject = [ 'canvas', 'eventBus', 'injector' ];

  /** @type {Map<string, Moddle> | undefined} */
  #index;
  /** @type {Drawn | undefined} */
  #pointedAt;
  /** @type {Map<string, string>} */
  #names = new Map();
  #canvas;
  #injector;

  /**
   * @param {Canvas} canvas
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(canvas, eventBus, injector) {
    this.#canvas = canvas;
    this.#injector = injector;

    eventBus.on([ 'elements.changed', 'import.render.complete' ], 2000, () => {
      this.#index = undefined;
    });
    eventBus.on([ 'commandStack.changed', 'soundness.checked' ], () => this.pointAt(undefined));
    eventBus.on('soundness.checked', 2000, (/** @type {import('../index.mjs').CheckedEvent} */ { names = {} }) => {
      this.#names = new Map(Object.entries(names));
    });
  }

  /** @param {string} id */
  node(id) {
    this.#index ??= indexById(allNodes(this.#injector.get('bpmnjs').getDefinitions()));

    return this.#index.get(id);
  }

  /**
   * The element itself, if it is drawn.
   *
   * @param {string} id
   * @returns {Drawn | undefined}
   */
  drawn(id) {
    const element = this.#injector.get('elementRegistry').get(id);

    return element?.parent && !element.hidden ? element : undefined;
  }

  /**
   * The element or, if it is not drawn, the nearest subprocess or pool around it that is.
   *
   * @param {string} id
   * @returns {Drawn | undefined}
   */
  nearest(id) {
    let element = this.drawn(id);

    for (let node = element ? undefined : this.node(id); node && !element; node = node.$parent) {
      element = is(node, 'bpmn:Process') ? this.#poolOf(node) : node.id && this.drawn(node.id);
    }

    return element || undefined;
  }

  /**
   * The element, then each collapsed subprocess that hides it, from the inside out.
   *
   * @param {string} id
   */
  withCollapsedParents(id) {
    /** @type {Drawn[]} */
    const elements = [];

    for (let element = this.nearest(id); element && !elements.includes(element);) {
      elements.push(element);

      const owner = this.rootOf(element).businessObject;

      element = is(owner, 'bpmn:SubProcess') ? this.nearest(owner.id) : undefined;
    }

    return elements;
  }

  /** @param {Drawn} element */
  rootOf(element) {
    return /** @type {Drawn} */ (this.#canvas.findRoot(element));
  }

  /**
   * What to call an element within a sentence: the words of the engine's messages or, for one that the
   * last report does not mention, its name in quotes or its kind.
   *
   * @param {string} id
   * @returns {string}
   */
  mention(id) {
    const known = this.#names.get(id);
    const node = known ? undefined : this.node(id);

    if (!node) {
      return known ?? `"${id}"`;
    }

    if (nameOf(node)) {
      return `"${nameOf(node)}"`;
    }

    return is(node, 'bpmn:SequenceFlow') && node.targetRef
      ? `the flow to ${this.mention(node.targetRef.id)}`
      : `the ${node.$type.replace(/^.*:/, '').replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase()}`;
  }

  /**
   * The same words, to stand on their own.
   *
   * @param {string} id
   */
  label(id) {
    return titleOf(this.mention(id));
  }

  /**
   * Scrolls to an element, opening the collapsed subprocess that holds it.
   *
   * @param {string} id
   */
  scrollTo(id) {
    const element = this.nearest(id);

    if (element) {
      this.#canvas.setRootElement(this.rootOf(element));
      this.#canvas.scrollToElement(element);
    }

    return element;
  }

  /**
   * Scrolls to an element and selects it.
   *
   * @param {string} id
   */
  reveal(id) {
    const element = this.scrollTo(id);

    if (element) {
      this.#injector.get('selection', false)?.select(element);
    }
  }

  /**
   * Lights up one element, or none.
   *
   * @param {string | undefined} id
   */
  pointAt(id) {
    if (this.#pointedAt) {
      this.#canvas.removeMarker(this.#pointedAt, POINTED_AT);
    }

    this.#pointedAt = id ? this.nearest(id) : undefined;

    if (this.#pointedAt) {
      this.#canvas.addMarker(this.#pointedAt, POINTED_AT);
    }
  }

  /**
   * @param {Moddle} process
   * @returns {Drawn | undefined}
   */
  #poolOf(process) {
    return this.#injector.get('elementRegistry')
      .find((/** @type {Drawn} */ element) => element.businessObject?.processRef === process);
  }
}

module.exports = { Elements };
