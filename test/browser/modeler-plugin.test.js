'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check, configs } = require('../..');
const shapes = require('../../benches/shapes.js');
const { read, verdictIs } = require('./support/browser.js');
const { GAP, ORDER, SOUND, withoutVersion } = require('./support/diagrams.js');
const { DEADLOCK_ROWS, openInModeler, panelShows, rowOf, save } = require('./support/modeler.js');

const lint = page => page.evaluate(() => window.lint());
const press = (page, { action }) => page.evaluate(({ handler, options }) => window.modeler.get('editorActions').trigger(handler, options), action);
const scrollAway = page => page.evaluate(() => void window.modeler.get('canvas').scroll({ dx: 4000, dy: 3000 }));

async function isInView(page, id) {
  const [ shape, canvas ] = await Promise.all([ `[data-element-id="${id}"]`, '#canvas' ].map(selector => page.locator(selector).boundingBox()));

  return shape.x >= 0 && shape.y >= 0 && shape.x + shape.width <= canvas.width && shape.y + shape.height <= canvas.height;
}

for (const { platform, type, file, id, name } of [
  { platform: 'Camunda 8', type: 'cloud-bpmn', file: 'order', id: 'Join', name: /^(Parallel g|G)ateway before "Send confirmation"$/ },
  { platform: 'Camunda 7', type: 'bpmn', file: 'quote', id: 'ReceiveQuote', name: /^Receive quote$/ }
]) {
  test(`names the element of a ${platform} diagram in words, and the report's action applies the best fix`, async t => {
    const xml = read(`examples/${file}.bpmn`);
    const page = await openInModeler(t, xml, { type });
    const original = await save(page);

    await rowOf(page, 'option-to-complete').waitFor();

    const report = (await lint(page)).find(({ rule }) => rule === 'soundness/option-to-complete');

    assert.deepEqual([ report.id, report.category, report.message ], [ id, 'error', check(xml).findings.find(finding => finding.id === id).message ]);
    assert.match(report.name, name);
    assert.equal(report.action.label, report.fixes[0].safety === 'safe' ? 'Apply fix' : 'Show fix');

    await press(page, report);

    if (report.fixes[0].safety === 'unsafe') {
      await page.locator('.soundness-popover .soundness-fix').first().click();
    }

    await panelShows(page, []);

    // A panel may still show the button until the next lint.
    await press(page, report);

    await page.evaluate(() => window.modeler.get('editorActions').trigger('undo'));
    await rowOf(page, 'option-to-complete').waitFor();
    assert.equal(await save(page), original);
  });
}

test('an edit changes the result, in a Modeler that takes no extension too', async t => {
  const page = await openInModeler(t, read('examples/reminder.bpmn'), { extensions: false });
  const dead = async () => (await lint(page)).filter(({ rule }) => rule === 'soundness/no-dead-activities').map(({ id }) => id);
  const before = await dead();

  const added = await page.evaluate(() => window.modeler.get('modeling')
    .createShape({ type: 'bpmn:Task' }, { x: 300, y: 600 }, window.modeler.get('canvas').getRootElement()).id);

  assert.deepEqual(await dead(), [ ...before, added ]);
});

test("the canvas does not repeat the Modeler's markers, and selecting a row offers the playback", async t => {
  const page = await openInModeler(t, ORDER);
  const visible = () => Promise.all([ '.cl-icon', '.soundness-badge', '.soundness-bulb' ]
    .map(selector => page.locator(`[data-container-id="Join"] ${selector}`).isVisible()));

  await panelShows(page, DEADLOCK_ROWS);
  assert.deepEqual(await visible(), [ false, true, true ]);
  assert.equal(await page.locator('.soundness-summary-body').isVisible(), false);

  await page.evaluate(() => window.modeler.get('linting').activate());
  assert.deepEqual(await visible(), [ true, false, true ]);

  await rowOf(page, 'option-to-complete').locator('.name').click();
  assert.equal(await page.locator('.soundness-popover .soundness-fix').count(), check(ORDER).findings[0].fixes.length);
  await page.getByRole('button', { name: 'Show how it happens' }).click();
  await page.locator('.soundness-player').waitFor();
});

test('the keyboard undoes a fix from the panel at once', async t => {
  const page = await openInModeler(t, ORDER);
  const original = await save(page);

  await rowOf(page, 'option-to-complete').locator('.action').click();
  await panelShows(page, []);
  await page.keyboard.press('Control+z');
  assert.equal(await save(page), original);
});

test('the XML view has no fix buttons, and lists what is saved from it', async t => {
  const page = await openInModeler(t, ORDER);
  const action = rowOf(page, 'option-to-complete').locator('.action');

  await action.waitFor();
  await page.evaluate(() => window.showXml(true));
  await action.waitFor({ state: 'detached' });
  await panelShows(page, DEADLOCK_ROWS);

  await page.evaluate(xml => window.saveTab(xml), GAP);
  await panelShows(page, [ 'complete-conditions warn Approved' ]);
  assert.equal(await page.locator('#problems .action').count(), 0);

  await page.evaluate(() => window.showXml(false));
  await action.waitFor();
  await page.evaluate(xml => window.saveTab(xml), ORDER);
  assert.equal(await action.count(), 1);
});

test('a hazard is a warning in the panel, and its fix mends it', async t => {
  const page = await openInModeler(t, GAP);

  await panelShows(page, [ 'complete-conditions warn Approved' ]);
  await rowOf(page, 'complete-conditions').locator('.action').click();
  await page.locator('.soundness-popover .soundness-fix').first().click();
  await panelShows(page, []);
  assert.deepEqual(check(await save(page)).hazards, []);
});

test('a row only shows an unsafe fix, which takes a click of its own', async t => {
  const xml = read('test/fixtures/editor/parked-task.bpmn');
  const page = await openInModeler(t, xml, { type: 'bpmn' });
  const original = await save(page);
  const [ { id, fixes: [ { caution } ] } ] = check(xml).findings;
  const action = rowOf(page, 'no-dead-activities').locator('.action');
  const fix = page.locator('.soundness-popover .soundness-fix').first();

  await scrollAway(page);
  await action.dblclick();
  await page.keyboard.press('Enter');
  assert.equal(await save(page), original);
  assert.equal(await action.textContent(), 'Show fix');
  assert.ok(await isInView(page, id));
  assert.ok((await fix.textContent()).includes(caution));

  await fix.click();
  await panelShows(page, []);
  assert.notEqual(await save(page), original);
});

test('a fix brings what it changes into view', async t => {
  const xml = read('test/fixtures/fixes/add-parallel-join.bpmn');
  const page = await openInModeler(t, xml);

  await scrollAway(page);
  await rowOf(page, 'safeness').locator('.action').click();
  await verdictIs(page, 'Sound');
  assert.ok(await isInView(page, check(xml).findings[0].fixes[0].edits.find(({ op }) => op === 'addNode').id));
});

test('what is not decided is one row, no error, with advice that works', async t => {
  const xml = shapes.parallel(8, { layout: true }).replace(/<(\w+:)?definitions /,
    '$&xmlns:modeler="http://camunda.org/schema/modeler/1.0" modeler:executionPlatform="Camunda Cloud" modeler:executionPlatformVersion="8.6.0" ');
  const configWith = maxStates => JSON.stringify({
    rules: Object.fromEntries(Object.keys(configs.all.rules).map(rule => [ `soundness/${rule}`, [ 'error', { reduce: false, maxStates } ] ]))
  });
  const page = await openInModeler(t, xml, { path: '/work/wide.bpmn', globals: { disk: { '/work/.bpmnlintrc': configWith(20) } } });
  const { undecided } = check(xml, { reduce: false, maxStates: 20 });

  assert.ok(undecided.length > 1);
  await panelShows(page, [ `check warn ${undecided[0].id}` ]);

  const advice = await rowOf(page, 'check').locator('.message').textContent();

  assert.match(advice, /not decided.*"maxStates" in a \.bpmnlintrc/);
  await page.locator('.soundness-summary-header').click();
  assert.deepEqual(await page.locator('.soundness-note:visible').allTextContents(), [ advice ]);

  await page.evaluate(config => {
    window.disk['/work/.bpmnlintrc'] = config;
    window.emit('app.focused');
  }, configWith(100_000));
  await panelShows(page, []);
  await verdictIs(page, 'Sound');
});

test('a diagram with no platform version gets its rows, and keeps them when the Modeler lints it', async t => {
  const page = await openInModeler(t, withoutVersion(ORDER));

  await panelShows(page, DEADLOCK_ROWS);
  assert.equal(await page.locator('#problems .row').count(), DEADLOCK_ROWS.length);

  assert.deepEqual(await lint(page), []);
  await panelShows(page, DEADLOCK_ROWS);
  assert.equal(await page.locator('.soundness-summary-body').isVisible(), false);

  await rowOf(page, 'option-to-complete').locator('.action').click();
  await panelShows(page, []);
  assert.doesNotMatch(await save(page), /executionPlatformVersion/);
});

test('such a diagram keeps its rows through an edit, while the check still runs', async t => {
  const page = await openInModeler(t, withoutVersion(ORDER));

  await panelShows(page, DEADLOCK_ROWS);

  const rowsInNextTask = await page.evaluate(async () => {
    window.modeler.get('modeling').updateLabel(window.modeler.get('elementRegistry').get('ReserveStock'), 'Reserve');
    await window.lint();
    await new Promise(resolve => setTimeout(resolve));

    return document.querySelectorAll('#problems .row').length;
  });

  assert.equal(rowsInNextTask, DEADLOCK_ROWS.length);
});

test('such a diagram has the rows of what is saved in the XML view', async t => {
  const page = await openInModeler(t, withoutVersion(ORDER));

  await panelShows(page, DEADLOCK_ROWS);
  await page.evaluate(() => window.showXml(true));
  await page.locator('#problems .action').first().waitFor({ state: 'detached' });

  await page.evaluate(xml => window.saveTab(xml), withoutVersion(ORDER));
  await panelShows(page, DEADLOCK_ROWS);

  await page.evaluate(xml => window.saveTab(xml), withoutVersion(GAP));
  await panelShows(page, [ 'complete-conditions warn Approved' ]);
});

test('where those rows cannot be listed, the summary opens and says why', async t => {
  const page = await openInModeler(t, withoutVersion(ORDER), { extensions: false });

  await page.getByText(/Problems panel does not list these.*platform version/).waitFor();

  await page.evaluate(xml => window.start(xml), withoutVersion(SOUND));
  await verdictIs(page, 'Sound');
  assert.equal(await page.locator('.soundness-summary-body').isVisible(), false);
});

test("a row's link opens the rule's page, with its pictures", async t => {
  const page = await openInModeler(t, ORDER);
  const frame = page.frameLocator('dialog iframe');

  await rowOf(page, 'option-to-complete').locator('a[href]').click();
  assert.equal(await frame.locator('h1').textContent(), 'soundness/option-to-complete');
  assert.ok(await frame.locator('img').first().evaluate(image => image.decode().then(() => image.naturalWidth)) > 100);

  await page.getByRole('button', { name: 'Close' }).click();
  await page.locator('dialog').waitFor({ state: 'detached' });

  await rowOf(page, 'option-to-complete').locator('a[href]').click();
  await frame.locator('h1').click();
  await page.keyboard.press('Escape');
  await page.locator('dialog').waitFor({ state: 'detached' });
});
