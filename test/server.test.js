'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { json } = require('node:stream/consumers');
const { test } = require('node:test');

const { check } = require('..');
const shapes = require('../benches/shapes.js');
const { checkWithSettings, hostFrom } = require('../js/config/check.js');
const { presetSettings, withOptions } = require('../js/config/read.js');
const { serve } = require('../js/server/index.js');
const { bin } = require('../package.json');
const { caller, thrower } = require('./api/executable.js');
const { parse } = require('./api/support.js');

const FILE = path.join(__dirname, '../examples/order.bpmn');
const ORDER = fs.readFileSync(FILE, 'utf8');

async function start(t, settings) {
  const server = await serve({ port: 0, ...settings });

  t.after(server.close);

  return server.url;
}

async function call(url, { body, method = body === undefined ? 'GET' : 'POST', ...options } = {}) {
  const [ response ] = await once(http.request(url, { method, ...options }).end(body), 'response');

  return { status: response.statusCode, headers: response.headers, body: await json(response) };
}

test('POST /check answers with the report, on loopback', async t => {
  const url = await start(t);
  const { status, body } = await call(`${url}check`, { body: ORDER });

  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.equal(status, 200);
  assert.deepEqual(body, check(ORDER));
  assert.deepEqual((await call(`${url}check`, { body: Buffer.from(`\uFEFF${ORDER.replace('UTF-8', 'UTF-16')}`, 'utf16le') })).body, body);
});

test("the query's options go over the server's", async t => {
  const url = await start(t, { options: { fixes: true, ignore: [ 'SendConfirmation' ] } });
  const { body } = await call(`${url}check?fixes=false&properties=option-to-complete,no-dead-activities`, { body: ORDER });

  assert.deepEqual(body, check(ORDER, { fixes: false, ignore: [ 'SendConfirmation' ], properties: [ 'option-to-complete', 'no-dead-activities' ] }));
});

test('with a project and a config, the page and POST /check get the findings of the command', async t => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bpmn-soundness-'));
  const file = path.join(folder, 'order.bpmn');

  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(file, caller('order', 'pay'));
  fs.writeFileSync(path.join(folder, 'pay.bpmn'), thrower('pay', 'E'));

  const url = await start(t, { file, rules: withOptions(presetSettings('recommended'), { project: [ folder ] }) });
  const kinds = async (body, query = '') => (await call(`${url}check${query}`, { body })).body.hazards.map(({ kind }) => kind);
  const { rules, project } = (await call(`${url}settings`)).body;
  const { rootElement } = await parse(caller('renamed', 'order'));

  assert.deepEqual(await kinds(caller('order', 'pay')), [ 'uncaught-error' ]);
  assert.deepEqual(await kinds(caller('order', 'gone')), [ 'unknown-process' ]);
  assert.deepEqual(await kinds(caller('order', 'gone'), '?external=g*'), []);
  assert.deepEqual(await kinds(caller('order', 'pay'), '?hazards='), []);
  assert.deepEqual(checkWithSettings(rootElement, rules, hostFrom(project)).hazards.map(({ kind }) => kind), [ 'unknown-process' ]);
  await assert.rejects(start(t, { rules: withOptions(rules, { project: 'nothing/*.bpmn' }) }), { code: 'NO_FILES' });
});

test('bad input gets a 4xx and its cause', async t => {
  const url = await start(t);
  const huge = Buffer.alloc(16 * 1024 * 1024 + 1, ' ');

  for (const [ route, request, status, code, cause ] of [
    [ 'check', { body: '' }, 400, 'INVALID_XML', /empty/i ],
    [ 'check', { body: ORDER.slice(0, 900) }, 400, 'INVALID_XML', /cut off/ ],
    [ 'check', { body: '<html></html>' }, 422, 'NOT_BPMN', /html/i ],
    [ 'check', { body: ORDER.replace('id="Join"', 'id="Approved"') }, 422, 'DUPLICATE_ID', /Approved/ ],
    [ 'check?maxStates=9', { body: ORDER }, 400, 'INVALID_OPTION', /maxStates/ ],
    [ 'check?properties=safety', { body: ORDER }, 400, 'INVALID_OPTION', /safety/ ],
    [ 'check?fixes=maybe', { body: ORDER }, 400, 'INVALID_OPTION', /fixes/ ],
    [ 'check', { body: huge }, 413, 'LIMIT_EXCEEDED', /16 MiB/ ],
    [ 'check', { body: huge, headers: { 'Transfer-Encoding': 'chunked' } }, 413, 'LIMIT_EXCEEDED', /16 MiB/ ],
    [ 'check', { body: ORDER, headers: { 'Content-Type': 'multipart/form-data; boundary=x' } }, 415, 'UNSUPPORTED_BODY', /form/ ],
    [ 'check', { body: ORDER, headers: { Origin: 'http://site.example' } }, 403, 'FORBIDDEN', /site\.example/ ],
    [ 'settings', { headers: { Host: 'site.example' } }, 403, 'FORBIDDEN', /site\.example/ ],
    [ 'check', {}, 405, 'METHOD_NOT_ALLOWED', /POST/ ],
    [ 'file', {}, 404, 'NOT_FOUND', /\/file/ ],
    [ '', { path: '/../../package.json' }, 404, 'NOT_FOUND', /package\.json/ ]
  ]) {
    const response = await call(url + route, request);

    assert.deepEqual([ response.status, response.body.error.code ], [ status, code ], route);
    assert.match(response.body.error.message, cause);
  }

  const { line, column } = (await call(`${url}check`, { body: '\n\n  <html/>' })).body.error;

  assert.deepEqual([ line, column ], [ 3, 3 ]);
  assert.equal((await call(`${url}check`, { body: ORDER })).status, 200);
});

test('checks beyond the limit are turned away, and abandoned uploads free their place', async t => {
  const url = await start(t);
  const status = async () => (await call(`${url}check`, { body: ORDER })).status;
  const uploads = Array.from({ length: 64 }, () => http.request(`${url}check`, { method: 'POST', headers: { Expect: '100-continue' } }));

  await Promise.all(uploads.map(upload => once(upload.on('error', () => {}), 'continue')));
  assert.equal(await status(), 429);

  uploads.forEach(upload => upload.destroy());

  let attempts = 0;

  while (await status() === 429) {
    assert.ok(++attempts < 1000);
  }
});

test('the file is served as it is on disk', async t => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-'));
  const file = path.join(folder, 'my örder.bpmn');

  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(file, ORDER);

  const url = await start(t, { file });

  assert.equal((await call(`${url}settings`)).body.file, 'my örder.bpmn');

  fs.appendFileSync(file, '<!-- later -->');
  assert.equal(await (await fetch(`${url}file`)).text(), `${ORDER}<!-- later -->`);

  fs.rmSync(file);
  assert.equal((await call(`${url}file`)).status, 404);
});

test('does not start with a bad file, a bad option or a port that is taken', async t => {
  await assert.rejects(serve({ port: 0, file: `${FILE}.missing` }), { code: 'ENOENT' });
  await assert.rejects(serve({ port: 0, file: __filename }), { code: 'INVALID_XML' });
  await assert.rejects(serve({ port: 0, options: { receivers: 'ajar' } }), { code: 'INVALID_OPTION' });
  await assert.rejects(serve({ port: Number(new URL(await start(t)).port) }), { code: 'EADDRINUSE' });
});

for (const [ engine, budget ] of [ [ 'native', 1_000_000 ], [ 'portable', 100_000 ] ]) {
  test(`keeps serving during a slow check on the ${engine} engine`, async t => {
    const command = [ path.join(__dirname, '..', bin['bpmn-soundness']), 'serve', '--port', '0', '--no-reduce', '--max-states', budget ];
    const child = spawn(process.execPath, command, { env: { ...process.env, BPMN_SOUNDNESS_ENGINE: engine }, stdio: [ 'ignore', 'pipe', 'inherit' ] });

    t.after(() => child.kill());

    const [ url ] = /http:\S+/.exec(await once(child.stdout, 'data'));
    let slow;
    let served = 0;

    const pending = call(`${url}check`, { body: shapes.parallel(24) }).then(response => slow = response);

    // A blocked server would answer only the few requests that come before the check starts.
    while (!slow && served < 30) {
      assert.equal((await call(`${url}settings`)).status, 200);
      served++;
    }

    assert.equal(slow, undefined);
    await pending;
    assert.equal(slow.body.undecided[0].reason, 'budget');
  });
}
