'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check } = require('../..');
const shapes = require('../../benches/shapes.js');
const { WINDOW_MAX_STATES } = require('../../js/editor/check/budget.js');
const { newPage, read, verdictIs } = require('./support/browser.js');
const { ORDER } = require('./support/diagrams.js');
const { openEditor, openModeler } = require('./support/host.js');
const { DEADLOCK_ROWS, panelShows, rowOf, save } = require('./support/modeler.js');

/** Sound, with more states than the window may visit. */
const WIDE = shapes.parallel(16, { layout: true });
const UNREDUCED = { soundness: { reduce: false } };
const NO_POLICY = { policy: '' };

/** A tab in which `window.jobs` lists what workers are asked, and `window.hold()` keeps their answers back until `window.release()`. */
async function watchedPage(t) {
  const page = await newPage(t);

  await page.addInitScript(() => {
    let held;

    window.jobs = [];
    window.hold = () => void (held = []);
    window.heldResults = () => held.length;
    window.release = () => {
      const deliveries = held;

      held = undefined;
      deliveries.forEach(deliver => deliver());
    };

    window.Worker = class extends Worker {
      set onmessage(listener) {
        super.onmessage = listener && (event => held && !event.data.hasBegun ? held.push(() => this.listens && listener(event)) : listener(event));
        this.listens = Boolean(listener);
      }

      postMessage(message) {
        window.jobs.push(message.job);
        window.worker = this;
        super.postMessage(message);
      }
    };
  });

  return page;
}

const engineScripts = requested => requested.filter(name => name.includes('engine-')).map(name => name.replace('plugin/', '')).sort();

const edit = (page, command, id, ...rest) => page.evaluate(([ name, element, args ]) => {
  window.modeler.get('modeling')[name]([ window.modeler.get('elementRegistry').get(element) ], ...args);
}, [ command, id, rest ]);

test('in a bundle, a worker checks with the full budget, after a check in the window too', async t => {
  const page = await openEditor(await newPage(t), WIDE, UNREDUCED, NO_POLICY);

  await verdictIs(page, 'Sound');

  const [ inWindow, inWorker ] = await page.evaluate(async ([ xml, settings ]) => {
    await window.start(xml, settings);

    return [ window.report(), await window.service('soundness').getReportAsync() ];
  }, [ WIDE, UNREDUCED ]);

  assert.ok(inWindow.undecided.length && inWindow.stats.states <= WINDOW_MAX_STATES * 1.1);
  assert.deepEqual(inWorker, check(WIDE, { reduce: false }));
  await verdictIs(page, 'Sound');
});

test('under a strict policy, a bundle takes the address of a worker', async t => {
  const page = await openEditor(await newPage(t), WIDE, { ...UNREDUCED, soundnessWorker: { url: 'plugin/worker.js' } });

  await verdictIs(page, 'Sound');
});

test('a move checks nothing again, and a fix from before it lands where the shapes are now', async t => {
  const xml = read('test/fixtures/fixes/add-parallel-join.bpmn');
  const page = await openEditor(await watchedPage(t), xml, {}, NO_POLICY);
  const joinIn = report => report.findings.flatMap(({ fixes }) => fixes).find(({ kind }) => kind === 'add-parallel-join');
  const added = report => joinIn(report).edits.find(({ op }) => op === 'addNode');

  await page.locator('.soundness-fix').first().waitFor();
  await page.evaluate(() => new Promise(resolve => {
    window.modeler.on('soundness.checked', ({ report }) => resolve(void (window.lastReport = report)));
    window.service('modeling').moveElements(window.service('canvas').getRootElement().children.filter(({ waypoints }) => !waypoints), { x: 40, y: 200 });
  }));
  assert.deepEqual(await page.evaluate(() => window.jobs), [ 'check' ]);

  const { id, bounds } = added(check(await save(page)));
  const place = () => page.evaluate(element => window.drawing()[element]?.bounds.slice(0, 2), id);

  assert.notDeepEqual(added(check(xml)).bounds, bounds);

  await page.evaluate(() => window.service('soundnessFixes')
    .apply(window.lastReport.findings.flatMap(({ fixes }) => fixes).find(({ kind }) => kind === 'add-parallel-join')));
  assert.deepEqual(await place(), [ bounds.x, bounds.y ]);
});

test('in the Modeler, a button that is pressed after a move waits for the worker', async t => {
  const xml = read('test/fixtures/fixes/add-parallel-join.bpmn');
  const page = await watchedPage(t);

  await openModeler(page, xml);

  const action = rowOf(page, 'safeness').locator('.action');

  await action.waitFor();
  await edit(page, 'moveElements', 'Ship', { x: 120, y: 0 });
  await page.evaluate(() => window.lint());
  assert.deepEqual(await page.evaluate(() => window.jobs), [ 'check' ]);

  const [ fix ] = check(await save(page)).findings[0].fixes;
  const { id, bounds } = fix.edits.find(({ op }) => op === 'addNode');

  assert.notDeepEqual(check(xml).findings[0].fixes[0].edits, fix.edits);

  await page.evaluate(() => window.hold());
  await action.click();
  await page.waitForFunction(() => window.heldResults());
  assert.equal(await page.locator(`[data-element-id="${id}"]`).count(), 0);

  await page.evaluate(() => window.release());
  await verdictIs(page, 'Sound');
  assert.deepEqual(await page.evaluate(element => [ 'x', 'y' ].map(axis => window.modeler.get('elementRegistry').get(element)[axis]), id), [ bounds.x, bounds.y ]);
});

test('in the Modeler, `check()` and `getReport()` answer for the diagram as it is now', async t => {
  const page = await newPage(t);

  await openModeler(page, ORDER);
  await panelShows(page, DEADLOCK_ROWS);

  assert.deepEqual(await page.evaluate(() => {
    const service = name => window.modeler.get(name);

    service('modeling').removeElements([ service('elementRegistry').get('SendConfirmation') ]);

    const edited = service('soundness').check();

    service('commandStack').undo();

    return [ edited, service('soundness').getReport() ].map(({ findings }) => findings.map(({ id }) => id));
  }), [ [ 'Join' ], [ 'Join', 'SendConfirmation' ] ]);
});

test('the result of an older edit is dropped, and a late one refreshes the panel', async t => {
  const page = await watchedPage(t);

  await openModeler(page, ORDER);
  await panelShows(page, DEADLOCK_ROWS);
  await page.evaluate(() => {
    window.shown = [];
    window.modeler.on('soundness.checked', ({ report }) => void window.shown.push(report.findings.map(({ id }) => id)));
    window.hold();
  });

  await edit(page, 'removeElements', 'Flow_Approved_ReserveStock');
  await page.waitForFunction(() => window.heldResults());
  await page.evaluate(() => window.modeler.get('commandStack').undo());
  await edit(page, 'removeElements', 'SendConfirmation');

  // The Modeler's own lint does not wait for a slow check.
  await page.waitForTimeout(400);
  await page.evaluate(() => window.lint());
  await page.evaluate(() => window.release());

  await panelShows(page, [ DEADLOCK_ROWS[0] ]);
  assert.deepEqual((await page.evaluate(() => window.shown)).filter(ids => ids.includes('ReserveStock')), []);
});

test('a worker that may not compile WebAssembly runs plain JavaScript', async t => {
  const page = await newPage(t);
  const requested = await openModeler(page, ORDER, { workerPolicy: "script-src 'self'" });

  await panelShows(page, DEADLOCK_ROWS);
  assert.ok(!engineScripts(requested).includes('engine-wasm.js'));
  assert.equal(await page.workers()[0].evaluate(() => typeof self.soundnessPlain), 'function');
});

test('with no worker the check runs in the window, and with no engine it says so', async t => {
  const page = await newPage(t);
  const requested = await openModeler(page, ORDER, { missing: [ 'worker.js' ] });

  await panelShows(page, DEADLOCK_ROWS);
  assert.deepEqual(engineScripts(requested), [ 'engine-plain.js' ]);

  const bare = await newPage(t);

  await openModeler(bare, ORDER, { missing: [ 'engine-wasm.js', 'engine-plain.js' ] });
  await panelShows(bare, [ 'check warn Definitions_Order' ]);
  assert.match(await rowOf(bare, 'check').textContent(), /Not checked.*engine-plain\.js does not load/);
});

test('when the worker dies, the check goes on in the window', async t => {
  const page = await watchedPage(t);
  const requested = await openModeler(page, ORDER);

  await panelShows(page, DEADLOCK_ROWS);
  await page.evaluate(() => window.hold());
  await edit(page, 'removeElements', 'SendConfirmation');
  await page.waitForFunction(() => window.heldResults());
  await page.workers()[0].evaluate(() => void setTimeout(() => self.reportError(new Error('out of memory'))));

  await panelShows(page, [ DEADLOCK_ROWS[0] ]);
  assert.deepEqual(engineScripts(requested), [ 'engine-plain.js', 'engine-wasm.js' ]);
});
