'use strict';

const { childrenOf, is, ownProperties } = require('../diagram/tree.js');
const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Moddle } from '../host' */
/** @import { Draft } from './carry-out' */

const FLOWS = [ 'bpmn:SequenceFlow', 'bpmn:MessageFlow' ];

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
 * @param {Edits.ChangeType} edit
 * @param {Draft} draft
 */
function changeType({ id, from, to }, { model, drawing, journal }) {
  const old = model.get(id, from);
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
}

/**
 * @param {Moddle} node
 * @param {Draft['model']} model
 */
function collaborationOf(node, model) {
  let owner = node;

  while (is(owner.$parent, 'bpmn:FlowElementsContainer')) {
    owner = owner.$parent;
  }

  return model.all('bpmn:Participant').find(pool => pool === owner || pool.processRef === owner)?.$parent;
}

/**
 * @param {Edits.AddFlow} edit
 * @param {Draft} draft
 */
function addFlow({ id, type, name, source, target, waypoints }, { model, drawing }) {
  const isMessage = type === 'bpmn:MessageFlow';
  const [ sourceRef, targetRef ] = [ source, target ].map(end => isMessage ? model.get(end) : model.get(end, 'bpmn:FlowNode'));
  const flow = model.create(type, { id, name, sourceRef, targetRef });

  if (isMessage) {
    const collaboration = collaborationOf(sourceRef, model) ?? collaborationOf(targetRef, model);

    if (!collaboration) {
      throw invalidFix(`"${source}" and "${target}" are in no pool`);
    }

    model.add(collaboration, 'messageFlows', flow);
  } else {
    model.add(sourceRef.$parent, 'flowElements', flow);
    model.listFlow(sourceRef, 'outgoing', flow);
    model.listFlow(targetRef, 'incoming', flow);
  }

  if (waypoints) {
    drawing.addEdge(flow, waypoints);
  }
}

/**
 * @param {Edits.Reconnect} edit
 * @param {Draft} draft
 */
function reconnect({ id, end, from, to }, { model, drawing, journal }) {
  const flow = model.get(id, ...FLOWS);
  const isSequence = is(flow, 'bpmn:SequenceFlow');
  const [ old, node ] = [ flow.get(`${end}Ref`), isSequence ? model.get(to, 'bpmn:FlowNode') : model.get(to) ];

  if ((old?.id ?? null) !== from) {
    throw invalidFix(`the ${end} of "${id}" has changed`);
  }

  journal.set(flow, `${end}Ref`, node);

  if (isSequence) {
    const list = end === 'source' ? 'outgoing' : 'incoming';

    model.all('bpmn:FlowNode').forEach(other => journal.remove(other, list, flow));
    model.listFlow(node, list, flow);

    if (flow.$parent !== node.$parent) {
      model.detach(flow);
      model.add(node.$parent, 'flowElements', flow);
    }

    if (end === 'source' && old?.default === flow) {
      journal.set(old, 'default', undefined);

      if (node.$descriptor.propertiesByName.default) {
        journal.set(node, 'default', flow);
      }
    }
  }

  const edge = drawing.di(id);

  if (edge?.[`${end}Element`]) {
    journal.set(edge, `${end}Element`, drawing.di(to));
  }

  drawing.connect(flow);
}

/**
 * @param {Edits.RemoveFlow} edit
 * @param {Draft} draft
 */
function removeFlow({ id }, { model, drawing }) {
  const flow = model.get(id, ...FLOWS);
  const associations = model.all('bpmn:Association').filter(({ sourceRef, targetRef }) => sourceRef === flow || targetRef === flow);

  for (const node of [ ...associations, flow ]) {
    drawing.remove(node);
    model.detach(node);
    model.redirect(node, undefined);
  }
}

/**
 * @param {Edits.RemoveCondition} edit
 * @param {Draft} draft
 */
function removeCondition({ id }, { model, drawing, journal }) {
  journal.set(model.get(id, 'bpmn:SequenceFlow'), 'conditionExpression', undefined);
  drawing.update(drawing.element(id));
}

/**
 * @param {Edits.RemoveDefault} edit
 * @param {Draft} draft
 */
function removeDefault({ id }, { model, drawing, journal }) {
  const node = model.get(id, 'bpmn:FlowNode');

  if (node.default) {
    drawing.update(drawing.element(node.default.id));
    journal.set(node, 'default', undefined);
  }
}

/**
 * @param {Edits.MakeInterrupting} edit
 * @param {Draft} draft
 */
function makeInterrupting({ id }, { model, drawing, journal }) {
  journal.set(model.get(id, 'bpmn:BoundaryEvent'), 'cancelActivity', undefined);
  drawing.update(drawing.element(id));
}

module.exports = { addFlow, addNode, changeType, makeInterrupting, reconnect, removeCondition, removeDefault, removeFlow };
