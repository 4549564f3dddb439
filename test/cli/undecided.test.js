'use strict';

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { Linter } = require('bpmnlint');
const NodeResolver = require('bpmnlint/lib/resolver/node-resolver');

const { assertSound, check, checkProject } = require('../..');
const { c7, caller, plain, proc } = require('../api/executable.js');
const { parse } = require('../api/support.js');
const { SOUND, workspace } = require('./command.js');

const linter = config => new Linter({ config, resolver: new NodeResolver() });
const summary = results => Object.entries(results).flatMap(([ rule, reports ]) => reports.map(({ category, kind }) => `${category} ${rule} ${kind}`));
const lint = async (xml, config) => summary(await linter(config).lint((await parse(xml)).rootElement));

/** Sound, with a condition that is too long to be read. */
const UNREAD = c7(proc('p', 'start>xor>a>end xor>b>end'))
  .replace('<exclusiveGateway id="xor"', '$& default="xor-b"')
  .replace('targetRef="a"/>', `targetRef="a"><conditionExpression>\${${'x || '.repeat(5000)}x}</conditionExpression></sequenceFlow>`);

const BROKEN_LINK = readFileSync(join(__dirname, '../fixtures/fixes/rename-link.bpmn'), 'utf8');

test('a hazard rule that gives up says so, and fails only where its hazards would', async t => {
  const { sound, undecided, undecidedHazards: [ open, ...more ] } = check(UNREAD);
  const { run } = workspace(t, { 'a.bpmn': UNREAD });

  assert.deepEqual([ sound, undecided, more, open.rule, open.id, open.reason ], [ true, [], [], 'no-dead-branches', 'xor', 'conditions' ]);
  assert.doesNotMatch(open.message, /maxStates/);
  assertSound(UNREAD);
  assert.throws(() => assertSound(UNREAD, { strict: true }), { code: 'NOT_SOUND', message: /Could not tell/ });

  assert.deepEqual(await lint(UNREAD, { extends: 'plugin:soundness/recommended' }), [ 'warn soundness/no-dead-branches unknown' ]);
  assert.deepEqual(await lint(UNREAD, { extends: 'plugin:soundness/strict' }), [ 'error soundness/no-dead-branches unknown' ]);
  assert.deepEqual(await lint(UNREAD, { rules: { 'soundness/no-dead-branches': [ 'error', { reportUnknown: false } ] } }), []);

  assert.deepEqual([ run([ 'a.bpmn' ]).status, run([ '--strict', 'a.bpmn' ]).status ], [ 0, 1 ]);
  assert.equal(run([ 'a.bpmn' ]).stdout.match(/Could not tell/g).length, 1);
  assert.match(run([ 'a.bpmn' ]).stdout, /sound, 1 hazard check not decided\./);
  assert.deepEqual(JSON.parse(run([ '--strict', '-f', 'sarif', 'a.bpmn' ]).stdout).runs[0].results.map(({ level }) => level), [ 'error' ]);
});

test('a hazard that is withheld for a file which cannot be read is not decided', t => {
  const files = { 'a.bpmn': caller('a', 'gone'), 'cut.bpmn': plain('gone').slice(0, -30) };

  assert.deepEqual(checkProject(files).files['a.bpmn'].undecidedHazards.map(({ rule, reason }) => [ rule, reason ]), [ [ 'resolvable-calls', 'unreadable' ] ]);
  assert.equal(workspace(t, files).run([ '--strict', '--project', '.', 'a.bpmn' ]).status, 1);
});

test('the summary says "sound" only of all four properties, and what limits that', t => {
  const unknownEngine = plain('p').replace(/ modeler:executionPlatform="[^"]*"/, '');
  const { run } = workspace(t, { 'ok.bpmn': SOUND, 'calls/a.bpmn': caller('a', 'b'), 'calls/b.bpmn': plain('b'), 'other.bpmn': unknownEngine });
  const said = (...args) => run(args).stdout.trim().split('\n').at(-1);

  assert.equal(said('ok.bpmn'), 'Checked 1 file: sound.');
  assert.equal(said('--properties', 'safeness', 'ok.bpmn'), 'Checked 1 file: no findings. Limits: some rules off.');
  assert.equal(said('--no-hazards', 'ok.bpmn'), 'Checked 1 file: sound. Limits: some rules off.');
  assert.equal(said('calls/a.bpmn'), 'Checked 1 file: sound. Limits: calls not followed without a project.');
  assert.equal(said('calls'), 'Checked 2 files: sound.');
  assert.equal(said('other.bpmn'), 'Checked 1 file: sound. Limits: engine not known.');
});

test('bpmnlint and --config agree on what is dead behind a link, in any order of the rules', async t => {
  const [ link, dead ] = [ 'soundness/option-to-complete', 'soundness/no-dead-activities' ];

  for (const [ rules, expected ] of [
    [ { [link]: 'error', [dead]: 'error' }, [ link ] ],
    [ { [dead]: 'error', [link]: 'error' }, [ link ] ],
    [ { [link]: 'off', [dead]: 'error' }, [ dead ] ],
    [ { [link]: [ 'error', { maxStates: 9999 } ], [dead]: 'error' }, [ dead, link ] ]
  ]) {
    const { run } = workspace(t, { 'a.bpmn': BROKEN_LINK, 'rc': JSON.stringify({ rules }) });
    const [ { findings } ] = JSON.parse(run([ '-c', 'rc', '-f', 'json', 'a.bpmn' ]).stdout);
    const linted = (await lint(BROKEN_LINK, { rules })).map(line => line.split(' ')[1]).sort();

    assert.deepEqual([ ...new Set(linted) ], expected);
    assert.deepEqual(findings.map(({ property }) => `soundness/${property}`).sort(), linted);
  }
});

test('a linter that is used again, or beside another, loses no report to a rule that is off', async () => {
  const { rootElement } = await parse(BROKEN_LINK);
  const both = { extends: 'plugin:soundness/all' };
  const onlyDead = { rules: { 'soundness/no-dead-activities': 'error' } };
  const same = linter(both);

  assert.deepEqual(Object.keys(await same.lint(rootElement)), [ 'soundness/option-to-complete' ]);
  assert.deepEqual(Object.keys(await same.lint(rootElement, onlyDead)), [ 'soundness/no-dead-activities' ]);
  assert.deepEqual(Object.keys(await same.lint(rootElement)), [ 'soundness/option-to-complete' ]);

  const [ , alone ] = await Promise.all([ same.lint(rootElement), same.lint(rootElement, onlyDead) ]);

  assert.deepEqual(Object.keys(alone), [ 'soundness/no-dead-activities' ]);
});

test('a plugin\'s configs come before its folder of configs, as in bpmnlint', t => {
  const { run } = workspace(t, {
    'a.bpmn': BROKEN_LINK,
    'rc': JSON.stringify({ extends: 'plugin:team/ours' }),
    'node_modules/bpmnlint-plugin-team/index.js': 'exports.configs = { ours: { extends: "plugin:soundness/all" } };',
    'node_modules/bpmnlint-plugin-team/config/ours.js': 'module.exports = { rules: {} };'
  });

  assert.equal(run([ '-c', 'rc', 'a.bpmn' ]).status, 1);
});

test('an entry with ! leaves files out above the working directory, and as an absolute path', t => {
  const { run, path } = workspace(t, { 'here/a.bpmn': caller('a', 'b'), 'lib/old/b.bpmn': plain('b'), 'lib/c.bpmn': plain('c') });
  const warns = (...globs) => /Cannot call/.test(run([ ...[ '../lib', ...globs ].flatMap(glob => [ '--project', glob ]), 'a.bpmn' ], { cwd: path('here') }).stdout);

  assert.equal(warns(), false);
  assert.equal(warns('!**/here/**'), false);

  for (const glob of [ '**/old/**', '**/b.bpmn', '../lib/*/b.bpmn', path('lib/old'), path('lib/**/b.*') ]) {
    assert.equal(warns(`!${glob}`), true, glob);
  }
});

test('a label is no link in SARIF', t => {
  const xml = BROKEN_LINK.replaceAll(/(<bpmn:\w*[tT]ask id="\w+") name="[^"]*"/g, '$1 name="[OK](https://example.com)"');
  const { stdout } = workspace(t, { 'a.bpmn': xml }).run([ '-f', 'sarif', 'a.bpmn' ]);

  assert.ok(stdout.includes(String.raw`\\[OK\\](https`) && !stdout.includes('[OK]('), stdout);
});

test('a name that occurs once is not decided while a file cannot be read', () => {
  const misspelt = readFileSync(require.resolve('../../docs/rules/pictures/consistent-variable-names-wrong.bpmn'));
  const { hazards, undecidedHazards } = checkProject({ misspelt, cut: '<definitions' }).files.misspelt;

  assert.deepEqual(hazards, []);
  assert.deepEqual(undecidedHazards.map(({ rule, reason }) => [ rule, reason ]), [ [ 'consistent-variable-names', 'unreadable' ] ]);
});
