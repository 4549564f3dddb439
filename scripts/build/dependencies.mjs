import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { root, run } from './run.mjs';

/** @param {...string} path */
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

/** Whether every package of the lock file is there in its version. An optional one may be for another platform. */
function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([ folder, { version, optional } ]) =>
    existsSync(join(root, folder, 'package.json')) ? readJson(folder, 'package.json').version === version : optional);
}

export function installDependencies() {
  if (!isInstalled()) {
    run('npm', [ 'ci', '--ignore-scripts', '--include=dev', '--no-dry-run', '--no-global' ], { shell: process.platform === 'win32' });
  }
}
