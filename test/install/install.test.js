'use strict';

// Installs the package as a stranger would, in empty folders outside the checkout. Needs the npm registry.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');

const { name } = require('../../package.json');
const { DEADLOCK, root } = require('../api/support.js');
const { DIAGRAM, PROJECT, expect, inherited, pack, scratch } = require('./support.js');

/** Prints which of the engine's three builds a project check has loaded, and what it found. */
const PROJECT_USE = `
  const files = Object.fromEntries(fs.readdirSync('project').map(file => [ file, fs.readFileSync('project/' + file) ]));
  const { hazards } = require('${name}').checkProject(files).files['order.bpmn'];
  const builds = Object.keys(require.cache).filter(file => file.includes('${name}' + path.sep + 'dist')).map(file => path.basename(file));
  console.log(builds.join(), hazards.map(({ rule, id }) => rule + ' ' + id).join());
`;

const BUILDS = { native: /^soundness\.[\w-]+\.node /, portable: /^engine-wasm\.js / };

const TYPED_USE = `
  import { check, fix, type Report } from '${name}';
  const report: Report = check('', { properties: [ 'safeness' ] });
  export const result: [ boolean, string, Uint8Array ] = [ report.sound, fix('').xml, fix(new Uint8Array()).xml ];
  // @ts-expect-error
  check('', { properties: [ 'safness' ] });
`;

const searchPath = process.env.PATH.split(delimiter).filter(folder => !folder.includes('node_modules'));

/** A PATH with what npm needs, and no Rust. */
function pathWithoutRust() {
  const folder = join(scratch, 'bin');

  if (!existsSync(folder)) {
    mkdirSync(folder);

    for (const tool of [ 'node', 'npm', 'sh' ]) {
      symlinkSync(searchPath.map(entry => join(entry, tool)).find(existsSync), join(folder, tool));
    }
  }

  return [ folder ];
}

/** A new project with these packages. Gives a function that runs a command in it. */
function project(folderName, packages, path, env) {
  const cwd = join(scratch, folderName);

  const run = (command, ...args) => {
    const PATH = [ join(cwd, 'node_modules', '.bin'), ...path ].join(delimiter);
    const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8', env: { ...inherited, ...env, PATH } });

    return { status, output: `${stdout}${stderr}${error ?? ''}` };
  };

  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "name": "user", "private": true }');
  writeFileSync(join(cwd, '.bpmnlintrc'), '{ "extends": "plugin:soundness/recommended" }');
  writeFileSync(join(cwd, DIAGRAM), DEADLOCK);
  writeFileSync(join(cwd, 'project.json'), '{ "extends": "plugin:soundness/project" }');
  mkdirSync(join(cwd, 'project'));
  Object.entries(PROJECT).forEach(([ file, xml ]) => writeFileSync(join(cwd, 'project', file), xml));
  [ 'use.cts', 'use.mts' ].forEach(file => writeFileSync(join(cwd, file), TYPED_USE));
  expect(run('npm', 'install', ...packages, '--loglevel=notice'), 0, /added/);

  return { run, installed: join(cwd, 'node_modules', name) };
}

function expectProjectCheck(run, engine) {
  const used = run('node', '-e', PROJECT_USE);

  expect(used, 0, BUILDS[engine]);
  expect(used, 0, / resolvable-calls Step$/m);
  expect(run('bpmnlint', '--config', 'project.json', 'project/order.bpmn'), 0, /Step +warning +.*soundness\/resolvable-calls/);
  expect(run('bpmn-soundness', '--strict', 'project'), 1, /resolvable-calls/);
}

function expectWorking(run, engine) {
  const print = `console.log(check(fs.readFileSync('${DIAGRAM}')).findings[0].id)`;
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');

  expect(run('bpmnlint', DIAGRAM), 1, /Join +error +.*soundness\/option-to-complete/);
  expect(run('bpmn-soundness', DIAGRAM), 1, /:7:1: option-to-complete/);
  expect(run('bpmn-soundness', '--version'), 0, new RegExp(engine));
  expect(run('node', '-e', `const { check } = require('${name}'); ${print}`), 0, /^Join$/m);
  expect(run('node', '--input-type=module', '-e', `import fs from 'node:fs'; import { check } from '${name}'; ${print}`), 0, /^Join$/m);
  expect(run('node', tsc, '--noEmit', '--strict', '--module', 'nodenext', 'use.cts', 'use.mts'), 0, /^$/);
  expectProjectCheck(run, engine);
}

const tarball = pack();

test('the tarball is at most 6 MB, and its WebAssembly 2 MB', () => {
  const { length } = Buffer.from(require('#portable-wasm'), 'base64');

  assert.ok(length <= 2e6, `${length} bytes`);
  assert.ok(statSync(tarball).size <= 6e6, `${statSync(tarball).size} bytes`);
});

test('the tarball with bpmnlint 11 on Node 20, and no Rust', async t => {
  const { run, installed } = project('tarball', [ tarball, 'bpmnlint@11', `node-${process.platform}-${process.arch}@20` ], pathWithoutRust());

  await t.test('works on the addon', () => {
    expect(run('node', '--version'), 0, /^v20\./);
    expect(run('cargo'), null, /ENOENT/);
    expectWorking(run, 'native');
    expect(run('bpmn-soundness', 'install-modeler-plugin', 'plugins'), 0, /plugins/);
    expect(run('node', '-p', `fs.readdirSync('plugins/${name}', { recursive: true }).sort().join()`), 0, /safeness-wrong\.png.*safeness\.html.*engine-plain\.js,engine-wasm\.js.*worker\.js/);
  });

  await t.test('works on WebAssembly where the addon does not load, or is missing', () => {
    const addons = join(installed, 'dist', 'native');

    readdirSync(addons).forEach(file => writeFileSync(join(addons, file), 'for another platform'));
    expect(run('bpmn-soundness', '--version'), 0, /portable/);
    rmSync(addons, { recursive: true });
    expectWorking(run, 'portable');
  });

  await t.test('says what to do with no engine', () => {
    const advice = /No soundness engine could be loaded .*Install bpmnlint-plugin-soundness again/;

    rmSync(join(installed, 'dist', 'page'), { recursive: true });
    expect(run('bpmnlint', DIAGRAM), 1, advice);
    expect(run('bpmn-soundness', DIAGRAM), 2, advice);
  });
});

test('the tarball with bpmnlint 12 on Node 24', () => {
  const { run } = project('newest', [ tarball, 'bpmnlint@12', `node-${process.platform}-${process.arch}@24` ], pathWithoutRust());

  expect(run('node', '--version'), 0, /^v24\./);
  expect(run('bpmnlint', '--version'), 0, /^12\./);
  expectWorking(run, 'native');
});

test('a git URL, which builds the last commit', () => {

  // Compiled dependencies are kept between runs; the project's own crates are built anew.
  const env = { CARGO_TARGET_DIR: join(root, 'target', 'install-test') };
  const { run, installed } = project('git', [ `git+${pathToFileURL(root)}`, 'bpmnlint@11' ], searchPath, env);

  expectWorking(run, 'native');
  assert.ok(existsSync(join(installed, 'dist', 'page', 'engine-plain.js')));

  rmSync(join(installed, 'dist', 'native'), { recursive: true });
  expectProjectCheck(run, 'portable');
});
