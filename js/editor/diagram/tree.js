'use strict';

/** @import { Moddle } from '../host' */

/**
 * The descriptors of the properties that are set on a node. Elements of unknown vendors have none.
 *
 * @param {Moddle} node
 * @returns {Moddle[]}
 */
function ownProperties(node) {
  return (node.$descriptor?.properties ?? []).filter((/** @type {Moddle} */ { name }) => Object.hasOwn(node, name));
}

/**
 * @param {Moddle} node
 * @returns {Moddle[]}
 */
function childrenOf(node) {
  return ownProperties(node)
    .filter(property => !property.isReference)
    .flatMap(({ name }) => node[name])
    .filter(value => value?.$descriptor);
}

/**
 * Every node of a moddle tree, drawn or not.
 *
 * @param {Moddle} root
 */
function allNodes(root) {
  const nodes = [ root ];

  for (const node of nodes) {
    for (const child of childrenOf(node)) {
      nodes.push(child);
    }
  }

  return nodes;
}

/**
 * @param {Moddle[]} nodes
 * @returns {Map<string, Moddle>}
 */
function indexById(nodes) {
  return new Map(nodes.filter(node => node.id && !node.$descriptor.isGeneric).map(node => [ node.id, node ]));
}

/**
 * @param {Moddle | undefined} node
 * @param {string} type
 * @returns {boolean}
 */
function is(node, type) {
  return Boolean(node?.$instanceOf?.(type));
}

/**
 * A node's name on one line, or `''`.
 *
 * @param {Moddle | undefined} node
 * @returns {string}
 */
function nameOf(node) {
  return (node?.name ?? '').replace(/\s+/g, ' ').trim();
}

module.exports = { allNodes, childrenOf, indexById, is, nameOf, ownProperties };
