'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const { configs } = require('..');
const { installPlugin, userPluginsFolder } = require('../js/modeler-plugin/install.js');

test('copies a plugin that the Modeler can read, over an old one and beside others', t => {
  const parent = fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-'));
  const folder = path.join(parent, 'my plügins');

  t.after(() => fs.rmSync(parent, { recursive: true }));

  const target = installPlugin({ folder });
  const { name, script, style } = require(path.join(target, 'index.js'));

  assert.equal(path.dirname(target), folder);
  assert.equal(name, 'BPMN soundness');
  assert.match(fs.readFileSync(path.join(target, style), 'utf8'), /soundness-bulb/);

  fs.writeFileSync(path.join(target, script), 'old');
  fs.mkdirSync(path.join(folder, 'other'));
  installPlugin({ folder });

  assert.match(fs.readFileSync(path.join(target, script), 'utf8'), /lintRules\.cloud-bpmn/);
  assert.deepEqual(fs.readdirSync(folder).sort(), [ 'bpmnlint-plugin-soundness', 'other' ]);
});

test('the plugin holds the page of every rule, and all that those link to', t => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-'));

  t.after(() => fs.rmSync(folder, { recursive: true }));

  const pages = path.join(installPlugin({ folder }), 'docs/rules');

  for (const rule of Object.keys(configs.all.rules)) {
    for (const [ , target ] of fs.readFileSync(path.join(pages, `${rule}.html`), 'utf8').matchAll(/ (?:href|src)="(?!https?:)([^"#]+)/g)) {
      assert.ok(fs.existsSync(path.join(pages, target)), `${rule} links to ${target}`);
    }
  }
});

test("finds the user's plugin folder on each system", () => {
  for (const [ platform, env, appData ] of [
    [ 'linux', {}, 'home/.config' ],
    [ 'linux', { XDG_CONFIG_HOME: 'xdg' }, 'xdg' ],
    [ 'darwin', { XDG_CONFIG_HOME: 'xdg' }, 'home/Library/Application Support' ],
    [ 'win32', { APPDATA: 'roaming' }, 'roaming' ]
  ]) {
    assert.equal(userPluginsFolder({ platform, env }, 'home'), path.join(appData, 'camunda-modeler/resources/plugins'));
  }
});
