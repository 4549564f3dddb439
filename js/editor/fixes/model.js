'use strict';

const { allNodes, indexById, is, ownProperties } = require('../diagram/tree.js');

/** @import { Moddle } from '../host' */
/** @import { Journal } from './journal' */

/** @param {string} cause */
function invalidFix(cause) {
  return Object.assign(new Error(`This fix does not fit the diagram: ${cause}`), { code: 'INVALID_FIX' });
}

/** The moddle tree while a fix changes it. */
class Model {
  #journal;
  #moddle;
  #nodes;
  #byId;
  #unlisted;

  /**
   * @param {Moddle} definitions
   * @param {Journal} journal
   */
  constructor(definitions, journal) {
    this.#journal = journal;
    this.#moddle = definitions.$model;
    this.#nodes = allNodes(definitions);
    this.#byId = indexById(this.#nodes);

    const flowNodes = this.all('bpmn:FlowNode');

    // As `applyFix` does, leave `incoming` and `outgoing` off the nodes of a file that has none.
    this.#unlisted = new Set(flowNodes.some(node => node.incoming?.length || node.outgoing?.length) ? [] : flowNodes.map(node => node.id));
  }

  /**
   * @param {string} id
   * @param {...string} types what the element has to be, if it matters
   */
  get(id, ...types) {
    const node = this.#byId.get(id);

    if (!node) {
      throw invalidFix(`there is no element "${id}"`);
    }

    if (types.length && !types.some(type => is(node, type))) {
      throw invalidFix(`"${id}" is no ${types.join(' or ')}`);
    }

    return node;
  }

  /** @param {string} type */
  all(type) {
    return this.#nodes.filter(node => is(node, type));
  }

  /**
   * @param {string} id
   * @returns {string}
   */
  freeId(id) {
    return this.#byId.has(id) ? this.freeId(`${id}_`) : id;
  }

  /**
   * @param {string} type
   * @param {Record<string, unknown>} [properties]
   * @param {Moddle} [parent]
   * @returns {Moddle}
   */
  create(type, properties = {}, parent = undefined) {
    return Object.assign(this.#moddle.create(type, properties), { $parent: parent });
  }

  /**
   * @param {Moddle} parent
   * @param {string} list
   * @param {Moddle} node
   * @param {number} [index]
   */
  add(parent, list, node, index) {
    if (this.#byId.has(node.id)) {
      throw invalidFix(`the id "${node.id}" is taken`);
    }

    this.#nodes.push(node);
    this.#byId.set(node.id, node);
    this.#journal.assign(node, { $parent: parent });
    this.#journal.insert(parent, list, node, index);
    this.#journal.change(() => this.#moddle.ids?.claim(node.id, node), () => this.#moddle.ids?.unclaim(node.id));
  }

  /**
   * @param {Moddle} node
   * @param {'incoming' | 'outgoing'} list
   * @param {Moddle} flow
   */
  listFlow(node, list, flow) {
    if (!this.#unlisted.has(node.id)) {
      this.#journal.insert(node, list, flow);
    }
  }

  /**
   * Takes a node out of its parent. References to it stay.
   *
   * @param {Moddle} node
   * @returns {{ list: string, index: number }} where it was
   */
  detach(node) {
    const { name: list } = /** @type {Moddle} */ (ownProperties(node.$parent)
      .find(({ name, isMany, isReference }) => isMany && !isReference && node.$parent[name].includes(node)));

    this.#nodes = this.#nodes.filter(other => other !== node);
    this.#byId.delete(node.id);

    if (node.id) {
      this.#journal.change(() => this.#moddle.ids?.unclaim(node.id), () => this.#moddle.ids?.claim(node.id, node));
    }

    return { list, index: this.#journal.remove(node.$parent, list, node) };
  }

  /**
   * Points every reference to a node at another one, or removes them all.
   *
   * @param {Moddle} old
   * @param {Moddle | undefined} replacement
   */
  redirect(old, replacement) {
    for (const node of this.#nodes) {
      for (const { name, isMany } of ownProperties(node).filter(property => property.isReference)) {
        const index = isMany ? this.#journal.remove(node, name, old) : -1;

        if (index >= 0 && replacement) {
          this.#journal.insert(node, name, replacement, index);
        } else if (node[name] === old) {
          this.#journal.set(node, name, replacement);
        }
      }
    }
  }
}

module.exports = { Model, invalidFix };
