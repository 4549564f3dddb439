'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const { check } = require('../..');
const { readConfig } = require('../../js/config/read.js');
const { serve } = require('../../js/server/index.js');
const { ROOT, attributes, newPage, read, verdictIs } = require('./support/browser.js');
const { calling, processNamed } = require('./support/diagrams.js');

const FIXTURES = 'test/fixtures/fixes';

async function openPage(t, settings) {
  const server = await serve({ port: 0, ...settings });
  const page = await newPage(t);
  const elsewhere = [];

  page.on('request', request => /^(data|blob):/.test(request.url()) || request.url().startsWith(server.url) || elsewhere.push(request.url()));
  t.after(async () => {
    await server.close();
    assert.deepEqual(elsewhere, [], 'the page works offline');
  });

  await page.goto(server.url);
  await page.locator('#file-name:not(:empty)').waitFor();

  return page;
}

const click = (page, name) => page.getByRole('button', { name, exact: true }).click();
const shows = (page, name) => page.locator('#file-name').getByText(name, { exact: true }).waitFor();
const pick = (page, name, content) => page.locator('#picker').setInputFiles({ name, mimeType: 'application/xml', buffer: Buffer.from(content) });
const statuses = page => attributes(page, '.soundness-properties li', 'data-status');

async function download(page) {

  // Chromium drops downloads beyond ten in a second.
  await page.waitForTimeout(110);

  const [ file ] = await Promise.all([ page.waitForEvent('download'), click(page, 'Download') ]);

  return fs.readFileSync(await file.path(), 'utf8');
}

test('a deadlock is shown, played, fixed and undone', async t => {
  const page = await openPage(t, { file: path.join(ROOT, 'examples/order.bpmn') });
  const original = await download(page);
  const finding = check(original).findings.find(({ id }) => id === 'Join');

  await page.locator('[data-container-id="Join"] .soundness-badge').click();
  assert.equal(await page.locator('.soundness-popover .soundness-message').textContent(), finding.message);
  assert.equal((await statuses(page))[0], 'violated');

  await page.locator('.soundness-popover .soundness-play').click();
  await page.getByLabel('Speed').selectOption('4');
  await page.locator('.soundness-outcome').waitFor();
  assert.deepEqual(await attributes(page, '.soundness-log li', 'data-element'), finding.trace.map(({ id }) => id));
  assert.deepEqual(await attributes(page, '.soundness-token', 'data-place'), finding.trace.at(-1).gives);
  assert.deepEqual([ ...finding.trace.at(-1).gives, ...await attributes(page, '.soundness-awaited', 'data-place') ].sort(),
    [ 'Flow_OfferAlternative_Join', 'Flow_ReserveStock_Join' ]);
  await click(page, 'Back to editing');

  await page.locator('[data-container-id="Join"] .soundness-bulb').click();
  assert.deepEqual(await attributes(page, '.soundness-popover .soundness-fix', 'data-kind'), finding.fixes.map(({ kind }) => kind));
  assert.deepEqual(await attributes(page, '.djs-element.soundness-pointed-at', 'data-element-id'), [ finding.fixes[0].id ]);
  await page.locator('.soundness-popover .soundness-fix').first().click();
  await verdictIs(page, 'Sound');
  assert.deepEqual(await statuses(page), [ 'holds', 'holds', 'holds', 'holds' ]);
  assert.equal(await page.locator('.soundness-pin, .soundness-blamed, .soundness-pointed-at').count(), 0);

  await page.keyboard.press('Control+z');
  await page.locator('.soundness-blamed[data-element-id="Join"]').waitFor();
  assert.equal(await download(page), original);
});

test('every kind of fix is applied and undone', async t => {
  const page = await openPage(t);

  for (const file of fs.readdirSync(path.join(ROOT, FIXTURES)).filter(name => name.endsWith('.bpmn'))) {
    await t.test(file, async () => {
      const kind = path.basename(file, '.bpmn');
      const xml = read(`${FIXTURES}/${file}`);
      const finding = check(xml).findings.find(({ fixes }) => fixes.some(fix => fix.kind === kind));

      await pick(page, file, xml);
      await shows(page, file);

      const original = await download(page);

      await page.locator(`[data-container-id="${finding.id}"] .soundness-bulb`).click();
      await page.locator(`.soundness-popover [data-kind="${kind}"]`).first().click();
      assert.ok(!check(await download(page)).findings.some(({ id, message }) => id === finding.id && message === finding.message));

      await click(page, 'Undo');
      assert.equal(await download(page), original);
    });
  }
});

test('every example opens from the menu', async t => {
  const page = await openPage(t);

  for (const file of fs.readdirSync(path.join(ROOT, 'examples')).filter(name => name.endsWith('.bpmn'))) {
    const { properties } = check(read(`examples/${file}`));

    await click(page, 'Examples');
    await page.locator(`[data-file="${file}"]`).click();
    await shows(page, file);

    for (const [ property, { status } ] of Object.entries(properties)) {
      await page.locator(`[data-property="${property}"][data-status="${status}"]`).waitFor();
    }
  }
});

test('a dropped file opens, in the encoding that it has', async t => {
  const page = await openPage(t);
  const xml = read('examples/order.bpmn').replace('Check order', 'Prüfen');

  for (const [ name, bytes ] of Object.entries({
    'latin.bpmn': Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    'utf-16le.bpmn': Buffer.from(`\uFEFF${xml.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
    'utf-16be.bpmn': Buffer.from(`\uFEFF${xml.replace('UTF-8', 'UTF-16')}`, 'utf16le').swap16(),
    'bom.bpmn': Buffer.from(`\uFEFF${xml}`)
  })) {
    const dataTransfer = await page.evaluateHandle(([ fileName, content ]) => {
      const transfer = new DataTransfer();

      transfer.items.add(new File([ new Uint8Array(content) ], fileName));

      return transfer;
    }, [ name, [ ...bytes ] ]);

    await page.dispatchEvent('#canvas', 'drop', { dataTransfer });
    await shows(page, name);
    assert.match(await download(page), /name="Prüfen"/);
  }
});

test('a file that cannot be shown gets its cause, and the diagram stays', async t => {
  const page = await openPage(t);
  const original = await download(page);

  for (const [ name, content, cause ] of [
    [ 'cut.bpmn', original.slice(0, 900), /line \d+/i ],
    [ 'page.bpmn', '<html></html>', /HTML page/ ],
    [ 'bare.bpmn', original.replace(/<bpmndi:BPMNDiagram[^]*<\/bpmndi:BPMNDiagram>/, ''), /no layout/ ]
  ]) {
    await pick(page, name, content);
    assert.match(await page.getByText(`Cannot open ${name}`).textContent(), cause);
    assert.equal(await download(page), original);
  }
});

test('changes are not replaced without asking', async t => {
  const page = await openPage(t);

  await page.locator('#summary .soundness-fix').first().click();
  await verdictIs(page, 'Sound');

  const [ question ] = await Promise.all([
    page.waitForEvent('dialog').then(dialog => dialog.dismiss().then(() => dialog.message())),
    click(page, 'New')
  ]);

  assert.equal(question, 'Discard your changes to order.bpmn?');
  assert.equal(check(await download(page)).sound, true);

  await click(page, 'New');
  await shows(page, 'diagram.bpmn');
});

test('the page follows the config and the project that it is served with', async t => {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-')));
  const file = path.join(folder, 'order.bpmn');
  const config = JSON.stringify({ rules: { 'soundness/resolvable-calls': [ 'error', { project: folder } ] } });

  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(file, calling('reserve-stok'));
  fs.writeFileSync(path.join(folder, 'reserve.bpmn'), processNamed('reserve-stock'));

  const page = await openPage(t, { file, rules: readConfig(config, 'config') });
  const scripts = await page.workers()[0].evaluate(() => [ typeof self.soundnessWasm, typeof self.soundnessPlain ]);

  assert.deepEqual(scripts, [ 'string', 'undefined' ]);
  assert.match(await page.locator('[data-rule="resolvable-calls"][data-level="error"]').textContent(), /reserve-stock/);
  assert.deepEqual(await statuses(page), Array(4).fill('skipped'));

  await page.locator('#summary .soundness-fix').click();
  await verdictIs(page, 'Soundness not checked');
  assert.match(await download(page), /processId="reserve-stock"/);
});

test("the server's options reach the page", async t => {
  const page = await openPage(t, { options: { properties: [ 'safeness' ] } });

  await verdictIs(page, 'No findings');
  assert.deepEqual(await statuses(page), [ 'skipped', 'holds', 'skipped', 'skipped' ]);
});
