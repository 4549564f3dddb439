'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { applyPatch } = require('diff');

const { blocks } = require('../../benches/shapes.js');
const { formatHunks } = require('../../js/cli/hunks.js');

test('a hunk has three lines of context, and marks a missing last line break', () => {
  assert.equal(formatHunks('1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11', '0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n12'), [
    '@@ -1,3 +1,4 @@', '+0', ' 1', ' 2', ' 3',
    '@@ -8,4 +9,4 @@', ' 8', ' 9', ' 10', '-11', '\\ No newline at end of file', '+12', '\\ No newline at end of file', ''
  ].join('\n'));
});

test('the hunks turn any file into the other, also with moved and repeated lines', () => {
  let seed = 1;

  const random = limit => (seed = seed * 48271 % 2147483647) % limit;
  const line = () => random(2) ? `<task id="${random(30)}">\n` : `<x${random(3)}/>\n`;

  for (let round = 0; round < 300; round++) {
    const before = Array.from({ length: 30 }, line);
    const after = before.flatMap(kept => [ [], [ line() ], [ kept, line() ] ][random(15)] ?? kept).join('');

    assert.equal(applyPatch(before.join(''), `--- a\n+++ b\n${formatHunks(before.join(''), after)}`), after);
  }
});

test('when every shape of a large diagram moves, just the coordinates are changed lines', () => {
  const before = blocks(2000, { layout: true });
  const hunks = formatHunks(before, before.replaceAll(' y="', ' y="1'));

  assert.equal(hunks.match(/^-/gm).length, before.match(/ y="/g).length);
});
