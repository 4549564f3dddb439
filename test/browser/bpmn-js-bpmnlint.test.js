'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const commonjs = require('@rollup/plugin-commonjs');
const { nodeResolve } = require('@rollup/plugin-node-resolve');
const { rollup } = require('rollup');

const { check } = require('../..');
const { ROOT, newPage, read } = require('./support/browser.js');
const { bundleHost, visit } = require('./support/host.js');

/** Packs a `.bpmnlintrc` in a project of its own that has this package and bpmnlint installed. */
async function pack(t, config) {
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-')));

  fs.mkdirSync(path.join(project, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(project, 'node_modules/bpmnlint-plugin-soundness'), 'junction');
  fs.symlinkSync(path.join(ROOT, 'node_modules/bpmnlint'), path.join(project, 'node_modules/bpmnlint'), 'junction');
  fs.writeFileSync(path.join(project, '.bpmnlintrc'), JSON.stringify(config));

  // The plugin looks for packages in the folder that it is loaded from.
  process.chdir(project);
  t.after(() => {
    process.chdir(ROOT);
    fs.rmSync(project, { recursive: true });
  });

  const warnings = [];
  const bundle = await rollup({
    input: '.bpmnlintrc',
    plugins: [ require('rollup-plugin-bpmnlint')(), nodeResolve({ browser: true }), commonjs() ],
    treeshake: false,
    onwarn: warning => warnings.push(warning.message)
  });
  const { output } = await bundle.generate({ format: 'iife', name: 'packed', exports: 'named' });

  assert.deepEqual(warnings, []);

  return output[0].code;
}

test('the rules work in bpmn-js-bpmnlint, packed by rollup-plugin-bpmnlint', async t => {
  const xml = read('examples/order.bpmn');
  const packed = await pack(t, { extends: 'plugin:soundness/recommended' });
  const page = await newPage(t);
  const issue = page.locator('[data-container-id="Join"] .bjsl-issues');

  await visit(page, { 'packed.js': packed, ...await bundleHost('bpmnlint') });
  await page.evaluate(diagram => window.start(diagram), xml);

  assert.ok((await issue.textContent()).includes(check(xml).findings.find(({ id }) => id === 'Join').message));

  await page.evaluate(() => {
    window.modeler.get('bpmnReplace').replaceElement(window.modeler.get('elementRegistry').get('Join'), { type: 'bpmn:ExclusiveGateway' });
  });
  await page.locator('.bjsl-button-success').waitFor();

  assert.equal(await page.locator('.bjsl-issues').count(), 0);
});
