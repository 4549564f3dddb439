'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');

const { checkProject } = require('../..');
const { newPage, verdictIs } = require('./support/browser.js');
const { ORDER, calling, processNamed } = require('./support/diagrams.js');
const { openModeler } = require('./support/host.js');
const { startMainProcess, writeFiles } = require('./support/main-process.js');
const { DEADLOCK_ROWS, openInModeler, panelShows, rowOf, save } = require('./support/modeler.js');

const PROJECT = '{ "extends": "plugin:soundness/project" }';
const MISSING_CALL = [ 'resolvable-calls warn ReserveStock' ];
const CONFIG_ROW = 'check warn Definitions_Order';

/** Opens one of these files. `prepare` gets the main process first, and `change` is what the user does outside the Modeler. */
async function open(t, name, files, prepare) {
  const page = await newPage(t);
  const main = await startMainProcess(t, page, files);
  const file = path.join(main.folder, name);

  prepare?.(main);
  await openModeler(page, fs.readFileSync(file, 'utf8'), { path: file });

  const change = changed => {
    writeFiles(main.folder, changed);

    return page.evaluate(() => window.emit('app.focused'));
  };

  return { page, main, change };
}

test('each tab follows the nearest config, as people save it', async t => {
  const disk = {
    'C:\\repo\\.bpmnlintrc': '{ "extends": "plugin:soundness/strict" }',
    'C:\\repo\\team\\.bpmnlintrc': '\ufeff{\r\n  "rules": { "soundness/option-to-complete": "warn" }\r\n}\r\n',
    'C:\\repo\\team\\models\\order.bpmn': ORDER
  };
  const page = await openInModeler(t, ORDER, { path: 'C:\\repo\\team\\models\\order.bpmn', globals: { disk } });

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
  const { page, change } = await open(t, 'order.bpmn', { '.bpmnlintrc': '{ "extends": ', 'order.bpmn': ORDER });

  await panelShows(page, [ ...DEADLOCK_ROWS, CONFIG_ROW ]);
  assert.match(await rowOf(page, 'check').textContent(), /\/\.bpmnlintrc cannot be used.*default settings apply/);

  // One that is only about other rules leaves ours on.
  await change({ '.bpmnlintrc': '{ "extends": "bpmnlint:recommended" }' });
  await panelShows(page, DEADLOCK_ROWS);

  await change({ '.bpmnlintrc': '{ "rules": { "soundness/resolvable-calls": [ "warn", { "project": "modles/*.bpmn" } ] } }' });
  await panelShows(page, [ ...DEADLOCK_ROWS, CONFIG_ROW ]);
  assert.match(await rowOf(page, 'check').textContent(), /"modles\/\*\.bpmn" matches no diagram/);
});

test("a call is checked against the config's project, as the command does, and mended", async t => {
  const files = { 'orders/order.bpmn': calling('reserve-stok'), 'stock/reserve.bpmn': processNamed('reserve-stock') };
  const { page } = await open(t, 'orders/order.bpmn', { ...files, 'target/old.bpmn': processNamed('reserve-stok'), '.bpmnlintrc': PROJECT });
  const [ { message, fixes: [ { safety } ] } ] = checkProject(files).files['orders/order.bpmn'].hazards;

  await panelShows(page, MISSING_CALL);
  assert.equal(await rowOf(page, 'resolvable-calls').locator('.message').textContent(), message);

  await rowOf(page, 'resolvable-calls').locator('.action').click();

  if (safety === 'unsafe') {
    await page.locator('.soundness-popover .soundness-fix').first().click();
  }

  await panelShows(page, []);
  assert.match(await save(page), /processId="reserve-stock"/);
});

test('a process application is a project, and a file counts until it is changed or deleted', async t => {
  const reserve = 'sub/reserve.bpmn';
  const { page, change } = await open(t, 'order.bpmn', { '.process-application': '{}', 'order.bpmn': calling('reserve'), [reserve]: processNamed('reserve') });

  await page.waitForFunction(() => window.modeler.get('soundness').setup.project);
  await verdictIs(page, 'Sound');
  await change({ [reserve]: null });
  await panelShows(page, MISSING_CALL);

  await change({ [reserve]: processNamed('reserve') });
  await panelShows(page, []);
  await change({ [reserve]: processNamed('renamed') });
  await panelShows(page, MISSING_CALL);
});

test('a project behind a symbolic link is read', async t => {
  const files = {
    '.bpmnlintrc': '{ "rules": { "soundness/resolvable-calls": [ "warn", { "project": [ "orders/*.bpmn", "stock" ] } ] } }',
    'orders/order.bpmn': calling('reserve'),
    'elsewhere/reserve.bpmn': processNamed('reserve')
  };
  const { page } = await open(t, 'orders/order.bpmn', files,
    ({ folder }) => fs.symlinkSync(path.join(folder, 'elsewhere'), path.join(folder, 'stock'), 'junction'));

  await page.waitForFunction(() => JSON.stringify(window.modeler.get('soundness').setup).includes('stock/reserve.bpmn'));
  assert.deepEqual(await page.evaluate(() => window.lint()), []);
});

test('each file of a project is sent once, and none of its build output', async t => {
  const diagrams = Array.from({ length: 20 }, (_, index) => [ `src/${index}.bpmn`, processNamed(`process-${index}`) ]);
  const size = JSON.stringify(diagrams).length;
  const { page, main, change } = await open(t, 'order.bpmn', {
    ...Object.fromEntries(diagrams.flatMap(([ name, xml ]) => [ [ name, xml ], [ `target/${name}`, xml ] ])),
    '.bpmnlintrc': PROJECT,
    'order.bpmn': calling('reserve')
  });

  await panelShows(page, MISSING_CALL);
  assert.ok(main.sent < size * 1.3, `${main.sent} for ${size}`);

  await change({ 'src/reserve.bpmn': processNamed('reserve') });
  await panelShows(page, []);
  assert.ok(main.sent < size * 1.4, `${main.sent} for ${size}`);
});

test('there is no verdict while the project is being read', async t => {
  let release;
  const { page } = await open(t, 'order.bpmn', { '.bpmnlintrc': PROJECT, 'order.bpmn': calling('reserve') }, main => {
    main.held = new Promise(resolve => release = resolve);
  });

  await page.evaluate(() => window.modeler.get('soundness').getReportAsync());
  assert.equal(await page.locator('.soundness-verdict').textContent(), 'Reading the project…');

  release();
  await verdictIs(page, 'Sound, 1 warning');
});

test('soundness.json and the baseline apply from a folder above', async t => {
  const entry = { process: 'Order', element: 'ReserveStock', rule: 'resolvable-calls', kind: checkProject({ a: calling('reserve') }).files.a.hazards[0].kind };
  const { page, change } = await open(t, 'models/order.bpmn', { 'soundness.json': '{ "project": "models" }', 'models/order.bpmn': calling('reserve') });

  await panelShows(page, MISSING_CALL);

  await change({ 'soundness-baseline.json': JSON.stringify({ version: 1, entries: [ entry ] }) });
  await panelShows(page, []);
  await page.locator('.soundness-summary-header').click();
  await page.getByText('The baseline hides 1 problem.').waitFor();

  await change({ 'soundness-baseline.json': null });
  await panelShows(page, MISSING_CALL);
  await change({ 'soundness.json': '{ "project": "models", "external": [ "res*" ] }' });
  await panelShows(page, []);
});
