'use strict';

// Within a pool, bpmn-js puts what is moved at the end of its process. So two snapshots can differ by a mere move.

const SEPARATOR = '\0';

/**
 * Elements with one key keep their order, since an engine goes by it: the flows out of one node, the boundary
 * events of one activity, event subprocesses, and whatever has no id.
 *
 * @param {string} type
 * @param {string} id
 * @param {Map<string, string>} attributes
 */
function sortKey(type, id, attributes) {
  const owner = attributes.get(type === 'bpmn:SequenceFlow' ? '@sourceRef' : '@attachedToRef');

  return owner ? `${type} ${owner}` : attributes.get('@triggeredByEvent') === 'true' ? '' : id;
}

/** @param {string} snapshot in the format that moddle/fields.js writes */
function inFixedOrder(snapshot) {
  const fields = snapshot.split(SEPARATOR);
  let at = 0;

  /** @returns {{ key: string, text: string }} */
  function element() {
    const [ start, type, id ] = [ at, fields[at], fields[at + 1] ];
    const attributes = new Map();
    const children = [];

    for (at += 3; fields[at].startsWith('@'); at += 2) {
      attributes.set(fields[at], fields[at + 1]);
    }

    const head = fields.slice(start, at);

    while (fields[at]) {
      children.push(element());
    }

    at++;
    children.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));

    return { key: sortKey(type, id, attributes), text: [ ...head, ...children.map(({ text }) => text), '' ].join(SEPARATOR) };
  }

  return element().text;
}

/**
 * Whether two snapshots without layout differ at most in an order that means nothing.
 *
 * @param {string} a
 * @param {string} b
 */
function isSameModel(a, b) {
  return a === b || a.length === b.length && inFixedOrder(a) === inFixedOrder(b);
}

module.exports = { isSameModel };
