'use strict';

// The cases in fixtures/field are model-labelled. A case is a file, or a folder that is one project.

const assert = require('node:assert/strict');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { applyFix, check, checkProject, fix } = require('..');
const { c7, call, errorEnd, handler, onError, proc, sub, triggered } = require('./api/executable.js');
const { parse } = require('./api/support.js');

const FIELD = join(__dirname, 'fixtures/field');
const read = (...path) => readFileSync(join(FIELD, ...path), 'utf8');

function filesOf(folder, name) {
  const names = existsSync(join(FIELD, folder, name)) ? readdirSync(join(FIELD, folder, name)).map(file => join(name, file)) : [ `${name}.bpmn` ];

  return Object.fromEntries(names.map(file => [ file, read(folder, file) ]));
}

const problemsOf = report => [ ...report.findings, ...report.hazards, ...report.undecided, ...report.undecidedHazards ]
  .map(problem => ({ ...problem, rule: problem.rule ?? problem.property }));
const reportsOn = (files, options) => Object.values(checkProject(files, options).files).flatMap(problemsOf);
const fits = ({ rule, on }, found) => [ rule ].flat().includes(found.rule) &&
  (!on || [ found.id, ...found.rule === 'no-dead-activities' ? found.related : [] ].some(id => on.includes(id)));

for (const folder of readdirSync(FIELD)) {
  for (const [ name, { reports, may = [], options } ] of Object.entries(JSON.parse(read(folder, 'expected.json')))) {
    test(`${folder}: ${name}`, async () => {
      const files = filesOf(folder, name);
      const found = files[`${name}.bpmn`] ? problemsOf(check(files[`${name}.bpmn`], options)) : reportsOn(files, options);

      assert.deepEqual(reports.filter(entry => !entry.optional && !found.some(problem => fits(entry, problem))), []);
      assert.deepEqual(found.filter(problem => !may.includes(problem.rule) && !reports.some(entry => fits(entry, problem))), []);

      for (const xml of Object.values(files)) {
        assert.deepEqual(check((await parse(xml)).rootElement, options), check(xml, options));
      }
    });
  }
}

const when = (from, to, code) => `<sequenceFlow id="${from}-${to}" sourceRef="${from}" targetRef="${to}"><conditionExpression>\${${code}}</conditionExpression></sequenceFlow>`;
const SIGNAL_EVENTS = [ 'Throw', 'Catch' ].map(type => `<intermediate${type}Event id="${type}"><signalEventDefinition signalRef="S"/></intermediate${type}Event>`);
const withSignal = xml => xml.replace('</definitions>', '<signal id="S" name="S"/>$&');

const FORKS = {
  'Operaton': [ 'http://operaton.org/schema/1.0/bpmn', 'http://operaton.org/schema/modeler/1.0' ],
  'Fluxnova': [ 'http://fluxnova.finos.org/schema/1.0/bpmn', 'http://fluxnova.finos.org/schema/modeler/1.0' ],
  'CIB seven': [ 'http://camunda.org/schema/1.0/bpmn', 'http://camunda.org/schema/modeler/1.0' ]
};

for (const [ fork, [ settings, modeler ] ] of Object.entries(FORKS)) {
  test(`each Camunda 7 case gives the same reports on ${fork}, under that name`, async () => {
    for (const xml of readdirSync(join(FIELD, 'engine')).filter(file => file.endsWith('.bpmn')).map(file => read('engine', file))) {
      const moved = xml.replace('http://camunda.org/schema/1.0/bpmn', settings).replace('http://camunda.org/schema/modeler/1.0', modeler)
        .replace('"Camunda Platform"', `"${fork}"`);
      const expected = JSON.parse(JSON.stringify(check(xml)).replaceAll('Camunda 7', fork));

      assert.deepEqual(check(moved), expected);
      assert.deepEqual(check((await parse(moved)).rootElement), expected);
    }
  });
}

test('the prefix camunda on Activiti\'s namespace is Camunda 7', async () => {
  const xml = read('engine', 'async-after-split.bpmn').replace('http://camunda.org/schema/1.0/bpmn', 'http://activiti.org/bpmn')
    .replace(/ modeler:executionPlatform\w*="[^"]*"/g, '');

  const { BpmnModdle } = await import('bpmn-moddle');
  const withExtension = await new BpmnModdle({ camunda: require('camunda-bpmn-moddle/resources/camunda.json') }).fromXML(xml);

  for (const { platform, hazards } of [ xml, (await parse(xml)).rootElement, withExtension.rootElement ].map(input => check(input))) {
    assert.deepEqual([ platform, hazards.map(({ kind }) => kind) ], [ 'camunda7', [ 'awaited-job' ] ]);
  }
});

test('on Activiti, only a hang of both Camunda 7 and Flowable is reported', () => {
  const hangs = name => [ 'camunda7', 'flowable', 'activiti' ].map(platform => check(read('platforms', name), { platform }).hazards.length);

  assert.deepEqual(hangs('flowable-inclusive-join-wakes.bpmn'), [ 1, 0, 0 ]);
  assert.deepEqual(hangs('flowable-inclusive-block-in-loop.bpmn'), [ 1, 1, 1 ]);
});

test('on Flowable, the job after a split is one for all its flows', () => {
  const xml = read('engine', 'signal-thrown-first.bpmn').replace('id="And"', '$& camunda:asyncAfter="true"')
    .replace(/(<sequenceFlow [^>]*targetRef="Throw"[^>]*>)([^]*)(<\/process>)/, '$2$1$3');

  assert.deepEqual([ 'camunda7', 'flowable' ].map(platform => check(xml, { platform }).hazards.map(({ kind }) => kind)), [ [ 'lost-signal' ], [] ]);
});

test('an executable process gets no unsafe fix unasked, whatever its engine', () => {
  const parked = c7(proc('p', 'start>xor>a>end xor>b>end parked>end'));
  const applied = (xml, options) => fix(xml, { platform: 'none', ...options }).applied.length;

  assert.deepEqual([ applied(parked), applied(parked, { unsafeFixes: true }), applied(parked.replace(' isExecutable="true"', '')) ], [ 0, 1, 1 ]);
});

test('a loop by an error event, or by a conditional event on an external task, can run away', () => {
  const kinds = xml => check(xml).hazards.map(({ kind }) => kind);
  const external = read('engine', 'conditional-boundary-loops-back.bpmn').replace(/<userTask id="UserA"[^>]*\/>/, '<serviceTask id="UserA" camunda:type="external"/>');
  const byError = inside => c7(proc('p', 'start>xor>sub>end on>xor',
    `<subProcess id="sub"><startEvent id="s"/><exclusiveGateway id="x" default="ok"/><endEvent id="e"/>${inside}
      <endEvent id="fail"><errorEventDefinition errorRef="error_E"/></endEvent>
      <sequenceFlow id="in" sourceRef="s" targetRef="step"/><sequenceFlow id="next" sourceRef="step" targetRef="x"/>
      <sequenceFlow id="ok" sourceRef="x" targetRef="e"/>
      <sequenceFlow id="bad" sourceRef="x" targetRef="fail"><conditionExpression>\${bad}</conditionExpression></sequenceFlow></subProcess>`,
    '<boundaryEvent id="on" attachedToRef="sub"><errorEventDefinition errorRef="error_E"/></boundaryEvent>'));

  assert.match(external, /type="external"/);
  assert.deepEqual(kinds(external), [ 'repeating-event' ]);
  assert.deepEqual([ kinds(byError('<task id="step"/>')), kinds(byError('<userTask id="step"/>')) ], [ [ 'unchanging-exit' ], [] ]);
});

test('a signal that the engine cannot miss is no finding after an asynchronous call, or before a deadlock', () => {
  const xml = read('engine', 'signal-catcher-one-step-away.bpmn');
  const kinds = text => check(text).findings.map(({ kind }) => kind);
  const afterCall = settings => xml.replace('<userTask id="UserA"', `<callActivity id="UserA" calledElement="other" ${settings}`);
  const beforeDeadlock = xml.replace('<endEvent id="End"/>', `<exclusiveGateway id="End"/><parallelGateway id="Late"/>
    <sequenceFlow id="one" sourceRef="End" targetRef="Late"/><sequenceFlow id="other" sourceRef="End" targetRef="Late"/>`);

  assert.deepEqual([ kinds(afterCall('')), kinds(afterCall('camunda:asyncBefore="true"')) ], [ [ 'missed-signal' ], [] ]);
  assert.deepEqual(kinds(beforeDeadlock), [ 'blocked-join' ]);
});

test('a signal is lost in a loop too, and under an error event that no code can raise', () => {
  const kinds = (...parts) => check(withSignal(c7(proc('p', ...parts)))).hazards.map(({ kind }) => kind);
  const block = 'and>Throw>and2 and>Catch>and2';

  assert.deepEqual(kinds(`start>xor>${block}>review>xor2>xor xor2>end`, ...SIGNAL_EVENTS), [ 'lost-signal' ]);
  assert.deepEqual(kinds('start>sub>end on>end2', sub('sub', `start2>${block}>end3`, ...SIGNAL_EVENTS), onError('on', 'sub', 'E')), [ 'lost-signal' ]);
});

test('an engine does not run a branch that the flow into its subprocess has ruled out', () => {
  const receivers = [ 'one', 'other' ].map(id => `<receiveTask id="${id}" messageRef="M"/>`);
  const rules = before => check(c7(proc('p', 'start>xor sub>end', when('xor', 'sub', 'a'), when('xor', 'end', '!a'),
    sub('sub', `start2>${before}xor2 and>one>and2>end2 and>other>and2`, ...receivers, when('xor2', 'and', '!a'), when('xor2', 'end2', 'a'))))
    .replace('</definitions>', '<message id="M" name="M"/>$&')).hazards.map(({ rule }) => rule);

  assert.deepEqual([ rules(''), rules('edit>') ], [ [ 'no-dead-branches' ], [ 'no-message-races' ] ]);
});

test('a signal that one process throws as it starts can come before another has started', () => {
  const xml = withSignal(c7(proc('p', 'start>step>Catch>end', '<task id="step"/>', SIGNAL_EVENTS[1]), proc('q', 'start2>Throw>end2', SIGNAL_EVENTS[0])));

  for (const reduce of [ true, false ]) {
    assert.deepEqual(check(xml, { reduce }).findings.map(({ kind }) => kind), [ 'missed-signal' ]);
  }
});

test('a split that can find no flow is no way out of a loop', () => {
  const xml = c7(proc('p', 'start>xor xor2>xor3 one>xor2 other>xor3',
    when('xor', 'xor2', 'a'), when('xor', 'end', '!a'), '<endEvent id="end"/>', when('xor3', 'one', 'a'), when('xor3', 'other', 'b')));

  assert.deepEqual(check(xml).findings.map(({ kind }) => kind), [ 'endless-loop' ]);
});

test('a call that is made again at once runs away, unless something waits or writes', () => {
  const reports = (back, before, code = 'E') => reportsOn({
    main: c7(proc('main', `start>xor>call>end on>${back}xor`, call('call', 'child'), onError('on', 'call', code))),
    child: c7(proc('child', `start>${before}fail`, errorEnd('fail', 'E')))
  }).filter(({ rule }) => rule === 'no-runaway-loops').map(({ kind, id, related, elsewhere }) => [ kind, id, related, elsewhere ]);

  assert.deepEqual(reports('', ''), [ [ 'repeating-call', 'call', [ 'on' ], [ { file: 'child', id: 'fail' } ] ] ]);
  assert.deepEqual([ reports('wait>', ''), reports('', 'wait>'), reports('', '', 'Other') ], [ [], [], [] ]);
});

test('on Flowable, a listening event subprocess blocks a multi-instance, and a job after a gateway fails', () => {
  const kinds = (platform, ...parts) => check(c7(proc('p', 'start>x>end', ...parts)).replace('<definitions', '$& xmlns:flowable="http://flowable.org/bpmn"'), { platform })
    .hazards.map(({ kind, id }) => `${kind} ${id}`);
  const each = trigger => sub('x', 'start2>work>end2', '<multiInstanceLoopCharacteristics/>', handler('h', 'go>end3', triggered('go', trigger)));
  const gateway = (type, id) => `<${type}Gateway id="${id}" flowable:asyncLeave="true"/>`;

  assert.deepEqual([ kinds('flowable', each('timer')), kinds('flowable', each('error')), kinds('activiti', each('timer')) ], [ [ 'blocked-instance x' ], [], [] ]);
  assert.deepEqual([ kinds('flowable', gateway('inclusive', 'x')), kinds('flowable', gateway('exclusive', 'x')) ], [ [ 'doubled-job x' ], [] ]);
  assert.deepEqual(kinds('flowable', sub('x', 'start2>g>end2', gateway('exclusive', 'g'))), [ 'failing-job g' ]);
});

test('parallel branches lose a shared value only if one reads it back after a wait', () => {
  const set = (id, value) => `<serviceTask id="${id}" camunda:expression="\${${value}}" camunda:resultVariable="note"/>`;
  const kinds = between => check(c7(proc('p', `start>and>a>${between}use>and2>end and>b>and2`, set('a', 'x'), set('b', 'y'),
    '<serviceTask id="use" camunda:expression="${mail.send(note)}"/>')).replace('<definitions', '$& xmlns:camunda="http://camunda.org/schema/1.0/bpmn"'))
    .hazards.map(({ kind, id, related }) => [ kind, id, related ]);

  assert.deepEqual([ kinds('wait>'), kinds('') ], [ [ [ 'shared-by-branches', 'a', [ 'b' ] ] ], [] ]);
});

test('the fix of a misspelt name changes that use alone, and is unsafe', () => {
  const xml = read('variables', 'name-misspelt-once.bpmn');
  const [ correction ] = check(xml).hazards[0].fixes;

  assert.equal(correction.safety, 'unsafe');
  assert.equal(applyFix(xml, correction), xml.replace('customerKown', 'customerKnown'));
  assert.throws(() => applyFix(applyFix(xml, correction), correction), { code: 'INVALID_FIX' });
});

test('names that are meant to differ are left alone', () => {
  const isReported = ([ usual, once ]) => check(read('variables', 'name-misspelt-once.bpmn').replaceAll('customerKnown', usual).replace('customerKown', once)).hazards.length > 0;
  const slips = [ [ 'tenantId', 'tenandId' ], [ 'request_id', 'request_d' ], [ 'isOk', 'isOK' ], [ 'received', 'recieved' ] ];
  const meant = [ [ 'vnfName', 'pnfName' ], [ 'address1', 'address2' ], [ 'itemsList', 'itemList' ], [ 'amount', 'amont' ], [ 'sendHTTPS', 'sendHTTP' ] ];

  assert.deepEqual([ slips.filter(isReported), meant.filter(isReported) ], [ slips, [] ]);
});
