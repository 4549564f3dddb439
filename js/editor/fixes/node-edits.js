'use strict';

const { childrenOf, is, nameOf, ownProperties } = require('../diagram/tree.js');
const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Moddle } from '../host' */
/** @import { Draft } from './carry-out' */

/**
 * @param {Edits.AddNode} edit
 * @param {Draft} draft
 */
function addNode({ id, type, name, eventDefinition, beside: besideId, bounds }, { model, drawing, journal }) {
  const beside = model.get(besideId, 'bpmn:FlowNode');
  const node = model.create(type, { id, name });

  model.add(beside.$parent, 'flowElements', node);

  if (eventDefinition) {
    node.get('eventDefinitions').push(model.create(eventDefinition, {}, node));
  }

  for (const lane of model.all('bpmn:Lane').filter(lane => lane.get('flowNodeRef').includes(beside))) {
    journal.insert(lane, 'flowNodeRef', node);
    journal.insert(node, 'lanes', lane);
  }

  if (bounds) {
    drawing.addShape(node, beside, bounds);
  }
}

/**
 * A moddle node cannot change its type, so a new one takes over all that the old one held.
 *
 * @param {Moddle} old
 * @param {string} to
 * @param {Draft} draft
 */
function replace(old, to, { model, drawing, journal }) {
  const { id } = old;
  const node = model.create(to);

  for (const { name, ns, isMany } of ownProperties(old)) {
    if (node.$descriptor.propertiesByName[ns.name]) {
      node.set(ns.name, isMany ? [ ...old[name] ] : old[name]);
    }
  }

  Object.assign(node.$attrs, old.$attrs);
  childrenOf(node).forEach(child => journal.assign(child, { $parent: node }));

  const { list, index } = model.detach(old);
  const [ element, di ] = [ drawing.element(id), drawing.di(id) ];

  model.add(old.$parent, list, node, index);
  model.redirect(old, node);

  if (di) {
    journal.set(di, 'isMarkerVisible', to === 'bpmn:ExclusiveGateway' || undefined);
  }

  drawing.update(element, { businessObject: node, type: to });
  drawing.update(element?.label, { businessObject: node });

  // The marks at a flow's start depend on the type of its source.
  element?.outgoing.forEach(flow => drawing.update(flow));

  return node;
}

/**
 * @param {Edits.ChangeType} edit
 * @param {Draft} draft
 */
function changeType({ id, from, to }, draft) {
  replace(draft.model.get(id, from), to, draft);
}

/**
 * @param {Edits.SetCalledElement} edit
 * @param {Draft} draft
 */
function setCalledElement({ id, from, to }, { model, drawing, journal }) {
  const call = model.get(id, 'bpmn:CallActivity');

  // An editor without the Camunda 8 extension keeps the setting under the name that it has in the file.
  const settings = (call.extensionElements?.values ?? []).filter((/** @type {Moddle} */ { $type }) => /(^|:)calledElement$/i.test($type));
  const places = [ ...settings.map((/** @type {Moddle} */ setting) => [ setting, 'processId' ]), [ call, 'calledElement' ] ]
    .filter(([ node, name ]) => node[name]?.trim() === from.trim());

  if (!places.length) {
    throw invalidFix(`"${id}" does not call "${from}"`);
  }

  places.forEach(([ node, name ]) => journal.assign(node, { [name]: to }));
  drawing.update(drawing.element(id));
}

/**
 * @param {Edits.MakeInterrupting} edit
 * @param {Draft} draft
 */
function makeInterrupting({ id }, { model, drawing, journal }) {
  journal.set(model.get(id, 'bpmn:BoundaryEvent'), 'cancelActivity', undefined);
  drawing.update(drawing.element(id));
}

/**
 * @param {Edits.MakeTerminating} edit
 * @param {Draft} draft
 */
function makeTerminating({ id }, { model, drawing, journal }) {
  const event = model.get(id, 'bpmn:EndEvent');

  if (event.eventDefinitions?.length || event.eventDefinitionRef?.length) {
    throw invalidFix(`"${id}" is no plain end event`);
  }

  journal.insert(event, 'eventDefinitions', model.create('bpmn:TerminateEventDefinition', {}, event));
  drawing.update(drawing.element(id));
}

/**
 * @param {Edits.AttachEvent} edit
 * @param {Draft} draft
 */
function attachEvent({ id, host: hostId }, draft) {
  const { model, drawing, journal } = draft;
  const old = model.get(id, 'bpmn:IntermediateCatchEvent', 'bpmn:BoundaryEvent');
  const host = model.get(hostId, 'bpmn:Activity');

  if (old.$parent !== host.$parent) {
    throw invalidFix(`"${id}" and "${hostId}" are not in one scope`);
  }

  if (old.attachedToRef) {
    throw invalidFix(`"${id}" is already attached`);
  }

  const event = is(old, 'bpmn:BoundaryEvent') ? old : replace(old, 'bpmn:BoundaryEvent', draft);

  journal.set(event, 'attachedToRef', host);
  drawing.attach(event, model.all('bpmn:SequenceFlow').filter(flow => flow.sourceRef === event));
}

/**
 * @param {Edits.RenameLink} edit
 * @param {Draft} draft
 */
function renameLink({ id, from, to }, { model, drawing, journal }) {
  const event = model.get(id, 'bpmn:Event');
  const link = event.eventDefinitions?.find((/** @type {Moddle} */ definition) => is(definition, 'bpmn:LinkEventDefinition'));
  const named = [ link, event ].filter(node => node?.name !== undefined && nameOf(node) === from.replace(/\s+/g, ' ').trim());

  if (!link || !named.length) {
    throw invalidFix(`"${id}" is no link named "${from}"`);
  }

  named.forEach(node => journal.set(node, 'name', to));
  drawing.update(drawing.element(id));
  drawing.update(drawing.element(id)?.label);
}

module.exports = { addNode, attachEvent, changeType, makeInterrupting, makeTerminating, renameLink, setCalledElement };
