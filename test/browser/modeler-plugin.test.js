'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const manifest = require('../../dist/camunda-modeler-plugin/index.js');
const { newPage, read } = require('./support/browser.js');
const { bundleHost, visit } = require('./support/host.js');

async function openInModeler(t, xml, tab) {
  const page = await newPage(t);

  await visit(page, {
    ...await bundleHost('camunda-modeler'),
    'plugin.js': read(`dist/camunda-modeler-plugin/${manifest.script}`),
    'plugin.css': read(`dist/camunda-modeler-plugin/${manifest.style}`)
  });
  await page.evaluate(args => window.start(...args), [ xml, tab ]);

  return page;
}

const lint = page => page.evaluate(() => window.lint());
const press = (page, { action }) => page.evaluate(({ handler, options }) => window.modeler.get('editorActions').trigger(handler, options), action);
const save = page => page.evaluate(async () => (await window.modeler.saveXML({ format: true })).xml);

for (const { platform, tab, file, id, name } of [
  { platform: 'Camunda 8', tab: 'cloud-bpmn', file: 'order', id: 'Join', name: undefined },
  { platform: 'Camunda 7', tab: 'bpmn', file: 'quote', id: 'ReceiveQuote', name: 'Receive quote' }
]) {
  test(`reports on a ${platform} diagram, and the report's action applies the best fix`, async t => {
    const page = await openInModeler(t, read(`examples/${file}.bpmn`), tab);
    const original = await save(page);
    const report = (await lint(page)).find(({ rule }) => rule === 'soundness/option-to-complete');

    assert.deepEqual([ report.id, report.name, report.category ], [ id, name, 'error' ]);
    assert.match(report.meta.documentation.url, /option-to-complete/);
    assert.equal(report.action.label, report.fixes[0].title);

    await press(page, report);
    assert.deepEqual(await lint(page), []);

    // The panel still shows the button until the next lint.
    await press(page, report);

    await page.evaluate(() => window.modeler.get('editorActions').trigger('undo'));
    assert.equal(await save(page), original);
  });
}

test('runs where WebAssembly does not', async t => {
  const page = await openInModeler(t, read('examples/order.bpmn'), 'cloud-bpmn');

  await page.route('**/probe.js', route => route.fulfill({
    contentType: 'text/javascript',
    body: 'window.probe = WebAssembly.compile(new Uint8Array([ 0, 97, 115, 109, 1, 0, 0, 0 ])).then(() => "compiled", error => error.name);'
  }));
  await page.addScriptTag({ url: 'probe.js' });

  assert.equal(await page.evaluate(() => window.probe), 'CompileError');
  assert.notDeepEqual(await lint(page), []);
});

test('an edit changes the result', async t => {
  const page = await openInModeler(t, read('examples/reminder.bpmn'), 'cloud-bpmn');
  const dead = async () => (await lint(page)).filter(({ rule }) => rule === 'soundness/no-dead-activities').map(({ id }) => id);
  const before = await dead();

  const added = await page.evaluate(() => window.modeler.get('modeling')
    .createShape({ type: 'bpmn:Task' }, { x: 300, y: 600 }, window.modeler.get('canvas').getRootElement()).id);

  assert.deepEqual(await dead(), [ ...before, added ]);
});

test('the panel and the canvas share one analysis', async t => {
  const page = await openInModeler(t, read('examples/order.bpmn'), 'cloud-bpmn');

  assert.ok(await page.evaluate(async () => {
    const { findings } = window.modeler.get('soundness').getReport();

    return (await window.lint()).every(report => findings.some(finding => finding.fixes === report.fixes));
  }));
});

test("the canvas does not repeat the Modeler's markers", async t => {
  const page = await openInModeler(t, read('examples/order.bpmn'), 'cloud-bpmn');
  const visible = () => Promise.all([ '.cl-icon', '.soundness-badge', '.soundness-bulb' ]
    .map(selector => page.locator(`[data-container-id="Join"] ${selector}`).isVisible()));

  await lint(page);
  await page.locator('.soundness-summary').waitFor();
  assert.deepEqual(await visible(), [ false, true, true ]);
  assert.equal(await page.locator('.soundness-summary-body').isVisible(), false);

  await page.evaluate(() => window.modeler.get('linting').activate());
  assert.deepEqual(await visible(), [ true, false, true ]);
});
