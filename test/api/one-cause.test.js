'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check, checkProject } = require('../..');
const { c7, caller, proc, thrower } = require('./executable.js');

const marked = (xml, id) => xml.replace(new RegExp(`<(\\w+) id="${id}"(/?)>`), (_, tag, slash) =>
  `<${tag} id="${id}"><documentation>soundness-ignore</documentation>${slash && `</${tag}>`}`);

const BLOCK = c7(proc('p', 'start>xor>a>and>c>d>e>end xor>b>and'));
const dead = (xml, options) => check(xml, options).findings.filter(({ property }) => property === 'no-dead-activities');

test('dead activities with one cause are one finding', () => {
  const [ { id, related, message }, ...more ] = dead(BLOCK);

  assert.deepEqual([ id, more, related.filter(other => other !== 'and') ], [ 'c', [], [ 'd', 'e' ] ]);
  assert.match(message, /2 other activities never run/);
  assert.deepEqual(check(BLOCK).properties['no-dead-activities'].elements, [ 'c', 'd', 'e' ]);
  assert.deepEqual(dead(c7(proc('p', 'start>end a>b>end c>end'))).map(finding => finding.id), [ 'a', 'c' ]);
});

test('silencing a member moves the finding on, and silencing the cause ends it', () => {
  assert.deepEqual(dead(marked(BLOCK, 'c')).map(({ id }) => id), [ 'd' ]);
  assert.deepEqual(dead(BLOCK, { ignore: [ 'c', 'd', 'e' ] }), []);
  assert.deepEqual(dead(marked(BLOCK, 'and')), []);
});

function escapes(callers, end = thrower('pay', 'NO')) {
  const { files } = checkProject({ pay: end, ...Object.fromEntries(callers.map(id => [ id, caller(id, 'pay') ])) });

  return Object.entries(files).flatMap(([ file, { hazards } ]) => hazards.map(({ id, elsewhere }) => [ file, id, elsewhere.map(place => place.file).join() ])).sort();
}

test('an error that three calls let escape is reported once, on its end', () => {
  assert.deepEqual(escapes([ 'a', 'b' ]), [ [ 'a', 'call', 'pay' ], [ 'b', 'call', 'pay' ] ]);
  assert.deepEqual(escapes([ 'a', 'b', 'c' ]), [ [ 'pay', 'fail', 'a,b,c' ] ]);
  assert.deepEqual(escapes([ 'a', 'b' ], marked(thrower('pay', 'NO'), 'fail')), []);
});

test('two tokens on the way to a plain end are left to proper-completion, if that is on', () => {
  const xml = c7(proc('p', 'start>and>a>xor>end and>b>xor'));
  const broken = (...input) => check(...input).findings.map(({ property }) => property);

  assert.deepEqual(broken(xml), [ 'proper-completion' ]);
  assert.equal(check(xml).properties.safeness.status, 'violated');
  assert.deepEqual(broken(xml, { properties: [ 'safeness' ] }), [ 'safeness' ]);
  assert.deepEqual(broken(xml.replace(' isExecutable="true"', '')), [ 'safeness', 'proper-completion' ]);
});
