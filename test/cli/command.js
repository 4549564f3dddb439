'use strict';

const { spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');

const BIN = join(__dirname, '../../js/cli/bin.js');

const example = name => readFileSync(join(__dirname, `../../examples/${name}.bpmn`), 'utf8');
const DEADLOCK = example('order');
const SOUND = example('onboarding');

/** A folder with these files, in which the real command runs. */
function workspace(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'bpmn-soundness-'));
  const path = name => join(folder, name);

  t.after(() => rmSync(folder, { recursive: true, force: true }));

  for (const [ name, content ] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  const start = (program, args, options) => spawnSync(program, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1e8, timeout: 120_000, ...options });
  const run = (args, options) => start(process.execPath, [ BIN, ...args ], options);

  return {
    folder,
    path,
    run,
    read: (name, encoding = 'utf8') => readFileSync(path(name), encoding),
    json: (args, options) => JSON.parse(run([ '--format', 'json', ...args ], options).stdout),

    // In the script, "$NODE" "$BIN" is the command.
    shell: (script, env) => start('bash', [ '-c', script ], { env: { ...process.env, NODE: process.execPath, BIN, ...env } })
  };
}

/** Where the text stands in the file. */
function positionOf(xml, text) {
  const lines = xml.slice(0, xml.indexOf(text)).split('\n');

  return { line: lines.length, column: lines.at(-1).length + 1 };
}

const POSIX = { skip: process.platform === 'win32' };

module.exports = { BIN, DEADLOCK, example, positionOf, POSIX, SOUND, workspace };
