'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { newPage, read } = require('./support/browser.js');
const { openEditor } = require('./support/host.js');
const { assertSameAsFile } = require('./support/same-as-file.js');

const CURES = {
  'enclose-block': read('test/fixtures/engines/block-in-loop.bpmn'),
  'lead-into-join': read('docs/rules/pictures/no-engine-hangs-wrong.bpmn')
};

test('each cure of a hang gives the diagram that applyFix gives, which no longer hangs', async t => {
  const page = await openEditor(await newPage(t), read('examples/order.bpmn'));

  for (const [ kind, xml ] of Object.entries(CURES)) {
    await t.test(kind, async () => {
      const { hazards } = await page.evaluate(text => window.start(text).then(window.report), xml);
      const { fixes } = hazards.find(({ rule }) => rule === 'no-engine-hangs');

      assert.deepEqual(fixes.map(fix => fix.kind), [ kind ]);
      await assertSameAsFile(page, fixes[0]);

      const after = await page.evaluate(() => window.save().then(window.start).then(window.report));

      assert.equal(after.sound, true);
      assert.deepEqual(after.hazards.filter(({ rule }) => rule === 'no-engine-hangs'), []);
    });
  }
});
