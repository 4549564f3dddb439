'use strict';

const { is } = require('../diagram/tree.js');

/** @import { Bounds, Point } from '../../edits' */
/** @import { Drawn, Injector, Moddle } from '../host' */
/** @import { Journal } from './journal' */
/** @import { Model } from './model' */

/** A diagram's layout data and its canvas, kept in step while a fix changes them. */
class Drawing {
  /**
   * What bpmn-js has to draw again.
   *
   * @type {Set<Drawn>}
   */
  changed = new Set();
  #layout;
  #model;
  #journal;
  #injector;

  /**
   * @param {Model} model
   * @param {Journal} journal
   * @param {Injector} injector
   */
  constructor(model, journal, injector) {
    this.#model = model;
    this.#journal = journal;
    this.#injector = injector;

    // bpmn-js moves the content of a collapsed subprocess to a plane of its own, and leaves `$parent` behind.
    for (const plane of model.all('bpmndi:BPMNPlane')) {
      plane.get('planeElement').forEach((/** @type {Moddle} */ di) => Object.assign(di, { $parent: plane }));
    }

    // Where an element is drawn twice, the first counts.
    this.#layout = new Map([ ...model.all('bpmndi:BPMNShape'), ...model.all('bpmndi:BPMNEdge') ]
      .reverse().map(di => [ di.bpmnElement?.id, di ]));
  }

  /**
   * @param {string | undefined} id
   * @returns {Drawn | undefined}
   */
  element(id) {
    return id && this.#injector.get('elementRegistry').get(id);
  }

  /**
   * An element's `BPMNShape` or `BPMNEdge`.
   *
   * @param {string} id
   * @returns {Moddle | undefined}
   */
  di(id) {
    return this.element(id)?.parent ? this.element(id)?.di : this.#layout.get(id);
  }

  /**
   * @param {Drawn | undefined} element
   * @param {Record<string, unknown>} [values]
   */
  update(element, values = {}) {
    if (!element) {
      return;
    }

    if (!element.labelTarget) {
      this.#journal.assign(element, values);
      this.changed.add(element);

      return;
    }

    // Told that a label has changed, bpmn-js would write its rounded bounds into the file.
    const paint = () => this.#injector.get('graphicsFactory')
      .update('shape', element, this.#injector.get('elementRegistry').getGraphics(element));

    this.#journal.change(() => {}, paint);
    this.#journal.assign(element, values);
    this.#journal.change(paint, () => {});
  }

  /**
   * @param {Moddle} node
   * @param {Moddle} beside the node whose plane it shares
   * @param {Bounds} bounds
   */
  addShape(node, beside, bounds) {
    const shape = this.#addDi('bpmndi:BPMNShape', node, this.di(beside.id)?.$parent);

    if (shape) {
      shape.set('bounds', this.#model.create('dc:Bounds', { ...bounds }, shape));
      shape.set('isMarkerVisible', is(node, 'bpmn:ExclusiveGateway') || undefined);
      this.#draw(node, shape, this.element(beside.id)?.parent);
    }
  }

  /**
   * @param {Moddle} flow
   * @param {Point[]} waypoints
   */
  addEdge(flow, waypoints) {
    const edge = this.#addDi('bpmndi:BPMNEdge', flow, (this.di(flow.sourceRef.id) ?? this.di(flow.targetRef.id))?.$parent);

    if (edge) {
      this.setWaypoints(edge, waypoints);
      this.connect(flow);
    }
  }

  /**
   * @param {Moddle} edge
   * @param {Point[]} waypoints
   */
  setWaypoints(edge, waypoints) {
    this.#journal.set(edge, 'waypoint', waypoints.map(({ x, y }) => this.#model.create('dc:Point', { x, y }, edge)));
  }

  /**
   * Shows a flow between the ends that the model gives it, if it can be drawn at all.
   *
   * @param {Moddle} flow
   */
  connect(flow) {
    const [ connection, source, target ] = [ flow, flow.sourceRef, flow.targetRef ].map(node => this.element(node?.id));
    const edge = this.di(flow.id);

    if (!edge || !source || !target) {
      return this.#erase(connection);
    }

    const parent = is(flow, 'bpmn:MessageFlow') ? this.#injector.get('canvas').findRoot(source) : source.parent;

    if (!connection) {
      return this.#draw(flow, edge, parent);
    }

    this.update(connection, { source, target });

    if (connection.parent !== parent) {
      this.#erase(connection);
      [ connection, ...connection.labels ].forEach(element => this.#show(element, parent));
    }
  }

  /**
   * Shows a boundary event on its host. bpmn-js has drawn neither it nor its flows if it had no host.
   *
   * @param {Moddle} event
   * @param {Moddle[]} flows those that leave it
   */
  attach(event, flows) {
    const [ host, di ] = [ this.element(event.attachedToRef.id), this.di(event.id) ];
    const element = this.element(event.id);

    if (!host || !di) {
      return;
    }

    if (element) {
      // What is drawn last lies on top.
      this.#erase(element);
      [ element, ...element.labels ].forEach(part => this.#show(part, /** @type {Drawn} */ (host.parent)));
    } else {
      this.#draw(event, di, host.parent);
      Object.assign(/** @type {Drawn} */ (this.element(event.id)), { host: undefined });
    }

    this.update(this.element(event.id), { host });
    flows.forEach(flow => this.connect(flow));
  }

  /**
   * Shows a new subprocess, and what it now holds inside of it.
   *
   * @param {Moddle} subprocess
   * @param {Bounds} bounds
   */
  enclose(subprocess, bounds) {
    const { flowElements } = subprocess;
    const first = flowElements.find((/** @type {Moddle} */ member) => is(member, 'bpmn:FlowNode'));
    const shape = this.#addDi('bpmndi:BPMNShape', subprocess, this.di(first.id)?.$parent);

    if (!shape) {
      return;
    }

    shape.set('bounds', this.#model.create('dc:Bounds', { ...bounds }, shape));
    shape.set('isExpanded', true);
    this.#draw(subprocess, shape, this.element(first.id)?.parent);

    const parent = this.element(subprocess.id);
    const members = new Set(flowElements);

    /** @type {Drawn[]} */
    const siblings = parent?.parent?.children ?? [];

    for (const element of siblings.filter(sibling => members.has(sibling.businessObject) && !sibling.labelTarget)) {
      this.#move(element, /** @type {Drawn} */ (parent));
    }
  }

  /**
   * bpmn-js takes no shape off the canvas that still has children.
   *
   * @param {Drawn} element
   * @param {Drawn} parent
   */
  #move(element, parent) {
    for (const part of [ element, ...element.labels ]) {
      const { children } = /** @type {Drawn} */ (part.parent);
      const index = children.indexOf(part);

      // Giving it back to its old parent puts it last there.
      this.#journal.change(() => {}, () => children.splice(index, 0, ...children.splice(children.indexOf(part), 1)));
      this.#journal.assign(part, { parent });
    }

    this.update(element);
  }

  /** @param {Moddle} node */
  remove(node) {
    const di = this.di(node.id);
    const element = this.element(node.id);

    this.#erase(element);
    this.update(element, { source: undefined, target: undefined });

    if (di) {
      this.#model.detach(di);
      this.#layout.delete(node.id);
    }
  }

  /**
   * @param {string} type
   * @param {Moddle} node
   * @param {Moddle | undefined} plane
   */
  #addDi(type, node, plane) {
    if (!plane) {
      return undefined;
    }

    const di = this.#model.create(type, { id: this.#model.freeId(`${node.id}_di`), bpmnElement: node });

    this.#model.add(plane, 'planeElement', di);
    this.#layout.set(node.id, di);

    return di;
  }

  /**
   * Draws a node as an import would.
   *
   * @param {Moddle} node
   * @param {Moddle} di
   * @param {any} parent
   */
  #draw(node, di, parent) {
    if (!parent) {
      return;
    }

    /** @type {Drawn} */
    const element = this.#injector.get('bpmnImporter').add(node, di, parent);
    const { source, target } = element;

    // Taken off and put back, so that the journal knows how to do both.
    [ ...element.labels, element ].forEach(part => this.#takeOff(part));

    if (element.waypoints) {
      Object.assign(element, { source: undefined, target: undefined });
      this.update(element, { source, target });
    }

    [ element, ...element.labels ].forEach(part => this.#show(part, parent));
  }

  /**
   * @param {Drawn} element
   * @param {Drawn} parent
   */
  #show(element, parent) {
    this.#journal.change(() => this.#putOn(element, parent), () => this.#takeOff(element));
    this.update(element);
  }

  /** @param {Drawn | undefined} element */
  #erase(element) {
    for (const part of element ? [ ...element.labels, element ] : []) {
      const parent = /** @type {Drawn} */ (part.parent);
      const index = parent.children.indexOf(part);

      this.#journal.change(() => this.#takeOff(part), () => this.#putOn(part, parent, index));
    }
  }

  /**
   * @param {Drawn} element
   * @param {Drawn} parent
   * @param {number} [index]
   */
  #putOn(element, parent, index) {
    this.#injector.get('canvas')[element.waypoints ? 'addConnection' : 'addShape'](element, parent, index);
  }

  /** @param {Drawn} element */
  #takeOff(element) {
    this.#injector.get('canvas')[element.waypoints ? 'removeConnection' : 'removeShape'](element);
  }
}

module.exports = { Drawing };
