'use strict';

const assert = require('node:assert/strict');
const { readFileSync, readdirSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { check } = require('../..');
const { sharedCheck } = require('../../js/shared-check.js');
const { DEADLOCK, SOUND, blamed, definitions, flows, parse, root } = require('./support.js');

async function assertSameReport(xml, name) {
  const { rootElement, warnings } = await parse(xml);

  assert.deepEqual(warnings, [], name);
  assert.deepEqual(check(rootElement), check(xml), name);
}

test('a tree gives the report of its file, fixes and their geometry included', async () => {
  const files = [ 'examples', 'test/fixtures/fixes' ].flatMap(folder => readdirSync(join(root, folder))
    .filter(name => name.endsWith('.bpmn')).map(name => join(root, folder, name)));

  assert.ok(files.length > 20);

  for (const file of files) {
    await assertSameReport(readFileSync(file, 'utf8'), file);
  }
});

test('shared definitions, documentation and elements with no id come through a tree', async () => {
  const xml = definitions(`<process id="P">
    <startEvent id="S"/><endEvent id="E"><eventDefinitionRef>Stop</eventDefinitionRef></endEvent>
    <task id="A"/><task id="B"/><task name="No id"/>
    <task id="Parked"><documentation>Later.&#10;soundness-ignore</documentation></task>
    ${flows('S>A S>B A>E B>E')}</process><terminateEventDefinition id="Stop"/>`);

  assert.deepEqual(blamed(check(xml)), [ 'no-dead-activities node#5' ]);
  await assertSameReport(xml);
});

test('a label that looks like the format of the flat copy does no harm', async () => {
  const { rootElement, elementsById } = await parse(DEADLOCK);

  elementsById.A.name = '@default\0\0';
  assert.deepEqual(blamed(check(rootElement)), [ 'option-to-complete Join' ]);
});

test('checking leaves the tree as it was', async () => {
  const { rootElement, elementsById } = await parse(DEADLOCK);
  const shape = () => Object.values(elementsById).map(element => Object.getOwnPropertyNames(element));
  const before = shape();

  check(rootElement);
  assert.deepEqual(shape(), before);
});

test('the shared analysis is kept until the content changes', async () => {
  const { rootElement, elementsById } = await parse(SOUND);
  const first = sharedCheck(rootElement, {});

  assert.equal(sharedCheck((await parse(SOUND)).rootElement, { reportUnknown: false }), first);
  assert.notEqual(sharedCheck(rootElement, { reduce: false }), first);

  const [ removed ] = elementsById.Process.flowElements.splice(-2, 1);

  assert.deepEqual(blamed(sharedCheck(rootElement)), []);
  elementsById.Process.flowElements.push(removed);
  removed.targetRef = elementsById.End;
  assert.deepEqual(blamed(sharedCheck(rootElement)), [ 'proper-completion End' ]);
  assert.equal(sharedCheck(rootElement), sharedCheck(rootElement));
  removed.targetRef = elementsById.Join;
  assert.equal(sharedCheck(rootElement).sound, true);
});

test('a move is seen while there are fixes, which depend on it', async () => {
  const { rootElement } = await parse(readFileSync(join(root, 'test/fixtures/fixes/split-end-event.bpmn'), 'utf8'));
  const before = sharedCheck(rootElement);

  for (const { bounds } of rootElement.diagrams[0].plane.planeElement.filter(drawn => drawn.bounds)) {
    bounds.x += 1000;
  }

  assert.notDeepEqual(sharedCheck(rootElement), before);
  assert.deepEqual(sharedCheck(rootElement), check(rootElement));
});

test('a tree that was refused is refused again', async () => {
  const { rootElement, elementsById } = await parse(SOUND);

  sharedCheck(rootElement);
  elementsById.B.id = 'A';
  assert.throws(() => sharedCheck(rootElement), { code: 'DUPLICATE_ID' });
  assert.throws(() => sharedCheck(rootElement), { code: 'DUPLICATE_ID' });
});

test('a tree that is nested too deeply is refused', async () => {
  const { rootElement, elementsById } = await parse(SOUND);

  elementsById.Process.flowElements.push(elementsById.Process);
  assert.throws(() => check(rootElement), { code: 'LIMIT_EXCEEDED' });
});
