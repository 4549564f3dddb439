'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const { ROOT, newPage, read, verdictIs } = require('./support/browser.js');
const { openEditor } = require('./support/host.js');
const { assertSameAsFile } = require('./support/same-as-file.js');

const FIXTURES = 'test/fixtures/fixes';
const ORDER = read('examples/order.bpmn');

const save = page => page.evaluate(() => window.save());
const undo = page => page.evaluate(() => window.service('commandStack').undo());

test('every kind of fix gives the diagram that applyFix gives', async t => {
  const page = await openEditor(await newPage(t), ORDER);

  for (const file of fs.readdirSync(path.join(ROOT, FIXTURES)).filter(name => name.endsWith('.bpmn'))) {
    await t.test(file, async () => {
      const { findings } = await page.evaluate(xml => window.start(xml).then(window.report), read(`${FIXTURES}/${file}`));

      await assertSameAsFile(page, findings.flatMap(({ fixes }) => fixes).find(({ kind }) => `${kind}.bpmn` === file));
    });
  }
});

test('a timer can be put on a task, and one without a host attached', async t => {
  const page = await openEditor(await newPage(t), ORDER);
  const hostless = read(`${FIXTURES}/attach-border-event.bpmn`).replaceAll('intermediateCatchEvent', 'boundaryEvent');

  for (const xml of [ read('test/fixtures/intent/timeout-on-receive-task.bpmn'), hostless ]) {
    const { findings } = await page.evaluate(text => window.start(text).then(window.report), xml);
    const [ fix ] = findings[0].fixes;
    const { id, host } = fix.edits.find(({ op }) => op === 'attachEvent');

    const hosts = await page.evaluate(([ chosen, event, task ]) => {
      const [ registry, commandStack ] = [ 'elementRegistry', 'commandStack' ].map(window.service);
      const state = () => [ registry.get(event)?.host?.id ?? null, registry.get(task).attachers.length ];

      window.service('soundnessFixes').apply(chosen);

      const applied = state();

      commandStack.undo();

      return [ applied, state() ];
    }, [ fix, id, host ]);

    assert.deepEqual(hosts, [ [ host, 1 ], [ null, 0 ] ]);
    await assertSameAsFile(page, fix);
  }
});

test('the order of flows, a default and the target of a call change as in the file', async t => {
  const zeebe = '<bpmn:extensionElements><z:calledElement xmlns:z="http://camunda.org/schema/zeebe/1.0" processId="pak" /></bpmn:extensionElements>';
  const xml = read(`${FIXTURES}/make-split-parallel.bpmn`).replaceAll('bpmn:task', 'bpmn:callActivity')
    .replace(/id="Pack".*/, `$&${zeebe}`).replace('id="Bill"', '$& calledElement="bil"');
  const page = await openEditor(await newPage(t), xml);
  const edits = [
    { op: 'moveFlowBefore', id: 'Flow_Split_Bill', before: 'Flow_Split_Pack' },
    { op: 'setDefault', id: 'Split', flow: 'Flow_Split_Pack' },
    { op: 'setCalledElement', id: 'Pack', from: 'pak', to: 'pack' },
    { op: 'setCalledElement', id: 'Bill', from: 'bil', to: 'bill' }
  ];

  await page.evaluate(fix => window.service('soundnessFixes').apply(fix), { title: 'Reorder', edits });
  assert.match(await save(page), /outgoing>Flow_Split_Bill<[^]*outgoing>Flow_Split_Pack<[^]*id="Flow_Split_Bill"[^]*id="Flow_Split_Pack"/);
  await undo(page);
  await assertSameAsFile(page, { title: 'Reorder', edits });
});

test('a variable is renamed as in the file', async t => {
  const xml = read('docs/rules/pictures/consistent-variable-names-wrong.bpmn');
  const page = await openEditor(await newPage(t), xml);
  const { hazards } = await page.evaluate(() => window.report());

  await assertSameAsFile(page, hazards[0].fixes[0]);
});

test('a fix lands on the right plane when a collapsed subprocess has none in the file', async t => {
  const onOnePlane = read('examples/claim.bpmn').replace(/<\/bpmndi:BPMNPlane>[^]*?<bpmndi:BPMNPlane[^>]*>/, '');
  const page = await openEditor(await newPage(t), onOnePlane);
  const { findings } = await page.evaluate(() => window.report());

  await assertSameAsFile(page, findings.flatMap(({ fixes }) => fixes).find(({ kind }) => kind === 'merge-alternatives'));
});

test('a fix takes its place among other edits on the undo stack', async t => {
  const page = await openEditor(await newPage(t), read(`${FIXTURES}/add-parallel-join.bpmn`));

  const { forth, back, again } = await page.evaluate(async () => {
    const [ modeling, registry, commandStack ] = [ 'modeling', 'elementRegistry', 'commandStack' ].map(window.service);
    const fix = () => window.report().findings.flatMap(({ fixes }) => fixes).find(({ kind }) => kind === 'add-parallel-join');
    const { id } = fix().edits.find(({ op }) => op === 'addNode');
    const edits = [
      () => modeling.updateProperties(registry.get('Ship'), { startQuantity: 2 }),
      () => window.service('soundnessFixes').apply(fix()),
      () => modeling.moveElements([ registry.get(id) ], { x: 0, y: 30 }),
      () => modeling.updateProperties(registry.get(id), { gatewayDirection: 'Converging' })
    ];

    async function record(actions) {
      const states = [ await window.save() ];

      for (const action of actions) {
        action();
        states.push(await window.save());
      }

      return states;
    }

    return {
      forth: await record(edits),
      back: await record(edits.map(() => () => commandStack.undo())),
      again: await record(edits.map(() => () => commandStack.redo()))
    };
  });

  // bpmn-js reorders the elements that it moves, and its undo leaves them so.
  const unordered = states => states.map(xml => xml.split('\n').sort());

  assert.equal(new Set(forth).size, 5);
  assert.deepEqual(unordered(back.reverse()), unordered(forth));
  assert.deepEqual(unordered(again), unordered(forth));
});

test('a fix that does not fit is refused whole', async t => {
  const page = await openEditor(await newPage(t), ORDER);
  const state = () => page.evaluate(async () => [ await window.save(), window.drawing(), window.service('commandStack').canUndo() ]);
  const original = await state();
  const fine = [
    { op: 'removeFlow', id: 'Flow_Approved_ReserveStock' },
    { op: 'addNode', id: 'New', type: 'bpmn:EndEvent', beside: 'Join', name: 'New', bounds: { x: 0, y: 0, width: 36, height: 36 } },
    { op: 'move', ids: [ 'Approved' ], dx: 10, dy: 0 }
  ];

  for (const [ edit, cause ] of [
    [ { op: 'removeFlow', id: 'Gone' }, /no element "Gone"/ ],
    [ { op: 'addNode', id: 'Join', type: 'bpmn:EndEvent', beside: 'Join' }, /"Join" is taken/ ],
    [ { op: 'changeType', id: 'Join', from: 'bpmn:InclusiveGateway', to: 'bpmn:ExclusiveGateway' }, /is no bpmn:InclusiveGateway/ ],
    [ { op: 'reconnect', id: 'Flow_ReserveStock_Join', end: 'target', from: 'Approved', to: 'New' }, /target .* has changed/ ],
    [ { op: 'toString' }, /no known operation/ ]
  ]) {
    const { code, message } = await page.evaluate(edits => {
      try {
        return window.service('soundnessFixes').apply({ title: 'Stale', edits });
      } catch (error) {
        return { code: error.code, message: error.message };
      }
    }, [ ...fine, edit ]);

    assert.equal(code, 'INVALID_FIX');
    assert.match(message, cause);
    assert.deepEqual(await state(), original);
  }
});

test('a loose arrow can still be attached after a save', async t => {
  const page = await openEditor(await newPage(t), read(`${FIXTURES}/attach-loose-arrow.bpmn`));
  const kinds = () => page.evaluate(() => window.service('soundness').check().findings.flatMap(({ fixes }) => fixes.map(({ kind }) => kind)));

  await save(page);
  assert.ok((await kinds()).includes('attach-loose-arrow'));
});

test("an integrator's fix is listed last and undone as one", async t => {
  const page = await openEditor(await newPage(t), ORDER);
  const original = await save(page);

  await page.evaluate(() => window.service('soundnessFixes').register(finding => finding.id !== 'Join' ? [] : [ {
    title: 'Replace and rename',
    execute() {
      const merge = window.service('bpmnReplace').replaceElement(window.service('elementRegistry').get('Join'), { type: 'bpmn:ExclusiveGateway' });

      window.service('modeling').updateLabel(merge, 'Ours');
    }
  } ]));

  await page.locator('[data-container-id="Join"] .soundness-bulb').click();
  await page.locator('.soundness-popover .soundness-fix').last().click();
  await verdictIs(page, 'Sound');
  assert.match(await save(page), /exclusiveGateway id="Join" name="Ours"/);

  await undo(page);
  assert.equal(await page.evaluate(() => window.service('commandStack').canUndo()), false);
  assert.deepEqual((await save(page)).split('\n').sort(), original.split('\n').sort());
});

test("an integrator's fix that throws is taken back", async t => {
  const page = await openEditor(await newPage(t), ORDER);
  const original = await save(page);

  await assert.rejects(page.evaluate(() => window.service('soundnessFixes').apply({
    title: 'Half done',
    execute() {
      window.service('modeling').updateProperties(window.service('elementRegistry').get('CheckOrder'), { startQuantity: 2 });

      throw new Error('out of ideas');
    }
  })), /out of ideas/);

  assert.equal(await save(page), original);
});
