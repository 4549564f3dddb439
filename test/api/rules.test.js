'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');

const { Linter } = require('bpmnlint');
const NodeResolver = require('bpmnlint/lib/resolver/node-resolver');

const { check } = require('../..');
const { RULES } = require('../../js/rule-names.js');
const { name, version } = require('../../package.json');
const { RECURSIVE } = require('./executable.js');
const { DEADLOCK, SOUND, UNSYNCHRONISED, parse, root } = require('./support.js');

const linter = config => new Linter({ config, resolver: new NodeResolver() });
const lint = async (xml, config) => linter(config).lint((await parse(xml)).rootElement);

const summary = results => Object.entries(results)
  .flatMap(([ rule, reports ]) => reports.map(({ category, id }) => `${category} ${rule} ${id}`));

test('the two configs differ in how they rate proper completion', async () => {
  for (const [ config, category ] of [ [ 'recommended', 'warn' ], [ 'all', 'error' ] ]) {
    assert.deepEqual(summary(await lint(UNSYNCHRONISED, { extends: `plugin:soundness/${config}` })), [
      'error soundness/safeness Join_End',
      `${category} soundness/proper-completion End`
    ]);
  }
});

test('what is dead behind a mistyped link is reported if the link is not', async () => {
  const xml = readFileSync(join(root, 'test/fixtures/fixes/rename-link.bpmn'), 'utf8');
  const rulesIn = async rules => Object.keys(await lint(xml, { extends: 'plugin:soundness/all', rules }));

  assert.deepEqual(await rulesIn({}), [ 'soundness/option-to-complete' ]);
  assert.deepEqual(await rulesIn({ 'soundness/option-to-complete': 'off' }), [ 'soundness/no-dead-activities' ]);
});

test('a report carries the finding', async () => {
  const { 'soundness/option-to-complete': [ { meta, category, ...report } ] } = await lint(DEADLOCK, { extends: 'plugin:soundness/all' });

  assert.deepEqual({ property: 'option-to-complete', ...report }, check(DEADLOCK).findings[0]);
  assert.equal(category, 'error');
  assert.ok(meta.documentation.url.endsWith('option-to-complete.md'));
});

test('hazards warn unless the config is strict', async () => {
  for (const [ config, category ] of [ [ 'recommended', 'warn' ], [ 'all', 'warn' ], [ 'strict', 'error' ] ]) {
    assert.deepEqual(summary(await lint(RECURSIVE, { extends: `plugin:soundness/${config}` })), [ `${category} soundness/no-runaway-loops call` ]);
  }
});

test('each rule links a page that the package ships', () => {
  for (const rule of RULES) {
    const { url } = require(`../../rules/${rule}.js`)().meta.documentation;

    assert.ok(existsSync(new URL(url)), url);
  }
});

test('rules that are called directly see an edit between two calls', async () => {
  const { rootElement, elementsById } = await parse(RECURSIVE);
  const ids = [];

  require('../../rules/safeness.js')().check(rootElement, { report: id => ids.push(id) });
  elementsById.again.isExecutable = false;
  require('../../rules/no-runaway-loops.js')().check(rootElement, { report: id => ids.push(id) });
  assert.deepEqual(ids, []);
});

test('the package knows its own name and version', () => {
  assert.deepEqual(require('../../js/package-info.js'), { name, version });
});

test('the next lint sees an edit to the same tree', async () => {
  const { rootElement, elementsById } = await parse(SOUND);
  const same = linter({ extends: 'plugin:soundness/all' });

  assert.deepEqual(await same.lint(rootElement), {});
  elementsById.Process.flowElements.push(rootElement.$model.create('bpmn:Task', { id: 'Stray' }));
  assert.deepEqual(summary(await same.lint(rootElement)), [ 'error soundness/no-dead-activities Stray' ]);
});

test('an undecided property is reported on its process, unless that is switched off', async () => {
  const rules = config => ({ rules: { 'soundness/safeness': [ 'warn', { reduce: false, maxStates: 1, ...config } ] } });

  assert.deepEqual(summary(await lint(SOUND, rules())), [ 'warn soundness/safeness Process' ]);
  assert.deepEqual(await lint(SOUND, rules({ reportUnknown: false })), {});
});

test('a misspelt option in a config fails the lint', async () => {
  const results = await lint(SOUND, { rules: { 'soundness/safeness': [ 'error', { reportUnkown: false } ] } });

  assert.deepEqual(summary(results), [ 'error soundness/safeness D' ]);
  assert.match(results['soundness/safeness'][0].message, /Unknown option "reportUnkown"; .*reportUnknown/);
});

test('npm start lints a file that is named from the folder of the call', t => {
  const folder = mkdtempSync(join(tmpdir(), 'Prüfung mit Lücke '));

  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'größe 1.bpmn'), DEADLOCK);

  const { status, stdout } = spawnSync(process.execPath, [ join(root, 'scripts', 'start.mjs'), 'größe 1.bpmn' ], {
    encoding: 'utf8',
    env: { ...process.env, INIT_CWD: folder }
  });

  assert.match(stdout, /Join +error +.*soundness\/option-to-complete/);
  assert.equal(status, 1);
});
