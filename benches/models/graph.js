'use strict';

/**
 * @typedef {object} Node
 * @property {string} id
 * @property {string} tag
 * @property {string} [event] such as `timer`
 * @property {Node} [host] the activity that a boundary event sits on
 * @property {Scope} [inside] the content of a subprocess
 *
 * @typedef {{ readonly id: string, source: Node, target: Node }} Flow
 * @typedef {{ entry: Node, exit: Node }} Fragment a part of a scope with one way in and one way out
 * @typedef {{ processes: Scope[], messages: Flow[] }} Model
 */

/** A process or subprocess under construction. */
class Scope {

  /**
   * @param {Model} model
   * @param {string} [prefix] put before each new id, so that one shape can hold another
   */
  constructor(model, prefix = '') {
    this.model = model;
    this.prefix = prefix;

    /** @type {Node[]} */
    this.nodes = [];

    /** @type {Flow[]} */
    this.flows = [];
  }

  /**
   * @param {string} tag
   * @param {string} id
   * @param {Partial<Node>} [details]
   * @returns {Node}
   */
  add(tag, id, details) {
    const node = { tag, id: this.prefix + id, ...details };

    this.nodes.push(node);

    return node;
  }

  /**
   * Connects the parts in a row.
   *
   * @param {...(Node | Fragment)} parts
   * @returns {Fragment}
   */
  chain(...parts) {
    const fragments = parts.map(part => 'entry' in part ? part : { entry: part, exit: part });

    fragments.slice(1).forEach(({ entry }, index) => this.flows.push(flow(fragments[index].exit, entry)));

    return { entry: fragments[0].entry, exit: fragments[fragments.length - 1].exit };
  }

  /**
   * Puts a start event before the fragment and an end event after it.
   *
   * @param {string} suffix
   * @param {Fragment} fragment
   */
  enclose(suffix, fragment) {
    this.chain(this.add('startEvent', `start${suffix}`), fragment, this.add('endEvent', `end${suffix}`));
  }

  /** @returns {Scope} the content of a new subprocess */
  child() {
    return new Scope(this.model, this.prefix);
  }

  /** @returns {Scope} the process of a new pool */
  pool() {
    const process = this.child();

    this.model.processes.push(process);

    return process;
  }

  /**
   * @param {Node} source
   * @param {Node} target
   */
  message(source, target) {
    this.model.messages.push(flow(source, target));
  }
}

/**
 * @param {Node} source
 * @param {Node} target
 * @returns {Flow}
 */
function flow(source, target) {
  return {
    source,
    target,
    get id() {
      return `${this.source.id}-${this.target.id}`;
    }
  };
}

/**
 * @param {Scope[]} scopes
 * @returns {Scope[]} each of them, followed by the scopes inside it
 */
function withDescendants(scopes) {
  return scopes.flatMap(scope => [ scope, ...withDescendants(scope.nodes.flatMap(({ inside }) => inside ?? [])) ]);
}

module.exports = { Scope, withDescendants };
