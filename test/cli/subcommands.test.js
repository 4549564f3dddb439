'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { BIN, DEADLOCK, workspace } = require('./command.js');

test('serve prints its address and checks with the options given', { timeout: 60_000 }, async t => {
  const { path, run } = workspace(t, { 'order.bpmn': DEADLOCK });
  const server = spawn(process.execPath, [ BIN, 'serve', path('order.bpmn'), '--port', '0', '--ignore', 'Join' ]);

  t.after(() => server.kill());

  const url = new URL(/http:\S+/.exec(await once(server.stdout, 'data'))[0]);
  const response = await fetch(new URL('/check', url), { method: 'POST', headers: { 'content-type': 'application/xml' }, body: DEADLOCK });
  const second = run([ 'serve', '--port', url.port ]);

  assert.deepEqual((await response.json()).ignored.map(({ id }) => id), [ 'Join', 'SendConfirmation' ]);
  assert.equal(second.status, 2);
  assert.match(second.stderr, /in use/);
});

test('serve refuses a file that is not there', t => {
  const { status, stderr } = workspace(t).run([ 'serve', 'gone.bpmn', '--port', '0' ]);

  assert.equal(status, 2);
  assert.match(stderr, /gone.bpmn/);
});

test('install-modeler-plugin says where the plugin went', t => {
  const { run, path } = workspace(t);
  const { status, stdout } = run([ 'install-modeler-plugin', path('my plugins') ]);
  const [ , folder ] = /^Installed the plugin in (.*)$/m.exec(stdout);

  assert.equal(status, 0);
  assert.ok(folder.startsWith(path('my plugins')));
  assert.ok(existsSync(join(folder, 'index.js')));
});
