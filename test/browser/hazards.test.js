'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check } = require('../..');
const { attributes, newPage, read, verdictIs } = require('./support/browser.js');
const { GAP, ORDER } = require('./support/diagrams.js');
const { openEditor } = require('./support/host.js');

const [ RED, AMBER ] = [ 'rgb(208, 35, 58)', 'rgb(179, 89, 0)' ];

/** The colours of an element's outline and badge. */
async function coloursOf(page, id) {
  const style = (selector, property) => page.locator(selector).evaluate((node, name) => getComputedStyle(node)[name], property);

  return [ await style(`.soundness-blamed[data-element-id="${id}"] > .djs-visual > :first-child`, 'stroke'), await style(`[data-container-id="${id}"] .soundness-badge`, 'backgroundColor') ];
}

test('a hazard is drawn as a warning, listed, mended and undone', async t => {
  const page = await openEditor(await newPage(t), GAP);
  const [ hazard ] = check(GAP).hazards;

  await verdictIs(page, 'Sound, 1 warning');
  assert.deepEqual(await coloursOf(page, 'Approved'), [ AMBER, AMBER ]);
  assert.equal(await page.locator('.soundness-summary [data-rule="complete-conditions"] .soundness-message').textContent(), hazard.message);
  assert.equal(await page.getByText('Makes it sound').count(), 0);

  await page.locator('[data-container-id="Approved"] .soundness-bulb').click();
  assert.deepEqual(await attributes(page, '.soundness-popover .soundness-fix', 'data-kind'), hazard.fixes.map(({ kind }) => kind));
  await page.locator('.soundness-popover .soundness-fix').first().click();
  await verdictIs(page, 'Sound');

  await page.keyboard.press('Control+z');
  await verdictIs(page, 'Sound, 1 warning');
});

test('with `strict` a hazard is an error, and a second end alone is a warning', async t => {
  const page = await openEditor(await newPage(t), GAP, { soundness: { strict: true } });

  await verdictIs(page, 'Sound, 1 error');
  assert.deepEqual(await coloursOf(page, 'Approved'), [ RED, RED ]);

  const xml = read('docs/rules/pictures/proper-completion-wrong.bpmn');
  const { id } = check(xml).findings.find(({ property }) => property === 'proper-completion');

  await page.evaluate(diagram => window.start(diagram), xml);
  assert.deepEqual(await coloursOf(page, id), [ AMBER, AMBER ]);
});

test('a hazard with a trace is played back', async t => {
  const xml = read('docs/rules/pictures/no-engine-hangs-wrong.bpmn');
  const page = await openEditor(await newPage(t), xml);
  const [ hazard ] = check(xml).hazards;

  await page.locator('.soundness-summary [data-rule="no-engine-hangs"] .soundness-play').click();
  await page.getByLabel('Speed').selectOption('4');
  assert.equal(await page.locator('.soundness-outcome[data-level="warn"]').textContent(), hazard.message);
  assert.deepEqual(await attributes(page, '.soundness-log li', 'data-element'), hazard.trace.map(({ id }) => id));
});

test('the summary puts a hang first, and does not say that the diagram can always finish', async t => {
  const page = await openEditor(await newPage(t), read('docs/rules/pictures/no-engine-hangs-wrong.bpmn'));

  await verdictIs(page, 'Sound, 1 warning');
  assert.match(await page.locator('.soundness-summary-body').textContent(), /Hangs on Camunda 7.*Can always finish option-to-completeNot on the engine/);
});

test('a card shows the conditions, and neither it nor a pin covers the branches or their labels', async t => {
  const page = await openEditor(await newPage(t), GAP);

  await page.locator('[data-container-id="Approved"] .soundness-badge').click();
  assert.deepEqual((await page.locator('.soundness-popover dd').allTextContents()).sort(), [ '=amount < 100', '=amount > 100' ]);

  assert.deepEqual(await page.evaluate(() => {
    const gateway = window.service('elementRegistry').get('Approved');
    const covers = selector => [ ...document.querySelectorAll(selector) ].map(node => node.getBoundingClientRect());

    return [ ...gateway.labels, ...gateway.outgoing.flatMap(flow => [ flow, ...flow.labels ]) ].filter(element => {
      const { left, right, top, bottom } = window.service('canvas').getGraphics(element).querySelector('.djs-visual').getBoundingClientRect();

      return covers(element.waypoints ? '.soundness-popover' : '.soundness-popover, .soundness-pin')
        .some(box => box.left < right && box.right > left && box.top < bottom && box.bottom > top);
    }).map(({ id }) => id);
  }), []);
});

test('an unsafe fix is marked and says why, and a safe one is not', async t => {
  const xml = read('test/fixtures/editor/parked-task.bpmn');
  const page = await openEditor(await newPage(t), xml);
  const [ fix ] = check(xml).findings[0].fixes;

  assert.equal(await page.locator('.soundness-fix[data-safety="unsafe"] .soundness-caution').textContent(), `Unsafe: ${fix.caution}`);
  assert.ok((await page.locator('.soundness-fix').textContent()).endsWith(`${fix.caution} Makes it sound`));

  await page.evaluate(diagram => window.start(diagram), xml.replace('isExecutable="true"', ''));
  await page.locator('.soundness-fix[data-safety="safe"]').waitFor();
  assert.equal(await page.locator('.soundness-caution').count(), 0);
});

test('the summary and the playback call an unnamed element what the messages call it', async t => {
  const xml = ORDER.replace(' name="Approved?"', '');
  const page = await openEditor(await newPage(t), xml);
  const { message } = check(xml).findings.find(({ id }) => id === 'Join');

  assert.match(await page.locator('.soundness-element').first().textContent(), /ateway before "Send confirmation"$/);
  await page.locator('.soundness-play').click();

  const name = await page.locator('.soundness-log [data-element="Approved"] strong').textContent();

  assert.match(name, /ateway after "Check order"$/);
  assert.ok(message.includes(name.slice(1)), message);
});
