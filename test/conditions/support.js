'use strict';

const NAMESPACES = [
  'xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"',
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
  'xmlns:camunda="http://camunda.org/schema/1.0/bpmn"',
  'xmlns:zeebe="http://camunda.org/schema/zeebe/1.0"'
].join(' ');

const escape = text => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const executable = (content, roots = '') =>
  `<definitions ${NAMESPACES} id="D">${roots}<process id="P" isExecutable="true">${content}</process></definitions>`;

const flow = (source, target, condition) => `<sequenceFlow id="${source}-${target}" sourceRef="${source}" targetRef="${target}">${
  condition === undefined ? '' : `<conditionExpression xsi:type="tFormalExpression">${escape(condition)}</conditionExpression>`
}</sequenceFlow>`;

module.exports = { executable, flow };
