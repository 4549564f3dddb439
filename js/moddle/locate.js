'use strict';

const { NONE } = require('./fields.js');

/**
 * The labels and types that messages name elements by. A tree has no positions.
 *
 * @param {import('./fields.js').ModdleElement} definitions
 * @returns {import('../format/elements.js').Elements}
 */
function locateInTree(definitions) {
  const elements = [ definitions ];

  for (const { rootElements, participants, messageFlows, flowElements } of elements) {
    for (const list of [ rootElements, participants, messageFlows, flowElements ]) {
      for (const child of list ?? NONE) {
        elements.push(child);
      }
    }
  }

  return Object.fromEntries(elements.map(({ id, name, $type }) => [ id, { label: name, type: $type } ]));
}

module.exports = { locateInTree };
