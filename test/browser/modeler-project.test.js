'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { checkProject } = require('../..');
const { verdictIs } = require('./support/browser.js');
const { ORDER, calling, processNamed } = require('./support/diagrams.js');
const { DEADLOCK_ROWS, openInModeler, panelShows, rowOf, save } = require('./support/modeler.js');

const PROJECT = '{ "extends": "plugin:soundness/project" }';
const MISSING_CALL = [ 'resolvable-calls warn ReserveStock' ];
const CONFIG_ROW = 'check warn Definitions_Order';

const open = (t, path, disk, globals) => openInModeler(t, disk[path], { path, globals: { disk, ...globals } });

function change(page, files) {
  return page.evaluate(changed => {
    Object.entries(changed).forEach(([ path, contents ]) => contents === null ? delete window.disk[path] : window.disk[path] = contents);
    window.reindex();
    window.emit('app.focused');
  }, files);
}

test('each tab follows the nearest config, as people save it', async t => {
  const page = await open(t, 'C:\\repo\\team\\models\\order.bpmn', {
    'C:\\repo\\.bpmnlintrc': '{ "extends": "plugin:soundness/strict" }',
    'C:\\repo\\team\\.bpmnlintrc': '\ufeff{\r\n  "rules": { "soundness/option-to-complete": "warn" }\r\n}\r\n',
    'C:\\repo\\team\\models\\order.bpmn': ORDER
  });

  await panelShows(page, [ 'option-to-complete warn Join' ]);
  await verdictIs(page, '1 warning');
  assert.equal(await page.locator('[data-property="no-dead-activities"]').getAttribute('data-status'), 'skipped');

  await page.evaluate(xml => window.start(xml, { path: 'C:\\repo\\order.bpmn' }), ORDER);
  await panelShows(page, DEADLOCK_ROWS);

  await page.evaluate(() => window.selectTab(0));
  await page.evaluate(() => window.lint());
  await panelShows(page, [ 'option-to-complete warn Join' ]);
});

test('a malformed config is one message, and the defaults apply', async t => {
  const page = await open(t, '/repo/order.bpmn', { '/repo/.bpmnlintrc': '{ "extends": ', '/repo/order.bpmn': ORDER });

  await panelShows(page, [ ...DEADLOCK_ROWS, CONFIG_ROW ]);
  assert.match(await rowOf(page, 'check').textContent(), /\/repo\/\.bpmnlintrc cannot be used.*default settings apply/);

  // One that is only about other rules leaves ours on.
  await change(page, { '/repo/.bpmnlintrc': '{ "extends": "bpmnlint:recommended" }' });
  await panelShows(page, DEADLOCK_ROWS);

  await change(page, { '/repo/.bpmnlintrc': '{ "rules": { "soundness/resolvable-calls": [ "warn", { "project": "modles/*.bpmn" } ] } }' });
  await panelShows(page, [ ...DEADLOCK_ROWS, CONFIG_ROW ]);
  assert.match(await rowOf(page, 'check').textContent(), /"modles\/\*\.bpmn" matches no diagram/);
});

test("a call is checked against the config's project, as the command does, and mended", async t => {
  const files = { 'orders/order.bpmn': calling('reserve-stok'), 'stock/reserve.bpmn': processNamed('reserve-stock') };
  const page = await open(t, '/repo/orders/order.bpmn', {
    ...Object.fromEntries(Object.entries(files).map(([ name, xml ]) => [ `/repo/${name}`, xml ])),
    '/repo/target/old.bpmn': processNamed('reserve-stok'),
    '/repo/.bpmnlintrc': PROJECT
  });

  await panelShows(page, MISSING_CALL);
  assert.equal(await rowOf(page, 'resolvable-calls').locator('.message').textContent(), checkProject(files).files['orders/order.bpmn'].hazards[0].message);

  await rowOf(page, 'resolvable-calls').locator('.action').click();
  await panelShows(page, []);
  assert.match(await save(page), /processId="reserve-stock"/);

  await change(page, { '/repo/stock/reserve.bpmn': null });
  await panelShows(page, MISSING_CALL);
});

test('a process application is a project, and a file stays in it when its tab is closed', async t => {
  const page = await open(t, '/app/order.bpmn', {
    '/app/.process-application': '{}',
    '/app/order.bpmn': calling('reserve'),
    '/app/sub/other.bpmn': processNamed('other')
  });

  await panelShows(page, MISSING_CALL);
  await change(page, { '/app/sub/reserve.bpmn': processNamed('reserve') });
  await panelShows(page, []);

  await page.evaluate(() => window.closedFiles.push('/app/sub/reserve.bpmn'));
  await change(page, { '/app/third.bpmn': processNamed('third') });
  await page.waitForFunction(() => JSON.stringify(window.modeler.get('soundness').setup).includes('third.bpmn'));
  assert.deepEqual(await page.evaluate(() => window.lint()), []);
});

test('a Modeler that cannot list files says so', async t => {
  const page = await open(t, '/repo/order.bpmn', { '/repo/.bpmnlintrc': PROJECT, '/repo/order.bpmn': calling('reserve') }, { isBefore534: true });

  await panelShows(page, [ CONFIG_ROW ]);
  assert.match(await rowOf(page, 'check').textContent(), /5\.34/);
});
