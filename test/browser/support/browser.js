'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after } = require('node:test');

const { launchChromium } = require('./chromium.js');

const ROOT = path.join(__dirname, '../../..');

let browser;

after(async () => (await browser)?.close());

/** A tab that closes with the test, and fails it if a script throws or a policy is broken. */
async function newPage(t, options) {
  browser ??= launchChromium();

  const page = await (await browser).newPage({ viewport: { width: 1400, height: 850 }, ...options });
  const errors = [];

  page.setDefaultTimeout(60_000);
  page.on('pageerror', error => errors.push(error.stack));
  page.on('console', message => /Content Security Policy|failed with error/.test(message.text()) && errors.push(message.text()));

  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });

  return page;
}

function read(file) {
  return fs.readFileSync(path.join(ROOT, file), 'utf8');
}

/** The values of an attribute on all elements that match. */
function attributes(page, selector, name) {
  return page.locator(selector).evaluateAll((nodes, attribute) => nodes.map(node => node.getAttribute(attribute)), name);
}

function verdictIs(page, text) {
  return page.locator('.soundness-verdict').getByText(text, { exact: true }).waitFor();
}

module.exports = { ROOT, attributes, newPage, read, verdictIs };
