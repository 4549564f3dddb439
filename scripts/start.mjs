// npm start -- <file>...: builds what linting needs, then runs the real bpmnlint with this plugin.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { root, stop } from './build/run.mjs';
import { build } from './build/steps.mjs';

// npm runs scripts in the project's root, but the user means paths from where they typed the command.
const args = process.argv.slice(2).map(arg => {
  const path = resolve(process.env.INIT_CWD ?? '.', arg);

  return existsSync(path) ? path : arg;
});

if (!args.length) {
  stop('Name the diagram to lint: npm start -- <file>\nThere are some in examples/.');
}

await build([ 'addon', 'dependencies' ]);

const bpmnlint = join(root, 'node_modules', 'bpmnlint', 'bin', 'bpmnlint.js');

process.exitCode = spawnSync(process.execPath, [ bpmnlint, ...args ], { cwd: root, stdio: 'inherit' }).status ?? 1;
