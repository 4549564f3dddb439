'use strict';

const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Moddle } from '../host' */
/** @import { Draft } from './carry-out' */

/**
 * @param {Edits.Enclose} edit
 * @param {Draft} draft
 */
function enclose({ id, ids, bounds }, { model, drawing, journal }) {
  const first = model.get(ids[0], 'bpmn:FlowNode');
  const scope = first.$parent;
  const members = new Set(ids.map(member => model.get(member, 'bpmn:FlowNode', 'bpmn:SequenceFlow')));
  const stranger = [ ...members ].find(member => member.$parent !== scope);

  if (stranger) {
    throw invalidFix(`"${stranger.id}" and "${first.id}" are not in one scope`);
  }

  const subprocess = model.create('bpmn:SubProcess', { id });

  model.add(scope, 'flowElements', subprocess);

  // An engine goes by the order of the flows, so it is kept.
  for (const member of scope.flowElements.filter((/** @type {Moddle} */ element) => members.has(element))) {
    model.detach(member);
    model.add(subprocess, 'flowElements', member);
  }

  for (const lane of model.all('bpmn:Lane')) {
    if (lane.get('flowNodeRef').includes(first)) {
      journal.insert(lane, 'flowNodeRef', subprocess, lane.flowNodeRef.indexOf(first));
      journal.insert(subprocess, 'lanes', lane);
    }

    for (const member of lane.flowNodeRef.filter((/** @type {Moddle} */ node) => members.has(node))) {
      journal.remove(lane, 'flowNodeRef', member);
      journal.remove(member, 'lanes', lane);
    }
  }

  if (bounds) {
    drawing.enclose(subprocess, bounds);
  }
}

module.exports = { enclose };
