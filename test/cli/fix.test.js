'use strict';

const assert = require('node:assert/strict');
const { chmodSync, chownSync, lstatSync, readdirSync, statSync, symlinkSync } = require('node:fs');
const { test } = require('node:test');

const { fix } = require('../../js/index.js');
const { c7, proc } = require('../api/executable.js');
const { example, POSIX, SOUND, workspace } = require('./command.js');

/** Where no engine runs a diagram, every fix is safe. */
const drawn = name => example(name).replaceAll('isExecutable="true"', 'isExecutable="false"');

const DEADLOCK = drawn('order');
const FIXED = fix(DEADLOCK).xml;
const isRoot = process.getuid?.() === 0;

/** A script to preload, which acts just before the command calls a function of `fs`. */
const before = (name, action) =>
  `const fs = require('fs'), real = fs.${name}; fs.${name} = (...args) => { ${action}; return real(...args); };`;

test('--fix says what it changed, and a second run changes nothing', t => {
  const { run, read, path, folder } = workspace(t, { 'Bestellung für März.bpmn': DEADLOCK, 'sound.bpmn': SOUND });
  const inodes = () => readdirSync(folder).map(name => statSync(path(name)).ino);
  const [ , soundInode ] = inodes();
  const first = run([ '--fix', '.' ]);
  const afterFirst = inodes();

  assert.equal(first.status, 0);
  assert.match(first.stdout, /^Bestellung für März.bpmn: fixed: .*exclusive.*\n\nApplied 1 fix to 1 file. Checked 2 files: sound.\n$/);
  assert.equal(read('Bestellung für März.bpmn'), FIXED);
  assert.equal(afterFirst[1], soundInode);
  assert.equal(run([ '--fix', '.' ]).stdout, 'Checked 2 files: sound.\n');
  assert.deepEqual(inodes(), afterFirst);
});

test('an unsafe fix is marked, and left with a word unless it is asked for', t => {
  const parked = c7(proc('p', 'start>pack ship>end'));
  const { read, run } = workspace(t, { 'a.bpmn': parked });

  assert.match(run([ '.' ]).stdout, /fix: .*\n +Unsafe: .*\n[^]* 1 can be fixed only with --fix --unsafe-fixes\.\n$/);
  assert.match(run([ '--fix', '.' ]).stdout, /Left 1 finding that can be fixed only with --fix --unsafe-fixes\.\n$/);
  assert.equal(read('a.bpmn'), parked);
  assert.match(run([ '--fix', '--unsafe-fixes', '.' ]).stdout, /fixed: .* \(unsafe\)\n\nApplied 1 fix to 1 file. Checked 1 file: sound.\n$/);
});

test('--fix keeps the mode, the owner and a symlink', POSIX, t => {
  const { run, read, path } = workspace(t, { 'real/order.bpmn': DEADLOCK });
  const access = () => (({ mode, uid, gid }) => ({ mode, uid, gid }))(statSync(path('real/order.bpmn')));

  chmodSync(path('real/order.bpmn'), 0o764);
  symlinkSync('real/order.bpmn', path('link.bpmn'));

  if (isRoot) {
    chownSync(path('real/order.bpmn'), 1234, 5678);
  }

  const original = access();

  assert.equal(run([ '--fix', 'link.bpmn' ]).status, 0);
  assert.equal(read('real/order.bpmn'), FIXED);
  assert.ok(lstatSync(path('link.bpmn')).isSymbolicLink());
  assert.deepEqual(access(), original);
});

test('a write that fails half way leaves the original, and nothing else', POSIX, t => {
  const { shell, read, folder } = workspace(t, { 'order.bpmn': DEADLOCK });
  const { status, stdout, stderr } = shell('ulimit -f 2; "$NODE" "$BIN" --fix order.bpmn');

  assert.equal(status, 2);
  assert.match(stderr, /^order.bpmn: error: Cannot write the fixed file: file too large/);
  assert.doesNotMatch(stdout, /fixed/);
  assert.equal(read('order.bpmn'), DEADLOCK);
  assert.deepEqual(readdirSync(folder), [ 'order.bpmn' ]);
});

test('being killed while writing leaves the original', POSIX, t => {
  const { shell, read } = workspace(t, { 'order.bpmn': DEADLOCK, 'kill.js': before('fsyncSync', 'process.kill(process.pid, "SIGKILL")') });

  assert.equal(shell('exec "$NODE" -r ./kill.js "$BIN" --fix order.bpmn').signal, 'SIGKILL');
  assert.equal(read('order.bpmn'), DEADLOCK);
});

test('a file that is saved during the check is not overwritten', POSIX, t => {
  const { shell, read } = workspace(t, { 'order.bpmn': DEADLOCK, 'save.js': before('accessSync', 'fs.appendFileSync("order.bpmn", "<!-- new -->")') });

  assert.match(shell('"$NODE" -r ./save.js "$BIN" --fix order.bpmn').stderr, /changed while it was being checked/);
  assert.equal(read('order.bpmn'), `${DEADLOCK}<!-- new -->`);
});

test('a read-only file is not replaced', POSIX, t => {

  // Root may write to anything, so it gives up its rights once the command is loaded.
  const { shell, read, path, folder } = workspace(t, { 'order.bpmn': DEADLOCK, 'user.js': isRoot ? before('accessSync', 'process.setuid(65534)') : '' });

  chmodSync(folder, 0o777);
  chmodSync(path('order.bpmn'), 0o444);

  assert.match(shell('"$NODE" -r ./user.js "$BIN" --fix order.bpmn').stderr, /Cannot write the fixed file: permission denied/);
  assert.equal(read('order.bpmn'), DEADLOCK);
});

test('--fix - prints the diagram and nothing else', t => {
  const { run } = workspace(t);
  const { status, stdout, stderr } = run([ '--fix', '-' ], { input: DEADLOCK });

  assert.deepEqual([ status, stdout ], [ 0, FIXED ]);
  assert.match(stderr, /^<stdin>: fixed: /);
  assert.equal(run([ '--fix', '-' ], { input: SOUND }).stdout, SOUND);
});

test('JSON lists the fixes, and reports on the file as it then is', t => {
  const { json } = workspace(t, { 'order.bpmn': DEADLOCK });
  const [ shown ] = json([ '--diff', '.' ]);
  const [ fixed ] = json([ '--fix', '.' ]);

  assert.deepEqual([ shown.sound, fixed.sound ], [ false, true ]);
  assert.deepEqual([ shown.applied, fixed.applied ], [ fix(DEADLOCK).applied, fix(DEADLOCK).applied ]);
  assert.match(shown.diff, /^\+ +<bpmn:exclusiveGateway id="Join"/m);
});

test('--diff writes nothing, and git applies it to the same result as --fix', POSIX, t => {
  const files = {
    'a b/ü.bpmn': DEADLOCK,
    'crlf.bpmn': `\ufeff${drawn('claim').replaceAll('\n', '\r\n')}`,
    'one-line.bpmn': `\ufeff${drawn('refund').replace(/\n */g, '')}`
  };
  const { run, shell, read } = workspace(t, files);
  const { status, stdout, stderr } = run([ '--diff', '--fix', '.' ]);

  assert.equal(status, 1);
  assert.match(stdout, /^--- a\/a b\/ü.bpmn\t\n\+\+\+ b\//);
  assert.match(stderr, /^crlf.bpmn: would fix: /m);
  assert.deepEqual(Object.keys(files).map(name => read(name)), Object.values(files));
  assert.equal(shell('"$NODE" "$BIN" --diff . | git apply').status, 0);
  assert.deepEqual(Object.keys(files).map(name => read(name)), Object.values(files).map(xml => fix(xml).xml));
});

for (const [ encoding, label, encode ] of [
  [ 'UTF-16', 'Größe €', xml => Buffer.from(`\ufeff${xml}`, 'utf16le') ],
  [ 'UTF-16BE', 'Größe €', xml => Buffer.from(`\ufeff${xml}`, 'utf16le').swap16() ],
  [ 'ISO-8859-1', 'Größe', xml => Buffer.from(xml, 'latin1') ],
  [ 'windows-1252', 'Größe €', xml => Buffer.from(xml.replace('€', '\x80'), 'latin1') ]
]) {
  test(`${encoding} is readable in --diff and kept by --fix`, t => {
    const saved = xml => encode(xml.replace('UTF-8', encoding).replace('id="Join"', `id="Join" name="${label}"`));
    const { run, read } = workspace(t, { 'order.bpmn': saved(DEADLOCK) });

    assert.match(run([ '--diff', '.' ]).stdout, new RegExp(`^\\+ +<bpmn:exclusiveGateway id="Join" name="${label}"`, 'm'));
    assert.equal(run([ '--fix', '.' ]).status, 0);
    assert.deepEqual(read('order.bpmn', null), saved(FIXED));
  });
}
