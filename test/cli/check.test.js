'use strict';

const assert = require('node:assert/strict');
const { symlinkSync } = require('node:fs');
const { test } = require('node:test');

const { PORTABLE } = require('../api/support.js');
const { parallel } = require('../../benches/shapes.js');
const { version } = require('../../package.json');
const { DEADLOCK, example, positionOf, POSIX, SOUND, workspace } = require('./command.js');

const namesOf = entries => entries.map(({ file }) => file.replaceAll('\\', '/'));

test('a sound file exits with 0', t => {
  const { status, stdout, stderr } = workspace(t, { 'a.bpmn': SOUND }).run([ 'a.bpmn' ]);

  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: 'Checked 1 file: sound.\n', stderr: '' });
});

test('a deadlock exits with 1 and shows its place, cause, trace and fixes', t => {
  const { status, stdout } = workspace(t, { 'order.bpmn': DEADLOCK }).run([ 'order.bpmn' ]);
  const { line, column } = positionOf(DEADLOCK, '<bpmn:parallelGateway');

  assert.equal(status, 1);
  assert.match(stdout, new RegExp(`^order.bpmn:${line}:${column}: option-to-complete: .*"Approved\\?"`, 'm'));
  assert.match(stdout, /trace: +"Order received" → "Check order" → "Approved\?" \[(yes|no)\]/);
  assert.match(stdout, /fix: .*exclusive.*\(makes the diagram sound\)/);
});

test('a folder gives its diagrams in order, without hidden folders and node_modules', t => {
  const files = [ 'm/b.bpmn', 'm/a/x.BPMN', 'm/c.bpmn20.xml', 'm/pom.xml', 'm/.git/y.bpmn', 'm/node_modules/z.bpmn' ];
  const { json } = workspace(t, Object.fromEntries(files.map(name => [ name, SOUND ])));

  assert.deepEqual(namesOf(json([ 'm' ])), [ 'm/a/x.BPMN', 'm/b.bpmn', 'm/c.bpmn20.xml' ]);
});

test('globs are expanded, but a file whose name looks like one is taken as it is', t => {
  const { json, path } = workspace(t, { 'a.bpmn': SOUND, '[a].bpmn': SOUND, 'Aufträge 2/注文.bpmn': SOUND, 'node_modules/z.bpmn': SOUND });

  assert.deepEqual(namesOf(json([ '**/*.bpmn' ])), [ 'Aufträge 2/注文.bpmn', '[a].bpmn', 'a.bpmn' ]);
  assert.deepEqual(namesOf(json([ '[a].bpmn' ])), [ '[a].bpmn' ]);
  assert.deepEqual(namesOf(json([ path('a.*') ])), namesOf([ { file: path('a.bpmn') } ]));
});

test('a file that is reached twice is checked once', POSIX, t => {
  const { json, path } = workspace(t, { 'a.bpmn': SOUND });

  symlinkSync('a.bpmn', path('link.bpmn'));
  symlinkSync('.', path('loop'));

  assert.deepEqual(namesOf(json([ 'a.bpmn', './a.bpmn', '.' ])), [ 'a.bpmn' ]);
});

test('the output keeps the order of the arguments when the first file is the slowest', t => {
  const quick = Array.from({ length: 40 }, (_, index) => `${99 - index}.bpmn`);
  const { json } = workspace(t, { 'slow.bpmn': parallel(16), ...Object.fromEntries(quick.map(name => [ name, SOUND ])) });

  assert.deepEqual(namesOf(json([ '--no-reduce', 'slow.bpmn', ...quick ])), [ 'slow.bpmn', ...quick ]);
});

test('- reads standard input', t => {
  const { run } = workspace(t);

  assert.match(run([ '-' ], { input: DEADLOCK }).stdout, /^<stdin>:\d+:\d+: /);
  assert.match(run([ '-', '--stdin-filename', 'draft.bpmn' ], { input: DEADLOCK }).stdout, /^draft.bpmn:\d+:\d+: /);
});

test('unusable inputs exit with 2, each with its cause, and the rest is checked', t => {
  const { run, json } = workspace(t, { 'cut.bpmn': SOUND.slice(0, 900), 'page.bpmn': '<html></html>', 'none/a.txt': '', 'z.bpmn': DEADLOCK });
  const args = [ 'cut.bpmn', 'page.bpmn', 'gone.bpmn', 'none', '*.dmn', 'z.bpmn' ];
  const { status, stdout, stderr } = run(args);

  assert.equal(status, 2);
  assert.match(stderr, /^cut.bpmn:\d+:\d+: error: .* \[INVALID_XML\]$/m);
  assert.match(stderr, /^gone.bpmn: error: Cannot read the file: no such file or directory \[ENOENT\]$/m);
  assert.match(stdout, /^z.bpmn:\d+:\d+: option-to-complete/m);
  assert.match(stdout, /Checked 1 file: .* 5 inputs failed\./);
  assert.deepEqual(json(args).map(({ error }) => error?.code), [ 'INVALID_XML', 'NOT_BPMN', 'ENOENT', 'NO_FILES', 'NO_FILES', undefined ]);
});

test('input without end is refused at the size limit', POSIX, t => {
  const { status, stderr } = workspace(t).shell('yes "<a/>" | "$NODE" "$BIN" -');

  assert.equal(status, 2);
  assert.match(stderr, /LIMIT_EXCEEDED/);
});

test('each option has its flag', t => {
  const { run, json } = workspace(t, { 'order.bpmn': DEADLOCK, 'quote.bpmn': example('quote'), 'wide.bpmn': parallel(10) });
  const blamed = json([ 'order.bpmn' ])[0].findings.map(({ id }) => id);
  const silenced = run([ 'order.bpmn', '--ignore', blamed.join() ]);
  const outOfBudget = run([ 'wide.bpmn', '--no-reduce', '--max-states', '50' ]);

  assert.equal(run([ 'order.bpmn', '--properties', 'safeness,proper-completion' ]).status, 0);
  assert.equal(run([ 'order.bpmn', '--properties', 'option-to-complete', '--properties', 'safeness' ]).status, 1);
  assert.deepEqual([ silenced.status, silenced.stdout ], [ 0, `Checked 1 file: no findings, ${blamed.length} ignored.\n` ]);
  assert.equal(run([ 'quote.bpmn' ]).status, 1);
  assert.equal(run([ 'quote.bpmn', '--receivers', 'open' ]).status, 0);
  assert.deepEqual(json([ 'order.bpmn', '--no-fixes' ])[0].findings.flatMap(({ fixes }) => fixes), []);
  assert.ok(json([ 'wide.bpmn', '--no-reduce' ])[0].stats.states > 1024);
  assert.equal(outOfBudget.status, 1);
  assert.match(outOfBudget.stdout, /option-to-complete unknown: /);
});

for (const [ args, message ] of [
  [ [], 'Name a file, folder or glob' ],
  [ [ 'a.bpmn', '--fixx' ], 'Unknown option --fixx' ],
  [ [ 'a.bpmn', '--format' ], 'argument missing' ],
  [ [ 'a.bpmn', '--format', 'xml' ], '--format takes text, json or sarif, not "xml"' ],
  [ [ 'a.bpmn', '--properties', 'safety' ], 'not "safety"' ],
  [ [ 'a.bpmn', '--max-states', '1.5' ], '--max-states takes a whole number' ],
  [ [ 'a.bpmn', '--port', '80' ], '--port does not go with checking files' ],
  [ [ 'a.bpmn', '--fix', '--no-fixes' ], '--fix does not go with --no-fixes' ],
  [ [ 'a.bpmn', '-', '--fix' ], 'must be the only input' ],
  [ [ 'serve', '--fix' ], '--fix does not go with serve' ]
]) {
  test(`a wrong call exits with 2: [${args.join(' ')}]`, t => {
    const { run, read } = workspace(t, { 'a.bpmn': DEADLOCK });
    const { status, stdout, stderr } = run(args);

    assert.deepEqual([ status, stdout, read('a.bpmn') ], [ 2, '', DEADLOCK ]);
    assert.ok(stderr.includes(message), stderr);
  });
}

test('--help shows the usage, and --version names the engine', t => {
  const { run } = workspace(t);

  assert.match(run([ '--help' ]).stdout, /Usage:\n {2}bpmn-soundness /);

  for (const engine of PORTABLE.skip ? [ 'native' ] : [ 'native', 'portable' ]) {
    const { status, stdout } = run([ '--version' ], { env: { ...process.env, BPMN_SOUNDNESS_ENGINE: engine } });

    assert.deepEqual([ status, stdout ], [ 0, `bpmn-soundness ${version} (${engine} engine)\n` ]);
  }
});
