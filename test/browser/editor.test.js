'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check } = require('../..');
const shapes = require('../../benches/shapes.js');
const { WINDOW_MAX_STATES } = require('../../js/editor/check/budget.js');
const { attributes, newPage, read, verdictIs } = require('./support/browser.js');
const { openEditor } = require('./support/host.js');

const ORDER = read('examples/order.bpmn');

const blamed = page => attributes(page, '.djs-element.soundness-blamed', 'data-element-id');

async function tabTo(page, selector, key = 'Tab') {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press(key);

    if (await page.locator(`${selector}:focus`).count()) {
      return;
    }
  }

  assert.fail(`the keyboard does not reach ${selector}`);
}

test('checks again after an edit and after an undo', async t => {
  const page = await openEditor(await newPage(t), read('examples/refund.bpmn'));

  await page.locator('.djs-element.soundness-blamed[data-element-id="Flow_Merge_PayRefund"]').waitFor({ state: 'attached' });

  const before = await blamed(page);

  await page.evaluate(() => window.service('modeling').removeElements(
    [ 'Flow_Fork_CalculateRefund', 'Flow_CalculateRefund_Merge' ].map(id => window.service('elementRegistry').get(id))));
  await page.locator('.djs-element.soundness-blamed[data-element-id="CalculateRefund"]').waitFor();
  assert.deepEqual(await blamed(page), [ 'CalculateRefund' ]);
  assert.deepEqual(await page.locator('.soundness-answer').allTextContents(), [ 'Yes', 'Yes', 'Yes', 'No' ]);

  await page.evaluate(() => window.service('commandStack').undo());
  await page.locator('[data-property="safeness"][data-status="violated"]').waitFor();
  assert.deepEqual(await blamed(page), before);
});

test('a finding in a collapsed subprocess shows on it, and the summary leads there', async t => {
  const page = await openEditor(await newPage(t), read('test/fixtures/editor/journey.bpmn'));

  await page.locator('[data-container-id="Prepare"] .soundness-badge').waitFor();
  await page.getByRole('button', { name: 'Print label', exact: true }).click();

  assert.equal(await page.evaluate(() => window.service('canvas').getRootElement().id), 'Prepare_plane');
  assert.ok(await page.locator('[data-container-id="Label"] .soundness-badge').isVisible());
});

test('each part works alone', async t => {
  const page = await openEditor(await newPage(t), ORDER);
  const marks = { overlaysModule: '.soundness-badge', fixesModule: '.soundness-bulb', summaryModule: '.soundness-summary', playbackModule: '.soundness-player' };

  for (const part of [ 'checkModule', ...Object.keys(marks) ]) {
    await page.evaluate(async ([ xml, name, finding ]) => {
      await window.start(xml, { parts: [ name ], viewer: name !== 'fixesModule' });

      return name === 'playbackModule' ? window.service('soundnessPlayback').start(finding) : window.report().findings[0].id;
    }, [ ORDER, part, check(ORDER).findings.find(({ trace }) => trace) ]);

    for (const [ owner, selector ] of Object.entries(marks)) {
      assert.equal(await page.locator(selector).count() > 0, owner === part, `${selector} with ${part}`);
    }
  }
});

test('the keyboard alone reaches the playback and the fixes', async t => {
  const page = await openEditor(await newPage(t), ORDER);

  await tabTo(page, '[data-container-id="Join"] .soundness-badge');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Space');
  assert.equal(await page.evaluate(() => window.service('soundnessPlayback').getState().playing), false);

  while (!await page.locator('.soundness-outcome').count()) {
    await page.keyboard.press('ArrowRight');
  }

  await page.keyboard.press('Escape');
  await tabTo(page, '[data-container-id="Join"] .soundness-bulb', 'Shift+Tab');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  assert.equal(await page.locator('.soundness-popover').count(), 0);

  await page.keyboard.press('Enter');
  await page.keyboard.press('ArrowDown');
  assert.equal(await page.locator('.soundness-popover .soundness-fix:nth-child(2):focus').count(), 1);

  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Enter');
  await verdictIs(page, 'Sound');
});

test('labels are text, never markup', async t => {
  const page = await openEditor(await newPage(t), ORDER.replace(/ name="[^"]*"|(?<=id="Join")/g, ' name="&lt;img src=x&gt;"'));

  async function assertText(selector) {
    assert.match(await page.locator(selector).first().textContent(), /<img src=x>/);
    assert.equal(await page.locator('img').count(), 0);
  }

  await assertText('.soundness-element');
  await page.locator('[data-container-id="Join"] .soundness-bulb').click();
  await assertText('.soundness-popover');
  await page.keyboard.press('Escape');
  await page.locator('[data-container-id="Join"] .soundness-badge').click();
  await assertText('.soundness-popover');
  await page.locator('.soundness-popover .soundness-play').click();
  await assertText('.soundness-log li');
});

test("a diagram beyond the window's budget is unknown where no worker may start", async t => {
  const xml = shapes.parallel(18, { layout: true });
  const page = await openEditor(await newPage(t), xml, { soundness: { reduce: false } });

  await verdictIs(page, 'Not decided');

  const { stats, undecided } = await page.evaluate(() => window.report());

  assert.equal(check(xml, { reduce: false }).sound, true);
  assert.ok(stats.states <= WINDOW_MAX_STATES * 1.1);
  assert.equal(await page.locator('.soundness-note').first().textContent(), undecided[0].message);
});

test('a bad option is named in the summary', async t => {
  const page = await openEditor(await newPage(t), ORDER, { soundness: { maxStats: 5 } });

  await verdictIs(page, 'Cannot be checked');
  assert.match(await page.locator('.soundness-note').textContent(), /maxStats/);
});

test('the summary moves to the corner where it hides nothing', async t => {
  const page = await openEditor(await newPage(t, { viewport: { width: 700, height: 500 } }), ORDER, { soundnessSummary: { open: false } });

  const hidesNothing = () => page.waitForFunction(() => {
    const card = document.querySelector('.soundness-summary').getBoundingClientRect();

    return card.height && [ ...document.querySelectorAll('.djs-shape') ].map(shape => shape.getBoundingClientRect())
      .every(shape => shape.right < card.left || shape.left > card.right || shape.bottom < card.top || shape.top > card.bottom);
  });

  // The top row lies first along the top of the canvas, then along its bottom.
  for (const dy of [ -90, 380, -380 ]) {
    await page.evaluate(delta => void window.service('canvas').scroll({ dx: 0, dy: delta }), dy);
    await hidesNothing();
  }
});

test('a pin keeps its focus through an edit, and opens what is true now', async t => {
  const page = await openEditor(await newPage(t), ORDER);

  await page.locator('[data-container-id="Join"] .soundness-bulb').focus();
  await page.evaluate(() => {
    window.service('modeling').updateLabel(window.service('elementRegistry').get('Approved'), 'Accepted?');
    window.report();
  });
  await page.keyboard.press('Enter');
  assert.match(await page.locator('.soundness-popover').textContent(), /Accepted\?/);
});
