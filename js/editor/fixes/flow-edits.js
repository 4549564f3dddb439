'use strict';

const { is } = require('../diagram/tree.js');
const { invalidFix } = require('./model.js');

/** @import * as Edits from '../../edits' */
/** @import { Moddle } from '../host' */
/** @import { Draft } from './carry-out' */

const FLOWS = [ 'bpmn:SequenceFlow', 'bpmn:MessageFlow' ];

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
 * @param {Edits.SetDefault} edit
 * @param {Draft} draft
 */
function setDefault({ id, flow: flowId }, draft) {
  const node = draft.model.get(id, 'bpmn:Activity', 'bpmn:ExclusiveGateway', 'bpmn:InclusiveGateway', 'bpmn:ComplexGateway');
  const flow = draft.model.get(flowId, 'bpmn:SequenceFlow');

  if (flow.sourceRef !== node) {
    throw invalidFix(`"${flowId}" does not leave "${id}"`);
  }

  removeDefault({ op: 'removeDefault', id }, draft);
  draft.journal.set(node, 'default', flow);
  draft.drawing.update(draft.drawing.element(flowId));
}

/**
 * @param {Edits.MoveFlowBefore} edit
 * @param {Draft} draft
 */
function moveFlowBefore({ id, before }, { model, drawing, journal }) {
  const [ flow, other ] = [ id, before ].map(flowId => model.get(flowId, 'bpmn:SequenceFlow'));
  const source = flow.sourceRef;

  if (!source || flow === other || source !== other.sourceRef) {
    throw invalidFix(`"${id}" and "${before}" are not two flows out of one node`);
  }

  model.detach(flow);
  model.add(other.$parent, 'flowElements', flow, other.$parent.flowElements.indexOf(other));

  if (source.get('outgoing').includes(other) && journal.remove(source, 'outgoing', flow) >= 0) {
    journal.insert(source, 'outgoing', flow, source.outgoing.indexOf(other));
  }

  drawing.update(drawing.element(source.id));
}

module.exports = { addFlow, moveFlowBefore, reconnect, removeCondition, removeDefault, removeFlow, setDefault };
