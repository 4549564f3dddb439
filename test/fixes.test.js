'use strict';

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { test } = require('node:test');

const { applyFix, check, fix } = require('..');

const folder = join(__dirname, 'fixtures', 'fixes');
const fixture = kind => readFileSync(join(folder, `${kind}.bpmn`), 'utf8');
const offered = (xml, kind) => check(xml).findings.flatMap(({ fixes }) => fixes).find(other => other.kind === kind);

for (const kind of readdirSync(folder).map(name => basename(name, '.bpmn'))) {
  test(`${kind} is the same for a moddle tree, and its result imports without warnings`, async () => {
    const { BpmnModdle } = await import('bpmn-moddle');
    const xml = fixture(kind);
    const { rootElement } = await new BpmnModdle().fromXML(xml);

    assert.deepEqual(check(rootElement), check(xml));
    assert.deepEqual((await new BpmnModdle().fromXML(applyFix(xml, offered(xml, kind)))).warnings, []);
  });
}

test('fix keeps the encoding, byte order mark and line ends of a file', () => {
  const text = fixture('split-end-event').replace('Done', 'Erfüllt').replaceAll(/\r?\n/g, '\r\n');
  const expected = fix(text).xml;
  const forms = [
    xml => Buffer.from(`\ufeff${xml}`),
    xml => Buffer.from(`\ufeff${xml.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
    xml => Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1')
  ];

  assert.equal(expected.match(/Erfüllt/g).length, 2);
  assert.doesNotMatch(expected, /[^\r]\n/);
  forms.forEach(save => assert.deepEqual(Buffer.from(fix(save(text)).xml), save(expected)));
});

test('a fix that is stale or malformed is refused', () => {
  const xml = fixture('add-parallel-join');
  const chosen = offered(xml, 'add-parallel-join');

  assert.throws(() => applyFix(applyFix(xml, chosen), chosen), { code: 'INVALID_FIX', message: /already taken/ });
  assert.throws(() => applyFix(xml, { edits: [ { op: 'paint' } ] }), { code: 'INVALID_FIX', message: /paint/ });
  assert.throws(() => applyFix('<html/>', chosen), { code: 'NOT_BPMN' });
});

test('fixes: false offers none', () => {
  assert.deepEqual(check(fixture('add-timeout'), { fixes: false }).findings.map(({ fixes }) => fixes), [ [] ]);
});
