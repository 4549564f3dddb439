'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdirSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { caller, catcher, plain, RECURSIVE, thrower } = require('../api/executable.js');
const { DEADLOCK, root, UNSYNCHRONISED } = require('../api/support.js');
const { positionOf, workspace } = require('./command.js');

const SHOP = { 'shop/order.bpmn': caller('order', 'pay'), 'shop/money/pay.bpmn': thrower('pay', 'DECLINED'), 'shop/ship.bpmn': caller('ship', 'order ') };

const hazards = entries => entries.flatMap(({ file, hazards: found }) => found.map(({ kind }) => `${file.replaceAll('\\', '/')} ${kind}`));
const rc = config => JSON.stringify(config);

test('a hazard is a warning, and fails the run only with --strict', t => {
  const { run } = workspace(t, { 'a.bpmn': RECURSIVE });
  const [ lax, strict, off ] = [ [], [ '--strict' ], [ '--strict', '--no-hazards' ] ].map(flags => run([ 'a.bpmn', ...flags ]));

  assert.deepEqual([ lax.status, strict.status, off.status ], [ 0, 1, 0 ]);
  assert.match(lax.stdout, /^a.bpmn:\d+:1: warning: no-runaway-loops: Never ends.*sound, 1 warning\.\n$/s);
  assert.match(strict.stdout, /^a.bpmn:\d+:1: no-runaway-loops: .*sound, 1 hazard\.\n$/s);
});

test('a folder is a project, and the other file\'s place is shown', t => {
  const { json, run } = workspace(t, SHOP);
  const place = positionOf(SHOP['shop/money/pay.bpmn'], '<endEvent');
  const file = join('shop', 'money', 'pay.bpmn');

  assert.deepEqual(hazards(json([ 'shop' ])), [ 'shop/order.bpmn uncaught-error', 'shop/ship.bpmn unknown-process' ]);
  assert.deepEqual(json([ 'shop' ])[1].hazards[0].elsewhere, [ { file, id: 'fail', ...place } ]);
  assert.ok(run([ 'shop' ]).stdout.includes(`  see:     ${file}:${place.line}:1: end event fail\n`));
  assert.deepEqual(hazards(json([ 'shop/money', 'shop' ])), hazards(json([ 'shop' ])));
  assert.deepEqual(hazards(json([ 'shop/**/*.bpmn' ])), []);
  assert.deepEqual(hazards(json([ 'shop', '--external', 'x,order*', '--hazards', 'resolvable-calls' ])), []);
  assert.match(run([ 'shop', '--platform', 'camunda7' ]).stdout, /Camunda 7/);
});

test('--project gives single files and standard input a project, and reports only on them', t => {
  const { json, path, run } = workspace(t, { ...SHOP, 'shop/README.md': '#', 'broken/a.bpmn': '<' });
  const stdin = input => hazards(json([ '--project', 'shop', '--stdin-filename', 'shop/order.bpmn', '-' ], { input }));

  assert.deepEqual(hazards(json([ '--project', 'shop/**', 'shop/order.bpmn' ])), [ 'shop/order.bpmn uncaught-error' ]);
  assert.equal(hazards(json([ '--project', 'shop', path('shop/order.bpmn') ])).length, 1);
  assert.deepEqual(hazards(json([ '--project', 'shop', '--project', '!**/money', 'shop/order.bpmn' ])), [ 'shop/order.bpmn unknown-process' ]);
  assert.deepEqual(stdin(catcher('order', 'pay')), []);
  assert.deepEqual(stdin(caller('renamed', 'order')), [ 'shop/order.bpmn unknown-process' ]);

  const partial = run([ '--project', '.', 'shop/order.bpmn' ]);
  const empty = run([ '--project', 'shop', '--project', 'modles/*.bpmn', 'shop/order.bpmn' ]);

  assert.deepEqual([ partial.status, empty.status ], [ 0, 2 ]);
  assert.match(partial.stderr, /^broken\/a.bpmn:1:\d: warning: Left out of the project: .*INVALID_XML/);
  assert.match(empty.stderr, /"modles\/\*.bpmn" matches no BPMN file/);
});

test('with --config only errors fail, unless --strict, and flags win', t => {
  const { json, run } = workspace(t, {
    ...SHOP,
    'twice.bpmn': UNSYNCHRONISED,
    '.bpmnlintrc': rc({ extends: 'plugin:soundness/project', rules: { 'soundness/safeness': 'off' } }),
    'strict.json': `\ufeff${rc({ rules: { 'soundness/resolvable-calls': [ 'error', { project: 'shop', external: [ 'x' ] } ] } })}\r\n`
  });
  const status = (...args) => run(args).status;

  assert.deepEqual([ status('twice.bpmn'), status('-c', '.bpmnlintrc', 'twice.bpmn'), status('-c', '.bpmnlintrc', '--strict', 'twice.bpmn') ], [ 1, 0, 1 ]);
  assert.deepEqual(json([ '-c', '.bpmnlintrc', 'twice.bpmn' ])[0].findings.map(({ property, level }) => [ property, level ]), [ [ 'proper-completion', 'warn' ] ]);
  assert.match(run([ '-c', '.bpmnlintrc', 'twice.bpmn' ]).stdout, /warning: proper-completion.*Checked 1 file: 1 warning\./s);
  assert.deepEqual([ status('-c', 'strict.json', 'shop/ship.bpmn'), status('-c', 'strict.json', '--external', '*', 'shop/ship.bpmn') ], [ 1, 0 ]);
});

test('--config follows a team\'s own plugin, and names a config that it cannot use', t => {
  const { run } = workspace(t, {
    'a.bpmn': RECURSIVE,
    'node_modules/bpmnlint-plugin-team/index.js': 'exports.configs = { base: { extends: "plugin:soundness/strict" } };',
    'team.json': rc({ extends: 'plugin:team/base' }),
    'absent.json': rc({ extends: 'plugin:absent/base' }),
    'none.json': rc({ extends: 'bpmnlint:recommended' }),
    'bad.json': '{'
  });
  const [ team, none, ...unusable ] = [ 'team', 'none', 'absent', 'bad', 'gone' ].map(name => ({ name, ...run([ '-c', `${name}.json`, 'a.bpmn' ]) }));

  assert.deepEqual([ team.status, none.status ], [ 1, 0 ]);
  assert.match(none.stderr, /turns on no soundness rule/);
  assert.deepEqual(unusable.map(({ name, status, stderr }) => [ status, stderr.includes(`${name}.json`) ]), [ [ 2, true ], [ 2, true ], [ 2, true ] ]);
});

test('--fix follows the config, and leaves hazards alone', t => {
  const files = { ...SHOP, 'a.bpmn': DEADLOCK, 'rc': rc({ rules: { 'soundness/safeness': 'error' } }) };
  const { read, run } = workspace(t, files);

  run([ '--fix', '-c', 'rc', 'a.bpmn' ]);
  run([ '--fix', '--unsafe-fixes', 'shop' ]);
  assert.deepEqual(Object.keys(files).map(name => read(name)), Object.values(files));
});

test('bpmnlint with the preset "project" reads each file once, and no build output', t => {
  const { folder, path } = workspace(t, {
    ...SHOP,
    'shop/old.bpmn': caller('old', 'removed'),
    'shop/target/classes/removed.bpmn': plain('removed'),
    '.bpmnlintrc': rc({ extends: 'plugin:soundness/project' }),
    'typo.json': rc({ rules: { 'soundness/resolvable-calls': [ 'error', { project: 'shpo/**' } ] } }),
    'spy.js': `const fs = require('node:fs'), read = fs.readFileSync;
      fs.readFileSync = (file, ...rest) => (/bpmn$/.test(file) && console.error('read', file), read(file, ...rest));`
  });
  const lint = (...args) => spawnSync(process.execPath, [ '-r', './spy.js', require.resolve('bpmnlint/bin/bpmnlint.js'), ...args ], { cwd: folder, encoding: 'utf8' });

  mkdirSync(path('node_modules'));
  symlinkSync(root, path('node_modules/bpmnlint-plugin-soundness'), 'junction');

  const { status, stdout, stderr } = lint('shop/*.bpmn');
  const typo = lint('-c', 'typo.json', 'shop/old.bpmn');

  assert.deepEqual([ status, typo.status ], [ 0, 1 ]);
  assert.deepEqual(stdout.match(/(?<=warning +)\w+ \w+|soundness\/[\w-]+/g), [
    'Cannot call', 'soundness/resolvable-calls', 'Nothing catches', 'soundness/no-uncaught-errors', 'Cannot call', 'soundness/resolvable-calls'
  ]);
  assert.equal(stderr.match(/^read /gm).length, 4);
  assert.match(typo.stdout, /"shpo\/\*\*" matches no BPMN file/);
});
