'use strict';

const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Moddle } from '../host' */
/** @import { Draft } from './carry-out' */

/** BPMN's own properties that lead to an element's settings, or hold their text. */
const SETTINGS = [ 'extensionElements', 'values', 'conditionExpression', 'eventDefinitions', 'condition', 'loopCharacteristics', 'script', 'body' ];

/**
 * @param {Moddle} node
 * @returns {[ Record<string, any>, string ][]} Each text in its settings, as an object and a key.
 */
function textsIn(node) {
  const isSetting = (/** @type {string} */ key) => {
    const property = node.$descriptor.propertiesByName?.[key];

    return property ? !property.isReference && (property.ns.prefix !== 'bpmn' || SETTINGS.includes(key)) : !/^\$(?!body|children)/.test(key);
  };
  const attributes = Object.keys(node.$attrs ?? {}).filter(key => !key.startsWith('xmlns'));

  return [
    ...attributes.map(key => /** @type {[ object, string ]} */ ([ node.$attrs, key ])),
    ...Object.keys(node).filter(isSetting).flatMap(key => typeof node[key] === 'string'
      ? [ /** @type {[ object, string ]} */ ([ node, key ]) ]
      : [ node[key] ].flat().filter(child => child?.$descriptor).flatMap(textsIn))
  ];
}

/**
 * @param {Edits.RenameVariable} edit
 * @param {Draft} draft
 */
function renameVariable({ id, from, to }, { model, journal }) {
  if (![ from, to ].every(name => /^[\w-]+$/.test(name))) {
    throw invalidFix(`"${from}" or "${to}" is no plain name of a variable`);
  }

  const name = new RegExp(`(?<!\\w)${from}(?!\\w)`, 'g');
  const places = textsIn(model.get(id)).filter(([ holder, key ]) => String(holder[key]).match(name));

  if (!places.length) {
    throw invalidFix(`"${id}" does not name "${from}"`);
  }

  places.forEach(([ holder, key ]) => journal.assign(holder, { [key]: holder[key].replace(name, to) }));
}

module.exports = { renameVariable };
