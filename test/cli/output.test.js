'use strict';

const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { test } = require('node:test');

const Ajv = require('ajv');

const { parallel } = require('../../benches/shapes.js');
const { check } = require('../../js/index.js');
const { caller, thrower } = require('../api/executable.js');
const { DEADLOCK, example, positionOf, POSIX, SOUND, workspace } = require('./command.js');

const LINUX = { skip: process.platform !== 'linux' };
const MANY = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [ `${index}.bpmn`, DEADLOCK ]));

function sarifErrors(log) {
  const ajv = new Ajv({ schemaId: 'id', meta: require('ajv/lib/refs/json-schema-draft-04.json'), format: 'full', logger: false });

  ajv.validate(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), log);

  return ajv.errors;
}

test('JSON holds each file\'s report, with the place of each finding', t => {
  const [ sound, { file, ...report } ] = workspace(t, { 'a.bpmn': SOUND, 'b.bpmn': DEADLOCK }).json([ '.' ]);
  const expected = check(DEADLOCK);
  const startTag = id => DEADLOCK.match(new RegExp(`<bpmn:\\w+ id="${id}"`))[0];

  assert.deepEqual(sound, { file: 'a.bpmn', ...check(SOUND) });
  assert.equal(file, 'b.bpmn');
  assert.deepEqual(report, { ...expected, findings: expected.findings.map(finding => ({ ...finding, ...positionOf(DEADLOCK, startTag(finding.id)) })) });
});

test('SARIF validates against its schema, with findings, unknowns, notices and errors', t => {
  const { run } = workspace(t, {
    'a b/größe #1.bpmn': DEADLOCK.replace('Approved?', 'Approved {0}?'),
    'bad.bpmn': '<html/>',
    'loose.bpmn': SOUND.replace('</bpmn:process>', '<bpmn:sequenceFlow id="Loose" sourceRef="Fork" /></bpmn:process>'),
    'refund.bpmn': example('refund'),
    'wide.bpmn': parallel(16)
  });
  const { status, stdout } = run([ '--format', 'sarif', '--no-reduce', '--max-states', '5000', '.' ]);
  const log = JSON.parse(stdout);
  const [ { results, invocations: [ invocation ], tool } ] = log.runs;
  const deadlock = results.find(({ ruleId }) => ruleId === 'soundness/option-to-complete');
  const { line, column } = positionOf(DEADLOCK, '<bpmn:parallelGateway');

  assert.equal(status, 2);
  assert.equal(sarifErrors(log), null);
  assert.notEqual(sarifErrors({ ...log, runs: [ { results } ] }), null);
  assert.deepEqual(deadlock.locations[0].physicalLocation, {
    artifactLocation: { uri: 'a%20b/gr%C3%B6%C3%9Fe%20%231.bpmn' },
    region: { startLine: line, startColumn: column, endLine: line, endColumn: column + DEADLOCK.match(/<bpmn:parallelGateway.*?>/)[0].length }
  });
  assert.match(deadlock.message.text, /"Approved \{\{0\}\}\?"/);
  assert.equal(deadlock.codeFlows[0].threadFlows[0].locations[0].location.message.text, '"Order received"');
  assert.deepEqual(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id), results.map(({ ruleId }) => ruleId));
  assert.equal(results.find(({ ruleId }) => ruleId === 'soundness/proper-completion').level, 'warning');
  assert.ok(results.some(({ properties }) => properties.kind === 'unknown'));
  assert.equal(invocation.executionSuccessful, false);
  assert.deepEqual(invocation.toolExecutionNotifications.map(({ level }) => level), [ 'error', 'note' ]);
});

test('SARIF has what code scanning needs, also from a subfolder of the repository', t => {
  const order = caller('order', 'pay').replace('id="call"', 'name="a > b"\r\n  id="call"');
  const { path, run } = workspace(t, { '.git/HEAD': '', 'app/order.bpmn': order, 'app/pay.bpmn': thrower('pay', 'E'), 'app/x.bpmn': DEADLOCK });
  const sarif = (cwd, ...flags) => JSON.parse(run([ '-f', 'sarif', '.', ...flags ], { cwd: path(cwd) }).stdout);
  const fingerprints = log => log.runs[0].results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
  const log = sarif('app');
  const [ { tool, results: [ { level, locations, relatedLocations } ] } ] = log.runs;
  const { line } = positionOf(order, '<callActivity');

  assert.equal(sarifErrors(log), null);
  assert.equal(tool.driver.rules.filter(({ fullDescription, help }) => fullDescription.text && help.text).length, require('../../js/rule-table.js').length);
  assert.deepEqual(locations[0].physicalLocation, {
    artifactLocation: { uri: 'app/order.bpmn' },
    region: { startLine: line, startColumn: 1, endLine: line + 1, endColumn: '  id="call">'.length + 1 }
  });
  assert.equal(relatedLocations[0].physicalLocation.artifactLocation.uri, 'app/pay.bpmn');
  assert.deepEqual([ level, sarif('app', '--strict').runs[0].results[0].level ], [ 'warning', 'error' ]);
  assert.equal(new Set(fingerprints(log)).size, 3);

  writeFileSync(path('app/x.bpmn'), DEADLOCK.replace('Approved?', 'Fine?').replace('<bpmn:process', '\n\n<bpmn:process'));
  assert.deepEqual(fingerprints(sarif('.')), fingerprints(log));
});

test('control characters in labels, ids, paths and arguments are never printed', POSIX, t => {
  const odd = '\x9b2J\x7f\u202e';
  const { run } = workspace(t, {
    [`a\x1b[2J\n${odd}.bpmn`]: DEADLOCK.replace('Approved?', `Approved${odd}?`).replaceAll('Join', `Join${odd}`),
    'b\x1b[2J.bpmn': `<html${odd}/>`
  });

  for (const flags of [ [], [ '-f', 'json' ], [ '-f', 'sarif' ], [ '--diff' ], [ `--${odd}` ], [ '--fix' ] ]) {
    const { stdout, stderr } = run([ '.', ...flags ]);

    assert.match(stdout + stderr, /\\u009b2J\\u007f\\u202e/, `${flags}`);
    assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u, `${flags}`);
  }
});

test('colour and progress appear on a terminal only', LINUX, t => {
  const { run, shell } = workspace(t, { 'order.bpmn': DEADLOCK });
  const onTerminal = (args, env) => shell(`script -qec '"$NODE" "$BIN" ${args}' /dev/null`, { TERM: 'xterm', NO_COLOR: '', ...env }).stdout;
  const red = '\x1b[31m';

  assert.ok(onTerminal('order.bpmn').includes(red));
  assert.ok(!onTerminal('order.bpmn --no-color').includes(red));
  assert.ok(!onTerminal('order.bpmn', { NO_COLOR: '1' }).includes(red));
  assert.ok(run([ 'order.bpmn', '--color' ]).stdout.includes(red));

  // The input arrives late, so there is time to show progress.
  assert.match(shell('mkfifo late.bpmn; (sleep 1; cat order.bpmn) > late.bpmn & script -qec \'"$NODE" "$BIN" late.bpmn\' /dev/null', { TERM: 'xterm' }).stdout,
    /Checking 1 of 1: late.bpmn/);

  const piped = shell('(sleep 1; cat order.bpmn) > late.bpmn & "$NODE" "$BIN" late.bpmn 2>&1');

  assert.match(piped.stdout, /^late.bpmn:/);
  assert.ok(!piped.stdout.includes('\x1b'));
});

test('a slow reader gets all of a large output', POSIX, t => {
  const { stdout } = workspace(t, MANY).shell('"$NODE" "$BIN" --format json . | (sleep 1; cat)');

  assert.ok(stdout.length > 500_000);
  assert.equal(JSON.parse(stdout).length, 300);
});

test('a closed pipe is no error, and the exit status stays right', POSIX, t => {
  const { status, stdout, stderr } = workspace(t, MANY).shell('set -o pipefail; "$NODE" "$BIN" --format json . | head -n 1');

  assert.deepEqual({ status, stdout, stderr }, { status: 1, stdout: '[\n', stderr: '' });
});

test('output that cannot be written exits with 2', LINUX, t => {
  const { status, stderr } = workspace(t, { 'a.bpmn': SOUND }).shell('"$NODE" "$BIN" a.bpmn > /dev/full');

  assert.deepEqual([ status, stderr ], [ 2, 'bpmn-soundness: Cannot write the output: no space left on device\n' ]);
});
