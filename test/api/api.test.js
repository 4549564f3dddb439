'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runInNewContext } = require('node:vm');

const { applyFix, assertSound, check, checkAsync, fix, locate } = require('../..');
const { DEADLOCK, SOUND, blamed, definitions, parse } = require('./support.js');

test('text, bytes and a moddle tree give the same report, at once or later', async () => {
  const report = check(DEADLOCK);
  const padded = Buffer.from(`??${DEADLOCK}??`);
  const foreign = runInNewContext('Uint8Array.from(bytes)', { bytes: Buffer.from(DEADLOCK) });

  assert.deepEqual(blamed(report), [ 'option-to-complete Join' ]);

  for (const input of [ DEADLOCK, padded.subarray(2, -2), foreign, (await parse(DEADLOCK)).rootElement ]) {
    assert.deepEqual(check(input), report);
    assert.deepEqual(await checkAsync(input), report);
  }
});

test('checkAsync checks the input as it was at the call', async () => {
  const bytes = Buffer.from(SOUND);
  const pending = checkAsync(bytes);

  bytes.fill(0);
  assert.equal((await pending).sound, true);
});

test('options reach the engine', () => {
  assert.deepEqual(check(DEADLOCK, { fixes: false }).findings[0].fixes, []);
  assert.deepEqual(check(DEADLOCK, { ignore: [ 'Join' ] }).ignored, [ { property: 'option-to-complete', id: 'Join' } ]);
  assert.equal(check(DEADLOCK, { properties: [ 'safeness' ], maxStates: undefined }).sound, true);
  assert.equal(check(SOUND, { reduce: false, maxStates: 1 }).properties.safeness.status, 'unknown');
  assert.equal(check(SOUND, { maxStates: Number.MAX_SAFE_INTEGER }).sound, true);
});

test('a wrong option is named', async () => {
  for (const [ options, message ] of [
    [ { maxstates: 5 }, /Unknown option "maxstates"; use one of: .*maxStates/ ],
    [ { constructor: 1 }, /Unknown option "constructor"/ ],
    [ { properties: [ 'safness' ] }, /Unknown property "safness"; use one of: safeness/ ],
    [ { properties: 'safeness' }, /"properties" must be an array/ ],
    [ { properties: [] }, /not an empty array/ ],
    [ { maxStates: 0.5 }, /"maxStates" must be a whole number of at least 1, not 0.5/ ],
    [ { reduce: 'no' }, /"reduce" must be true or false, not "no"/ ],
    [ { receivers: 'shut' }, /"auto", "open" or "closed", not "shut"/ ],
    [ { ignore: [ 7 ] }, /"ignore" must be an array of strings, not 7/ ],
    [ 'safeness', /must be an object/ ]
  ]) {
    assert.throws(() => check(SOUND, options), { code: 'INVALID_OPTION', message });
    await assert.rejects(checkAsync(SOUND, options), { code: 'INVALID_OPTION', message });
  }
});

test('an input of the wrong type is named', async () => {
  const parsed = await parse(SOUND);

  assert.throws(() => check(), { code: 'INVALID_INPUT', message: /not undefined/ });
  assert.throws(() => check(new Uint16Array(2)), { code: 'INVALID_INPUT' });
  assert.throws(() => check(parsed), { code: 'INVALID_INPUT', message: /"rootElement"/ });
  assert.throws(() => check(parsed.elementsById.Process), { code: 'INVALID_INPUT', message: /a bpmn:Process element/ });
  assert.throws(() => fix(parsed.rootElement), { code: 'INVALID_INPUT', message: /a string or a Uint8Array, not/ });
  assert.throws(() => applyFix(SOUND, undefined), { code: 'INVALID_FIX' });
});

test('a bad file gives an Error with a code and a place', async () => {
  const xml = definitions('<process>\n  </task>');
  const expected = { name: 'Error', code: 'INVALID_XML', line: 3, column: 3, message: /<process>/ };

  for (const call of [ check, assertSound, fix, locate ]) {
    assert.throws(() => call(xml), expected);
  }

  await assert.rejects(checkAsync(xml), expected);
});

test('assertSound goes by findings and by what is undecided', async () => {
  assertSound(SOUND);
  assertSound(DEADLOCK, { ignore: [ 'Join' ] });
  assert.throws(() => assertSound(DEADLOCK), { code: 'NOT_SOUND', message: /7:1: option-to-complete/, report: check(DEADLOCK) });
  assert.throws(() => assertSound(SOUND, { reduce: false, maxStates: 1 }), { message: /could not be shown to be sound/ });

  const { rootElement } = await parse(DEADLOCK);

  assert.throws(() => assertSound(rootElement), { message: /option-to-complete[^]*parallel gateway[^]*Größe geprüft/ });
});

test('locate gives the place, label and type of an element', () => {
  assert.deepEqual(locate(SOUND).Split, { line: 4, column: 1, label: 'Größe geprüft?', type: 'parallelGateway' });
});

test('a fixed file has the type and encoding of the original', () => {
  const [ best ] = check(DEADLOCK).findings[0].fixes;
  const fixed = applyFix(DEADLOCK, best);

  assert.equal(check(fixed).sound, true);

  for (const save of [
    text => `\ufeff${text}`,
    text => Buffer.from(`\ufeff${text}`, 'utf16le'),
    text => new Uint8Array(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1'))
  ]) {
    assert.deepEqual(applyFix(save(DEADLOCK), best), save(fixed));
    assert.deepEqual(fix(save(DEADLOCK)), { xml: save(fixed), applied: [ best ], report: check(fixed) });
  }
});
