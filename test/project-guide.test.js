'use strict';

// Follows docs/project.md in a new repository.

const assert = require('node:assert/strict');
const { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { test } = require('node:test');

const { name, version } = require('../package.json');
const { caller, plain, RECURSIVE } = require('./api/executable.js');
const { DEADLOCK, PORTABLE, root } = require('./api/support.js');
const { BIN, POSIX, workspace } = require('./cli/command.js');

const SNIPPETS = [ ...readFileSync(join(root, 'docs/project.md'), 'utf8').matchAll(/^```\w+\n(.*?)^```/gms) ].map(([ , text ]) => text);
const [ INSTALL, CONFIG, LINT, COMMAND, SETTINGS, STRICTER, ACCEPT, SHOW_ALL, WORKFLOW, HOOK, TURN_ON, TEST, RUN_TEST, MODELER, ...UNTESTED ] = SNIPPETS;

/** The package is linked in, since installing takes the network. test/install runs the real thing. */
function repository(t, files) {
  const { path, shell, ...rest } = workspace(t, {
    'package.json': '{}',
    '.bpmnlintrc': CONFIG,
    'processes/order.bpmn': caller('order', 'pay'),
    'processes/money/pay.bpmn': plain('pay'),
    ...files
  });

  for (const [ link, target ] of [ [ name, root ], [ '.bin/bpmn-soundness', BIN ], [ '.bin/bpmnlint', require.resolve('bpmnlint/bin/bpmnlint.js') ] ]) {
    mkdirSync(dirname(path(`node_modules/${link}`)), { recursive: true });
    symlinkSync(target, path(`node_modules/${link}`));
  }

  const env = { HOME: path('home'), XDG_CONFIG_HOME: undefined, NODE_TEST_CONTEXT: undefined, npm_config_offline: 'true' };

  return { ...rest, path, sh: script => shell(script, env), save: (file, content) => writeFileSync(path(file), content) };
}

test('the guide installs this version, and has no snippet without a test', () => {
  assert.equal(INSTALL, `npm install --save-dev bpmnlint ./${name}-${version}.tgz\n`);
  assert.deepEqual(UNTESTED, []);
});

test('bpmnlint, the command and the workflow agree under both configs', POSIX, t => {
  const { read, save, sh } = repository(t, { 'processes/ship.bpmn': caller('ship', 'pay '), 'processes/crm.bpmn': caller('ask', 'crm-lookup') });
  const step = WORKFLOW.match(/run: (npx .*)/)[1];

  for (const [ config, settings, status, calls ] of [ [ CONFIG, '{}', 0, 2 ], [ STRICTER, SETTINGS, 1, 1 ] ]) {
    save('.bpmnlintrc', config);
    save('soundness.json', settings);

    for (const script of [ LINT, COMMAND ]) {
      const result = sh(script);

      assert.deepEqual([ result.status, result.stdout.match(/Cannot call/g)?.length ], [ status, calls ], script + result.stderr);
    }

    assert.equal(sh(step).status, status);
    assert.equal(JSON.parse(read(WORKFLOW.match(/sarif_file: (.*)/)[1])).runs[0].results.length, calls);
  }
});

test('a repository with old faults turns green, and a new fault fails it', POSIX, t => {
  const { path, save, sh } = repository(t, {
    '.bpmnlintrc': STRICTER,
    'soundness.json': SETTINGS,
    'processes/old.bpmn': DEADLOCK,
    'processes/ship.bpmn': caller('ship', 'gone')
  });
  const statuses = () => [ LINT, COMMAND ].map(script => sh(script).status);

  assert.ok(existsSync(path(JSON.parse(SETTINGS).$schema)));
  assert.deepEqual(statuses(), [ 1, 1 ]);
  assert.equal(sh(ACCEPT).status, 0);
  assert.deepEqual(statuses(), [ 0, 0 ]);
  assert.match(sh(SHOW_ALL).stdout, /Waits forever.*Cannot call "gone"/s);

  save('processes/order.bpmn', caller('order', 'new'));

  for (const { status, stdout } of [ LINT, COMMAND ].map(sh)) {
    assert.deepEqual([ status, stdout.match(/Cannot call "\w+"|Waits forever/g) ], [ 1, [ 'Cannot call "new"' ] ]);
  }
});

test('the hook stops only a commit with an error in a diagram of its own', POSIX, t => {
  const { save, sh } = repository(t, { '.githooks/pre-commit': HOOK, '.bpmnlintrc': STRICTER, 'soundness.json': SETTINGS, 'processes/böse datei.bpmn': DEADLOCK });
  const commit = files => sh(`git add ${files} && git -c user.name=a -c user.email=a@example.com commit -qm test`);

  assert.equal(sh(`git init -q . && ${TURN_ON}`).status, 0);
  assert.equal(commit('package.json').status, 0);
  assert.equal(commit('processes/order.bpmn').status, 0);

  save('processes/order.bpmn', caller('order', 'gone'));

  const { status, stderr } = commit('processes');

  assert.equal(status, 1);
  assert.match(stderr, /böse datei.bpmn:.*Waits forever.*Cannot call "gone"/s);
});

test('the test passes, and fails on a hazard', POSIX, t => {
  const { save, sh } = repository(t, { 'processes.test.js': TEST });

  assert.equal(sh(RUN_TEST).status, 0);
  save('processes/order.bpmn', RECURSIVE);

  const { status, stdout } = sh(RUN_TEST);

  assert.equal(status, 1);
  assert.match(stdout, /calls itself on every path/);
});

test('the Modeler plugin is installed for the user', { skip: POSIX.skip || PORTABLE.skip }, t => {
  const { folder, sh } = repository(t);
  const [ , installed ] = sh(MODELER).stdout.match(/Installed the plugin in (.*)/);

  assert.ok(installed.startsWith(folder), installed);
  assert.ok(existsSync(join(installed, 'index.js')));
});
