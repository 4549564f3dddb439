'use strict';

const assert = require('node:assert/strict');
const { existsSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { test } = require('node:test');

const { assertSound, check, fix } = require('../..');
const { c7, caller, proc } = require('../api/executable.js');
const { workspace } = require('./command.js');

const FILE = 'soundness-baseline.json';

const stuck = id => c7(proc(id, 'start>xor>yes>and>end xor>no>and'));
const mended = id => c7(proc(id, 'start>xor>yes>xor2>end xor>no>xor2'));
const entryOf = process => ({ process, element: 'and', rule: 'option-to-complete', kind: 'blocked-join' });
const baselineOf = (...processes) => ({ version: 1, entries: processes.map(entryOf) });

test('the file is sorted, with a line for each entry, and outlasts moves and labels', t => {
  const { path, read, run } = workspace(t, { 'a.bpmn': stuck('z'), 'b.bpmn': stuck('y') });

  assert.equal(run([ '--update-baseline', '.' ]).stdout, `Wrote 2 entries to ${FILE}: 2 added, 0 dropped.\n`);
  assert.deepEqual(JSON.parse(read(FILE)), baselineOf('y', 'z'));
  assert.equal(read(FILE).match(/^ {4}\{.*\},?$/gm).length, 2);

  renameSync(path('a.bpmn'), path('c.bpmn'));
  writeFileSync(path('b.bpmn'), stuck('y').replace('id="and"', '\n\n$& name="Join"'));

  const { status, stdout } = run([ '.' ]);

  assert.equal(status, 0);
  assert.match(stdout, /no new findings.*The baseline hides 2 reports and has 0 stale entries/s);
  assert.equal(run([ '--no-baseline', '.' ]).stdout.match(/Waits forever/g).length, 2);
});

test('an update drops what is mended or deleted, and keeps what it did not look at', t => {
  const files = { 'a.bpmn': mended('a'), 'b.bpmn': stuck('b'), [FILE]: JSON.stringify(baselineOf('a', 'b', 'deleted')) };
  const { path, read, run } = workspace(t, files);

  assert.match(run([ '.' ]).stdout, /hides 1 report and has 2 stale entries/);

  run([ '--update-baseline', '--properties', 'safeness', 'a.bpmn' ]);
  assert.deepEqual(JSON.parse(read(FILE)), baselineOf('a', 'b'));

  run([ '--update-baseline', 'a.bpmn' ]);
  assert.deepEqual(JSON.parse(read(FILE)), baselineOf('b'));

  rmSync(path(FILE));
  writeFileSync(path('a.bpmn'), '<');
  assert.deepEqual([ run([ '--update-baseline', '.' ]).status, existsSync(path(FILE)) ], [ 2, false ]);
});

test('--fix leaves alone what the baseline hides', t => {
  const { read, run } = workspace(t, { 'a.bpmn': stuck('a'), 'b.bpmn': stuck('b'), [FILE]: JSON.stringify(baselineOf('a')) });

  run([ '--fix', '--unsafe-fixes', '.' ]);
  assert.deepEqual([ read('a.bpmn'), check(read('b.bpmn')).sound ], [ stuck('a'), true ]);
});

test('the API takes the parsed file', () => {
  const baseline = baselineOf('a');
  const { sound, findings, baselined } = check(stuck('a'), { baseline });

  assert.deepEqual([ sound, findings, baselined ], [ false, [], baseline.entries ]);
  assertSound(stuck('a'), { baseline });
  assert.deepEqual(fix(stuck('a'), { baseline, unsafeFixes: true }).applied, []);
  assert.throws(() => assertSound(stuck('b'), { baseline }), { code: 'NOT_SOUND' });
  assert.throws(() => check(stuck('a'), { baseline: FILE }), { code: 'INVALID_OPTION' });
});

test('a byte order mark and CRLF are read, and CRLF is kept', t => {
  const saved = `\ufeff${JSON.stringify(baselineOf('a'), null, 2).replaceAll('\n', '\r\n')}`;
  const { read, run } = workspace(t, { 'a.bpmn': stuck('a'), 'b.bpmn': caller('b', 'gone'), [FILE]: saved });

  assert.equal(run([ 'a.bpmn' ]).status, 0);
  assert.match(run([ '--update-baseline', '.' ]).stdout, /2 entries.*1 added/);
  assert.doesNotMatch(read(FILE), /[^\r]\n/);
});

for (const [ content, cause ] of [
  [ '', /it is empty/ ],
  [ '{\n<<<<<<< HEAD\n', /it is not JSON/ ],
  [ '[]', /must be an object/ ],
  [ '{ "version": 2, "entries": [] }', /has the version 2/ ],
  [ '{ "version": 1, "entries": [ { "process": "a" } ] }', /entry 1/ ]
]) {
  test(`a malformed baseline is named and not overwritten: ${cause.source}`, t => {
    const { read, run } = workspace(t, { 'a.bpmn': stuck('a'), [FILE]: content });

    for (const { status, stderr } of [ run([ '.' ]), run([ '--update-baseline', '.' ]) ]) {
      assert.equal(status, 2);
      assert.match(stderr, /soundness-baseline\.json/);
      assert.match(stderr, cause);
    }

    assert.equal(read(FILE), content);
  });
}
