'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { attributes, newPage, read } = require('./support/browser.js');
const { openEditor } = require('./support/host.js');

const JOURNEY = read('test/fixtures/editor/journey.bpmn');
const ORDER = read('examples/order.bpmn');

const state = page => page.evaluate(() => window.service('soundnessPlayback').getState());
const tokens = page => attributes(page, '.soundness-token', 'data-place');
const click = (page, name) => page.getByRole('button', { name, exact: true }).click();
const paused = page => page.getByRole('button', { name: 'Play', exact: true }).waitFor();

/** Starts the playback of a property's first finding, paused before its first step. */
async function cue(t, xml, { property = 'option-to-complete', speed = 4, older, ...pageOptions } = {}) {
  const page = await openEditor(await newPage(t, pageOptions), xml, {}, { older });

  await page.evaluate(settings => {
    const playback = window.service('soundnessPlayback');

    playback.start(window.report().findings.find(finding => finding.property === settings.property));
    playback.setSpeed(settings.speed);
    playback.pause();
  }, { property, speed });

  return page;
}

/** Plays on, and returns every position at which the token on a flow was painted. */
function positionsOn(page, flow) {
  return page.evaluate(place => new Promise(resolve => {
    const seen = new Set();

    window.service('soundnessPlayback').play();

    (function look() {
      document.querySelectorAll(`.soundness-token[data-place="${place}"]`).forEach(token => seen.add(token.getAttribute('transform')));

      return window.service('soundnessPlayback').getState().playing ? requestAnimationFrame(look) : resolve([ ...seen ]);
    })();
  }), flow);
}

test('follows a message, a collapsed subprocess, a cancellation and a link', async t => {
  const page = await cue(t, JOURNEY);
  const seen = [];

  for (let left = (await state(page)).length; left > 0; left--) {
    await click(page, 'Step');
    await paused(page);

    seen.push({
      plane: await page.evaluate(() => window.service('canvas').getRootElement().id),
      tokens: (await tokens(page)).sort(),
      envelopes: await page.locator('.soundness-envelope').count(),
      log: await page.locator('.soundness-log li').last().textContent()
    });
  }

  const after = text => seen.find(({ log }) => text.test(log)) ?? assert.fail(`${text} is not in ${seen.map(({ log }) => log).join('; ')}`);

  assert.equal(after(/^Order parts sends a message to "Order received"/).envelopes, 1);
  assert.equal(after(/^Order received receives a message/).envelopes, 0);
  assert.deepEqual(after(/starts 2 branches/), {
    plane: 'Prepare_plane', tokens: [ 'Fork_Fail', 'Fork_Pack' ], envelopes: 0, log: 'Parallel gateway before "Pack parts" starts 2 branches'
  });
  assert.ok(!after(/cancels "Prepare parcel"/).tokens.includes('Fork_Pack'));
  assert.ok(after(/^To the end follows the link/));
  assert.equal(seen.at(-1).plane, 'Trade');
  assert.deepEqual(seen.at(-1).tokens.filter(place => !place.startsWith('Order_')), [ 'Land_Join' ]);
});

test('shows two tokens on one flow as a number', async t => {
  const page = await cue(t, read('examples/refund.bpmn'), { property: 'safeness' });

  await click(page, 'Play');
  await page.locator('.soundness-outcome').waitFor();

  assert.equal(await page.locator('.soundness-token[data-place="Flow_Merge_PayRefund"]').textContent(), '2');
});

test('keeps the tokens in view and clear of the controls, in a small window too', async t => {
  for (const width of [ 700, 360 ]) {
    const page = await cue(t, ORDER, { viewport: { width, height: 480 } });

    await click(page, 'Play');
    await page.locator('.soundness-outcome').waitFor();

    const [ token, controls ] = await Promise.all([ '.soundness-token', '.soundness-player' ].map(selector => page.locator(selector).boundingBox()));

    assert.ok(token.x > 0 && token.x + token.width < width && token.y > 0 && token.y + token.height < controls.y);
  }
});

test('steps, restarts and plays again', async t => {
  const page = await cue(t, ORDER);

  await page.evaluate(() => [ 1, 2 ].forEach(() => window.service('soundnessPlayback').step()));
  await paused(page);
  assert.equal((await state(page)).position, 2);
  assert.deepEqual(await tokens(page), [ 'Flow_CheckOrder_Approved' ]);

  await click(page, 'Restart');
  assert.deepEqual([ (await state(page)).position, await tokens(page), await page.locator('.soundness-log li').count() ], [ 0, [], 0 ]);

  await click(page, 'Play');
  await page.locator('.soundness-outcome').waitFor();

  const again = await page.evaluate(() => {
    window.service('soundnessPlayback').play();

    return window.service('soundnessPlayback').getState();
  });

  assert.deepEqual([ again.position, again.playing ], [ 0, true ]);
});

test('pause holds a token where it is', async t => {
  const page = await cue(t, ORDER, { speed: 0.05 });
  const position = () => attributes(page, '.soundness-token', 'transform');

  await click(page, 'Play');
  await page.locator('.soundness-token').waitFor();
  await click(page, 'Pause');

  const held = await position();

  await page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  assert.deepEqual(await position(), held);
});

test('tokens move along flows, and jump where reduced motion is asked for', async t => {
  const flow = 'Flow_OrderReceived_CheckOrder';

  assert.ok((await positionsOn(await cue(t, ORDER, { speed: 1 }), flow)).length > 2);
  assert.ok((await positionsOn(await cue(t, ORDER, { reducedMotion: 'reduce' }), flow)).length <= 2);
});

for (const older of [ false, true ]) {
  test(`editing is locked while it plays, and not after${older ? ', with diagram-js 15.14' : ''}`, async t => {
    const page = await cue(t, ORDER, { older });
    const task = page.locator('.djs-shape[data-element-id="CheckOrder"]');
    const edits = () => page.evaluate(() => window.service('commandStack').canUndo());

    async function drag() {
      const { x, y } = await task.boundingBox();

      await page.mouse.move(x + 50, y + 40);
      await page.mouse.down();
      await page.mouse.move(x + 60, y + 200, { steps: 4 });
      await page.mouse.up();
    }

    await drag();
    await task.dblclick();
    assert.equal(await page.locator('.djs-direct-editing-parent, .djs-context-pad:visible, .djs-palette:visible').count(), 0);

    await page.evaluate(() => window.service('selection').select(window.service('elementRegistry').get('CheckOrder')));

    for (const key of [ 'Delete', 'ArrowDown', 'e', 'r', 'Control+x' ]) {
      await page.keyboard.press(key);
    }

    // As the Camunda Modeler's Edit menu does.
    await page.evaluate(() => [ 'removeSelection', 'directEditing', 'replaceElement' ].forEach(action => window.service('editorActions').trigger(action)));

    assert.equal(await edits(), false);
    assert.equal(await page.locator('.djs-direct-editing-parent, .djs-popup').count(), 0);

    await page.keyboard.press('Escape');
    assert.deepEqual([ await state(page), await tokens(page) ], [ null, [] ]);

    await drag();
    assert.equal(await edits(), true);

    await page.evaluate(() => window.service('editorActions').trigger('undo'));
    assert.equal(await edits(), false);
  });
}

test('a change made by code ends the playback', async t => {
  const page = await cue(t, ORDER);

  await page.evaluate(() => window.service('modeling').removeElements([ window.service('elementRegistry').get('CheckOrder') ]));

  assert.equal(await state(page), null);
  assert.equal(await page.locator('.soundness-player, .soundness-playing').count(), 0);
});
