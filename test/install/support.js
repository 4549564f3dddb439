'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const { definitions, flows, root } = require('../api/support.js');

const DIAGRAM = 'Größe prüfen.bpmn';

const executable = (id, node) => definitions(`<process id="${id}" isExecutable="true"><startEvent id="Start"/>${node}<endEvent id="End"/>
${flows('Start>Step Step>End')}</process>`);

/** The call has a space too many, which only a look at both files can tell. */
const PROJECT = {
  'order.bpmn': executable('order', '<callActivity id="Step" calledElement="payment "/>'),
  'payment.bpmn': executable('payment', '<userTask id="Step"/>')
};

const scratch = mkdtempSync(join(tmpdir(), 'soundness install ü '));
const inherited = Object.fromEntries(Object.entries(process.env).filter(([ key ]) => !/^(npm_(package|lifecycle|config_local)|INIT_CWD|NODE_TEST|BPMN_)/.test(key)));

process.on('exit', () => rmSync(scratch, { recursive: true }));

/** Makes the tarball, and gives its path. */
function pack() {
  const { stdout } = spawnSync('npm', [ 'pack', '--json', '--pack-destination', scratch ], { cwd: root, env: inherited, stdio: [ 'ignore', 'pipe', 'inherit' ] });

  return join(scratch, JSON.parse(stdout)[0].filename);
}

function expect({ status, output }, expectedStatus, pattern) {
  assert.match(output, pattern);
  assert.equal(status, expectedStatus, output);
}

module.exports = { DIAGRAM, PROJECT, expect, inherited, pack, scratch };
