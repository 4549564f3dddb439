'use strict';

const assert = require('node:assert/strict');
const { rmSync, writeFileSync } = require('node:fs');
const { test } = require('node:test');
const { setTimeout } = require('node:timers/promises');

const { Linter } = require('bpmnlint');
const NodeResolver = require('bpmnlint/lib/resolver/node-resolver');

const { check } = require('../..');
const { checkWithSettings, hostFrom } = require('../../js/config/check.js');
const { presetSettings, readConfig } = require('../../js/config/read.js');
const { snapshot } = require('../../js/moddle/tree-checker.js');
const { listProject } = require('../../js/modeler-plugin/project/list-project.js');
const { Project } = require('../../js/project/project.js');
const { workspace } = require('../cli/command.js');
const { caller, catcher, plain, thrower } = require('./executable.js');
const { DEADLOCK, parse, UNSYNCHRONISED } = require('./support.js');

const read = config => readConfig(JSON.stringify(config), '.bpmnlintrc');

test('a config gives the rules, levels and options that bpmnlint takes from it', async () => {
  for (const config of [
    { extends: 'plugin:soundness/project' },
    { extends: [ 'plugin:soundness/project', 'bpmnlint:recommended', 'plugin:bpmnlint-plugin-soundness/strict' ] },
    { extends: 'plugin:soundness/all', rules: { 'soundness/safeness': 0, 'bpmnlint-plugin-soundness/no-engine-hangs': 'ERROR', 'label-required': 1 } },
    { rules: { 'soundness/safeness': [ 3, { ignore: [ 'a' ] } ], 'soundness/resolvable-calls': [ 'warn' ], 'soundness/gone': 'off' } },
    {}
  ]) {
    const rules = await new Linter({ resolver: new NodeResolver() }).resolveRules(config);
    const ours = rules.filter(({ name }) => name.startsWith('soundness/'));

    assert.deepEqual(read(config), Object.fromEntries(ours.map(({ name, category, config: options = {} }) => [ name.split('/')[1], { level: category, options } ])));
  }
});

test('a config works as people save it', () => {
  const text = '\ufeff{\r\n\t"extends": "plugin:soundness/all"\r\n}\r\n';

  for (const content of [ text, Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16() ]) {
    assert.deepEqual(readConfig(content, 'rc'), presetSettings('all'));
  }
});

test('a malformed config is an error that names the file and the fault', () => {
  for (const [ text, message ] of [
    [ '', /is empty/ ],
    [ '{\r\n"rules": {},\r\n}', /not JSON .* line 3/ ],
    [ '[]', /must be an object/ ],
    [ '{ "rules": [] }', /"rules" must be an object/ ],
    [ '{ "extends": "soundness" }', /"extends" takes names/ ],
    [ '{ "extends": "plugin:soundness/constructor" }', /no config "plugin:soundness\/constructor"/ ],
    [ '{ "rules": { "soundness/safenes": "warn" } }', /"soundness\/safenes": There is no such rule/ ],
    [ Buffer.from('{ "rules": { "soundness/safeness": [ 1, { "ignore": [ "Größe" ] } ] } }', 'latin1'), /save the file as UTF-8/ ],
    [ '{ "rules": { "soundness/safeness": "fatal" } }', /level .* not "fatal"/ ],
    [ '{ "rules": { "soundness/safeness": [ "warn", { "project": [] } ] } }', /"project" must be/ ]
  ]) {
    assert.throws(() => readConfig(text, 'team.json'), { code: 'INVALID_CONFIG', message: new RegExp(`^team.json .*${message.source}`) });
  }

  assert.throws(() => readConfig('{ "extends": "plugin:a/b" }', 'rc', () => ({ extends: 'plugin:a/b' })), /extends itself/);
});

test('each rule keeps its own options in the combined report', async () => {
  const { rootElement } = await parse(UNSYNCHRONISED);
  const settings = read({ rules: { 'soundness/safeness': [ 'error', { ignore: [ 'Join_End', 'End' ] } ], 'soundness/proper-completion': 'warn' } });
  const { findings, ignored } = checkWithSettings(rootElement, settings);

  assert.deepEqual([ findings.map(({ id }) => id), ignored ], [ [ 'End' ], [ { property: 'safeness', id: 'Join_End' } ] ]);
  assert.deepEqual(checkWithSettings((await parse(DEADLOCK)).rootElement, presetSettings('all')), check(DEADLOCK));
  assert.deepEqual(checkWithSettings(rootElement, {}).findings, []);
});

test('an edited tree stands in for its file, also in a project that was sent as JSON', async () => {
  const project = new Project();

  project.set('pay', thrower('pay', 'E'));
  project.set('order', caller('order', 'pay'));

  const host = hostFrom(JSON.parse(JSON.stringify({ outlines: { '["."]': project } })));
  const kinds = async (xml, file) => {
    const { rootElement } = await parse(xml);
    const report = checkWithSettings(rootElement, presetSettings('project'), { ...host, file });

    assert.deepEqual(checkWithSettings({ snapshot: snapshot(rootElement, {}) }, presetSettings('project'), { ...host, file }), report);

    return report.hazards.map(({ kind }) => kind);
  };

  assert.deepEqual(await kinds(caller('order', 'pay')), [ 'uncaught-error' ]);
  assert.deepEqual(await kinds(catcher('order', 'pay')), []);
  assert.deepEqual(await kinds(caller('order', 'order')), [ 'endless-recursion' ]);
  assert.deepEqual(await kinds(caller('renamed', 'order'), 'order'), [ 'unknown-process' ]);
  assert.deepEqual(await kinds(plain('new')), []);
});

test('a rule that keeps running sees files change, come and go', async t => {
  const { path } = workspace(t, { 'pay.bpmn': plain('pay'), 'other.bpmn': plain('other') });
  const linter = new Linter({ resolver: new NodeResolver(), config: { rules: { 'soundness/resolvable-calls': [ 'warn', { project: path('') } ] } } });
  const { rootElement } = await parse(caller('order', 'pay'));
  const comesToReport = async count => {
    for (let tries = 0; Object.keys(await linter.lint(rootElement)).length !== count; tries++) {
      assert.ok(tries < 300, `never ${count} reports`);
      await setTimeout(100);
    }
  };

  await comesToReport(0);
  writeFileSync(path('pay.bpmn'), plain('renamed'));
  await comesToReport(1);
  writeFileSync(path('new.bpmn'), plain('pay'));
  await comesToReport(0);
  rmSync(path('new.bpmn'));
  await comesToReport(1);
});

test('globs, files and folders tell the files of a project', async t => {
  const paths = [ 'a.bpmn', 'm/b.bpmn', 'm/README.md', 'm/old [1]/c.bpmn', '.git/d.bpmn', 'node_modules/e.bpmn', 'm/target/src/f.bpmn', 'src/build/g.bpmn' ];
  const { folder } = workspace(t, Object.fromEntries(paths.map(path => [ path, '' ])));
  const of = async (...globs) => (await listProject({ folder, globs, file: folder })).files.map(({ name }) => name);

  assert.deepEqual(await of('.'), [ 'a.bpmn', 'm/b.bpmn', 'm/old [1]/c.bpmn', 'src/build/g.bpmn' ]);
  assert.deepEqual(await of('./m/**', '!m/target', '!m/old [1]'), [ 'm/b.bpmn' ]);
  assert.deepEqual(await of('a.bpmn', 'm/target/'), [ 'a.bpmn', 'm/target/src/f.bpmn' ]);
  assert.deepEqual(await of('**/*.bpmn', '!{m,src}/**'), [ 'a.bpmn' ]);
});
