'use strict';

const { Drawing } = require('./drawing.js');
const { Journal } = require('./journal.js');
const { Model, invalidFix } = require('./model.js');

/** @import { Edit } from '../../edits' */
/** @import { Injector } from '../host' */
/** @typedef {{ model: Model, drawing: Drawing, journal: Journal }} Draft */

/** @type {{ [Op in Edit['op']]: (edit: any, draft: Draft) => void }} */
const OPERATIONS = {
  ...require('./node-edits.js'), ...require('./flow-edits.js'), ...require('./enclose.js'), ...require('./layout-edits.js'),
  ...require('./variable-edits.js')
};

/**
 * Tries a fix's edits and takes them back, so that a command can replay them and cannot fail halfway.
 *
 * The edits change the model and the canvas directly. `modeling` would set off behaviours that lay flows
 * out, resize pools and copy properties, and the result would differ from `applyFix` on the file.
 *
 * @param {Edit[]} edits
 * @param {Injector} injector
 */
function rehearse(edits, injector) {
  const journal = new Journal();
  const model = new Model(injector.get('bpmnjs').getDefinitions(), journal);
  const drawing = new Drawing(model, journal, injector);

  try {
    for (const edit of edits) {
      if (!Object.hasOwn(OPERATIONS, edit.op)) {
        throw invalidFix(`"${edit.op}" is no known operation`);
      }

      OPERATIONS[edit.op](edit, { model, drawing, journal });
    }
  } finally {
    journal.undo();
  }

  return { journal, changed: [ ...drawing.changed ] };
}

module.exports = { rehearse };
