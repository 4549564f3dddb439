'use strict';

// Ten slips that a modeller makes, to be planted in a sound diagram.

const { applyFix } = require('../../js/index.js');
const { moddle } = require('../harness/contestants.js');

/**
 * @typedef {Record<string, any>} Element of a moddle tree
 * @typedef {{ xml: string, elements: Element[], into: (node: Element) => Element[], outOf: (node: Element) => Element[] }} Diagram
 *
 * @typedef {object} Slip
 * @property {(element: Element, diagram: Diagram) => boolean} fits
 * @property {(element: Element, diagram: Diagram, variant: number) => string | Promise<string>} plant
 */

/** @type {(xml: string) => Promise<Diagram & { definitions: Element }>} */
async function parse(xml) {
  const { rootElement, elementsById } = await moddle.fromXML(xml);
  const elements = Object.values(elementsById).filter(element => element.$instanceOf?.('bpmn:BaseElement'));
  const flows = elements.filter(({ $type }) => $type === 'bpmn:SequenceFlow');

  return {
    xml,
    definitions: rootElement,
    elements,
    into: node => flows.filter(flow => flow.targetRef === node),
    outOf: node => flows.filter(flow => flow.sourceRef === node)
  };
}

/** @type {(diagram: Diagram, ...edits: import('../../js/edits').Edit[]) => string} */
const edited = ({ xml }, ...edits) => applyFix(xml, /** @type {any} */ ({ edits }));

/** @type {(to: any) => Slip['plant']} */
const retype = to => ({ id, $type }, diagram) => edited(diagram, { op: 'changeType', id, from: $type, to });

/** @type {Slip['plant']} */
const remove = ({ id }, diagram) => edited(diagram, { op: 'removeFlow', id });

/** @type {(type: string) => Slip['fits']} */
const joins = type => (node, { into, outOf }) => node.$type === type && into(node).length > 1 && outOf(node).length === 1;

/** @type {(type: string) => Slip['fits']} */
const splits = type => (node, { into, outOf }) => node.$type === type && into(node).length === 1 && outOf(node).length > 1;

/** @type {(event: Element, type: string) => Element | undefined} */
const definition = (event, type) => event.eventDefinitions?.find((/** @type {Element} */ { $type }) => $type === `bpmn:${type}EventDefinition`);

/** @type {(event: Element) => string | undefined} */
const linkName = event => definition(event, 'Link') && (definition(event, 'Link')?.name?.trim() || event.name?.trim());

/**
 * For the slips that no edit of a fix can make.
 *
 * @param {string} xml
 * @param {string} id
 * @param {(element: Element, definitions: Element) => void} change
 */
async function changed(xml, id, change) {
  const { definitions, elements } = await parse(xml);

  change(/** @type {Element} */ (elements.find(element => element.id === id)), definitions);

  return (await moddle.toXML(definitions)).xml;
}

/** @type {Slip['plant']} */
function removeJoin(join, diagram) {
  const [ onward ] = diagram.outOf(join);

  /** @type {import('../../js/edits').Edit[]} */
  const bypass = diagram.into(join).map(({ id }) => ({ op: 'reconnect', id, end: 'target', from: join.id, to: onward.targetRef.id }));

  return changed(edited(diagram, ...bypass, { op: 'removeFlow', id: onward.id }), join.id, (node, { diagrams = [] }) => {
    node.$parent.flowElements = node.$parent.flowElements.filter((/** @type {Element} */ other) => other !== node);

    for (const { plane } of diagrams) {
      plane.planeElement = plane.planeElement?.filter((/** @type {Element} */ shape) => shape.bpmnElement !== node);
    }
  });
}

/** @type {Slip['plant']} */
function mistype(event, diagram, variant) {
  const from = /** @type {string} */ (linkName(event));
  const at = from.length >> 1;
  const [ head, letter, next, tail ] = [ from.slice(0, at), from[at], from[at + 1] ?? '', from.slice(at + 2) ];
  const typos = [ head + next + tail, head + next + letter + tail, head + letter + letter + next + tail ].filter(typo => typo && typo !== from);

  return edited(diagram, { op: 'renameLink', id: event.id, from, to: typos[variant % typos.length] });
}

/** @type {Record<string, Slip>} */
const SLIPS = {
  'Parallel join made exclusive': { fits: joins('bpmn:ParallelGateway'), plant: retype('bpmn:ExclusiveGateway') },
  'Exclusive merge made parallel': { fits: joins('bpmn:ExclusiveGateway'), plant: retype('bpmn:ParallelGateway') },
  'Parallel join removed': { fits: joins('bpmn:ParallelGateway'), plant: removeJoin },
  'Sequence flow deleted': { fits: ({ $type }) => $type === 'bpmn:SequenceFlow', plant: remove },
  'Boundary event made non-interrupting': {
    fits: event => event.$type === 'bpmn:BoundaryEvent' && event.cancelActivity
      && [ 'Message', 'Timer', 'Conditional', 'Signal', 'Escalation' ].some(type => definition(event, type)),
    plant: ({ id }, { xml }) => changed(xml, id, event => event.set('cancelActivity', false))
  },
  'Message flow deleted': { fits: ({ $type }) => $type === 'bpmn:MessageFlow', plant: remove },
  'Event-based gateway made exclusive or parallel': {
    fits: (node, { outOf }) => node.$type === 'bpmn:EventBasedGateway' && outOf(node).length > 1,
    plant: (node, diagram, variant) => retype(variant % 2 ? 'bpmn:ExclusiveGateway' : 'bpmn:ParallelGateway')(node, diagram, variant)
  },
  'Exclusive split made parallel, its labels and conditions kept': { fits: splits('bpmn:ExclusiveGateway'), plant: retype('bpmn:ParallelGateway') },
  'Parallel split made exclusive, with no labels or conditions': {
    fits: (node, diagram) => splits('bpmn:ParallelGateway')(node, diagram)
      && [ node, ...diagram.outOf(node) ].every(element => !element.name?.trim() && !element.conditionExpression),
    plant: retype('bpmn:ExclusiveGateway')
  },
  'Link name mistyped': { fits: event => Boolean(linkName(event)), plant: mistype }
};

/**
 * What a diagram does, as text: its nodes, and the flows and links between them.
 *
 * @param {Diagram} diagram
 * @param {Set<string>} ids those that count. A node that a slip removed comes back under another id.
 */
function structure({ elements }, ids) {

  /** @type {(node?: Element) => string} */
  const name = node => node ? `${node.$type}#${ids.has(node.id) ? node.id : ''}` : '';
  const links = elements.filter(linkName);

  return elements.flatMap(element => {
    if (/^bpmn:(Sequence|Message)Flow$/.test(element.$type)) {
      return `${element.$type} ${name(element.sourceRef)} ${name(element.targetRef)}`;
    }

    const triggers = (element.eventDefinitions ?? []).map((/** @type {Element} */ { $type }) => $type);
    const partners = links.filter(other => linkName(other) === linkName(element)).map(name);

    return element.$instanceOf('bpmn:FlowNode') ? [ name(element), triggers, element.cancelActivity, name(element.attachedToRef), partners ].join(' ') : [];
  }).sort().join('\n');
}

module.exports = { SLIPS, parse, structure };
