'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdirSync, symlinkSync } = require('node:fs');
const { test } = require('node:test');

const Ajv = require('ajv');

const { readSettings } = require('../../js/config/shared-files.js');
const { HAZARD_RULES } = require('../../js/rule-names.js');
const { name } = require('../../package.json');
const schema = require('../../soundness.schema.json');
const { caller } = require('../api/executable.js');
const { root } = require('../api/support.js');
const { workspace } = require('./command.js');

function repository(t, settings, entry) {
  const { folder, path, run } = workspace(t, {
    'a.bpmn': caller('a', 'crm'),
    'b.bpmn': caller('b', 'billing'),
    'soundness.json': settings,
    '.bpmnlintrc': JSON.stringify({ rules: { 'soundness/resolvable-calls': entry } })
  });

  mkdirSync(path('node_modules'));
  symlinkSync(root, path(`node_modules/${name}`), 'junction');

  const lint = () => spawnSync(process.execPath, [ require.resolve('bpmnlint/bin/bpmnlint.js'), 'a.bpmn', 'b.bpmn' ], { cwd: folder, encoding: 'utf8' });

  return { lint, run };
}

const unresolved = ({ stdout }) => [ ...stdout.matchAll(/Cannot call "(\w+)"/g) ].map(([ , id ]) => id);
const SETTINGS = '\ufeff{\r\n  "project": ".",\r\n  "external": [ "crm" ]\r\n}\r\n';

test('soundness.json holds at any level, in bpmnlint and the command', t => {
  const { lint, run } = repository(t, SETTINGS, 'error');

  for (const result of [ lint(), run([ 'a.bpmn', 'b.bpmn' ]), run([ '--config', '.bpmnlintrc', 'a.bpmn', 'b.bpmn' ]) ]) {
    assert.deepEqual(unresolved(result), [ 'billing' ]);
  }
});

test('a rule\'s own options and the flags win over it', t => {
  const { lint, run } = repository(t, SETTINGS, [ 'error', { external: [ 'billing' ] } ]);

  for (const result of [ lint(), run([ '--config', '.bpmnlintrc', 'a.bpmn', 'b.bpmn' ]), run([ '--external', 'billing', 'a.bpmn', 'b.bpmn' ]) ]) {
    assert.deepEqual(unresolved(result), [ 'crm' ]);
  }
});

test('a malformed one fails both, with its name and the cause', t => {
  const { lint, run } = repository(t, '{ "extrenal": [] }', 'error');

  for (const { status, stdout, stderr } of [ lint(), run([ 'a.bpmn' ]) ]) {
    assert.notEqual(status, 0);
    assert.match(stdout + stderr, /soundness\.json cannot be used: .*extrenal/);
  }
});

test('the schema takes what the reader takes', () => {
  const validate = new Ajv().compile(schema);
  const values = [ true, 0, 7, 1.5, 'x', [ 'x' ], [ 1 ], {}, HAZARD_RULES,  ...Object.values(schema.properties).flatMap(({ enum: own = [], items }) => [ ...own, items?.enum ?? [ 'safeness' ] ]) ];
  const isRead = settings => {
    try {
      return Boolean(readSettings(JSON.stringify(settings), 'soundness.json'));
    } catch {
      return false;
    }
  };

  for (const key of [ ...Object.keys(schema.properties).filter(key => key !== '$schema'), 'strict', 'baseline', 'other' ]) {
    for (const settings of values.map(value => ({ [key]: value }))) {
      assert.equal(validate(settings), isRead(settings), JSON.stringify(settings));
    }
  }
});
