'use strict';

const { oneLine } = require('./printable.js');

/**
 * @typedef {{ line?: number, column?: number, label?: string | null, type?: string }} Place
 * @typedef {Record<string, Place>} Elements what `locate` returns
 * @typedef {{ id: string, takes: string[], gives: string[] }} Step
 */

/**
 * @param {Elements} elements
 * @param {string} id
 * @returns {Place}
 */
function placeOf(elements, id) {
  return Object.hasOwn(elements, id) ? elements[id] : {};
}

/**
 * The quoted label of an element or, where it has none, its type and id.
 *
 * @param {Elements} elements
 * @param {string} id
 * @returns {string}
 */
function nameOf(elements, id) {
  const { label, type = '' } = placeOf(elements, id);
  const text = oneLine(label ?? '');
  const words = type.replace(/^.*:/, '').replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();

  return text ? `"${text}"` : oneLine(`${words} ${id}`);
}

/**
 * A trace as a modeller would tell it: who acts, and which labelled flow a choice takes.
 *
 * @param {Step[]} trace
 * @param {Elements} elements
 * @returns {{ id: string, text: string }[]}
 */
function narrate(trace, elements) {

  /** @type {{ id: string, text: string }[]} */
  const told = [];

  trace.forEach(({ id, takes, gives }, index) => {
    const leaves = takes.includes(id);

    // Entering an activity and leaving it at once reads as one step.
    if (leaves && trace[index - 1]?.id === id) {
      return;
    }

    const answers = gives
      .map(given => placeOf(elements, given))
      .filter(({ type = '' }) => /sequenceFlow$/i.test(type))
      .map(({ label }) => oneLine(label ?? ''))
      .filter(Boolean);

    told.push({ id, text: `${nameOf(elements, id)}${leaves ? ' ends' : ''}${answers.length ? ` [${answers.join(', ')}]` : ''}` });
  });

  return told;
}

module.exports = { nameOf, narrate, placeOf };
