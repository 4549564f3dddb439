'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');

const { root } = require('./support.js');

/** Each is an expression for a file, and what checking it gives. */
const FILES = {
  'a million nested elements': [ "definitions('<x>'.repeat(1e6))", 'LIMIT_EXCEEDED' ],
  'ten million elements': [ "definitions('<x/>'.repeat(1e7))", 'LIMIT_EXCEEDED' ],
  'a million attributes': [ "definitions(`<x${list(1e6, n => ` a${n}=''`)}/>`)", 'LIMIT_EXCEEDED' ],
  'a file of 200 MB': [ 'Buffer.alloc(2e8, 32)', 'LIMIT_EXCEEDED' ],
  'entities that would expand to gigabytes': [
    '`<!DOCTYPE d [<!ENTITY e0 "ha">${list(30, n => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)}]>${definitions("&e30;")}`',
    'INVALID_XML'
  ],
  'a million namespaces in scope': [
    "definitions(list(1000, n => `<x${list(1000, m => ` xmlns:p${n}_${m}='u'`)}>`) + '<x/>'.repeat(1e6) + '</x>'.repeat(1000))",
    true
  ],
  'documentation of five million references': [
    "definitions(`<process id='P'><documentation>${'&amp;'.repeat(5e6)}</documentation></process>`)",
    true
  ],
  'a chain of 200,000 tasks': [
    "definitions(`<process id='P'>${list(2e5, n => `<task id='t${n}'/>${n ? flows(`t${n - 1}>t${n}`) : ''}`)}</process>`)",
    true
  ]
};

// The caps are far above what linear work needs, and far below what quadratic work would.
const CAPPED_NODE = 'ulimit -d 1500000 && ulimit -t 30 && exec "$0" -e "$1"';

for (const [ name, [ expression, expected ] ] of Object.entries(FILES)) {
  test(`under caps on memory and processor time: ${name}`, { skip: process.platform !== 'linux' }, () => {
    const script = `
      const { definitions, flows } = require('./test/api/support.js');
      const list = (length, item) => Array.from({ length }, (_, n) => item(n)).join('');
      const file = ${expression};
      try { console.log(require('./').check(file).sound); } catch (error) { console.log(error.code); }`;
    const { stdout, stderr, signal } = spawnSync('sh', [ '-c', CAPPED_NODE, process.execPath, script ], { cwd: root, encoding: 'utf8' });

    assert.equal(stdout.trim(), String(expected), `${signal} ${stderr}`);
  });
}
