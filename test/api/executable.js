'use strict';

// Small executable diagrams, for the tests of hazards and projects.

const TAGS = { start: 'startEvent', end: 'endEvent', xor: 'exclusiveGateway', and: 'parallelGateway' };
const PLATFORMS = { camunda7: 'Camunda Platform', camunda8: 'Camunda Cloud' };

/** Flows from paths such as `start>a>end b>end`. A node that no part declares is what its name says, or a task. */
function content(paths, parts) {
  const walks = paths.split(' ').filter(Boolean).map(path => path.split('>'));
  const implied = [ ...new Set(walks.flat()) ].filter(id => !parts.some(part => part.includes(` id="${id}"`)));

  return [
    ...implied.map(id => `<${TAGS[id.replace(/\d+$/, '')] ?? 'userTask'} id="${id}"/>`),
    ...parts,
    ...walks.flatMap(walk => walk.slice(1).map((to, index) => `<sequenceFlow id="${walk[index]}-${to}" sourceRef="${walk[index]}" targetRef="${to}"/>`))
  ].join('\n');
}

const errorDefinition = code => `<errorEventDefinition${code ? ` errorRef="error_${code}"` : ''}/>`;

const proc = (id, paths, ...parts) => `<process id="${id}" isExecutable="true">\n${content(paths, parts)}\n</process>`;
const sub = (id, paths, ...parts) => `<subProcess id="${id}">\n${content(paths, parts)}\n</subProcess>`;
const handler = (id, paths, ...parts) => sub(id, paths, ...parts).replace('>', ' triggeredByEvent="true">');
const call = (id, target, inside = '') => `<callActivity id="${id}" calledElement="${target}">${inside}</callActivity>`;
const errorEnd = (id, code) => `<endEvent id="${id}">${errorDefinition(code)}</endEvent>`;
const errorStart = (id, code) => `<startEvent id="${id}">${errorDefinition(code)}</startEvent>`;
const onError = (id, host, code) => `<boundaryEvent id="${id}" attachedToRef="${host}">${errorDefinition(code)}</boundaryEvent>`;
const triggered = (id, trigger) => `<startEvent id="${id}"><${trigger}EventDefinition/></startEvent>`;

function on(platform, ...processes) {
  const codes = new Set([ ...processes.join().matchAll(/errorRef="error_([^"]+)"/g) ].map(([ , code ]) => code));
  const body = platform === 'camunda7' ? processes.join('\n') : processes.join('\n')
    .replace(/ calledElement="([^"]*)">/g, '><extensionElements><zeebe:calledElement processId="$1"/></extensionElements>');

  return `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:zeebe="http://camunda.org/schema/zeebe/1.0"
  xmlns:modeler="http://camunda.org/schema/modeler/1.0" modeler:executionPlatform="${PLATFORMS[platform]}" id="D" targetNamespace="urn:test">
${body}
${[ ...codes ].map(code => `<error id="error_${code}" errorCode="${code}"/>`).join('\n')}
</definitions>\n`;
}

const c7 = (...processes) => on('camunda7', ...processes);
const c8 = (...processes) => on('camunda8', ...processes);

const plain = id => c8(proc(id, 'start>work>end'));
const caller = (id, target) => c8(proc(id, 'start>call>end', call('call', target)));
const catcher = (id, target, code) => c8(proc(id, 'start>call>end on>end2', call('call', target), onError('on', 'call', code)));
const thrower = (id, code) => c8(proc(id, 'start>fail', errorEnd('fail', code)));

/** Sound, with one hazard that needs no other file. */
const RECURSIVE = caller('again', 'again');

module.exports = { c7, c8, call, caller, catcher, errorEnd, errorStart, handler, onError, plain, proc, RECURSIVE, sub, thrower, triggered };
