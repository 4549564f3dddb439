'use strict';

const { layoutXml } = require('./layout.js');

const LAYOUT_NAMESPACES = ' xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI"' +
  ' xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI"';

/** @type {(tag: string, flow: import('./graph.js').Flow) => string} */
const flowXml = (tag, { id, source, target }) => `<${tag} id="${id}" sourceRef="${source.id}" targetRef="${target.id}"></${tag}>`;

/** @type {(node: import('./graph.js').Node) => string} */
function nodeXml({ tag, id, event, host, inside }) {
  const content = inside ? `\n${scopeXml(inside)}\n` : event ? `<${event}EventDefinition/>` : '';

  return `<${tag} id="${id}"${host ? ` attachedToRef="${host.id}"` : ''}>${content}</${tag}>`;
}

/** @type {(scope: import('./graph.js').Scope) => string} */
const scopeXml = ({ nodes, flows }) => [ ...nodes.map(nodeXml), ...flows.map(flow => flowXml('sequenceFlow', flow)) ].join('\n');

/**
 * @param {import('./graph.js').Model} model
 * @param {boolean} layout
 * @returns {string}
 */
function toXml(model, layout) {
  const { processes, messages } = model;
  const collaboration = [
    '<collaboration id="Collaboration">',
    ...processes.map((_, index) => `<participant id="Pool${index}" processRef="Process${index}"/>`),
    ...messages.map(flow => flowXml('messageFlow', flow)),
    '</collaboration>'
  ];

  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"${layout ? LAYOUT_NAMESPACES : ''} id="Definitions" targetNamespace="urn:bench">`,
    ...processes.length > 1 ? collaboration : [],
    ...processes.map((process, index) => `<process id="Process${index}">\n${scopeXml(process)}\n</process>`),
    ...layout ? layoutXml(model) : [],
    '</definitions>\n'
  ].join('\n');
}

module.exports = { toXml };
