'use strict';

const assert = require('node:assert/strict');
const { setTimeout } = require('node:timers/promises');
const { isDeepStrictEqual } = require('node:util');

const { newPage } = require('./browser.js');
const { openModeler } = require('./host.js');

async function openInModeler(t, xml, settings) {
  const page = await newPage(t);

  page.requested = await openModeler(page, xml, settings);

  return page;
}

/** Waits until the Problems panel lists these rows of ours, each as `rule level id`. */
async function panelShows(page, expected) {
  const rows = () => page.locator('#problems [data-rule^="soundness/"]')
    .evaluateAll(nodes => nodes.map(({ dataset: { rule, category, id } }) => `${rule.replace('soundness/', '')} ${category} ${id}`));

  for (let tries = 0; tries < 400 && !isDeepStrictEqual(await rows(), expected); tries++) {
    await setTimeout(50);
  }

  assert.deepEqual(await rows(), expected);
}

const rowOf = (page, rule) => page.locator(`#problems [data-rule="soundness/${rule}"]`).first();
const save = page => page.evaluate(async () => (await window.modeler.saveXML({ format: true })).xml);

/** What `ORDER` gets by default. */
const DEADLOCK_ROWS = [ 'option-to-complete error Join', 'no-dead-activities error SendConfirmation' ];

module.exports = { DEADLOCK_ROWS, openInModeler, panelShows, rowOf, save };
