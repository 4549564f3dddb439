import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { addonNames } from '../../js/engine/addon-names.js';
import { buildLibrary, hostToolchain } from './cargo.mjs';
import { root } from './run.mjs';

/** @returns {string} Where the addon for this machine goes, from the project's root. */
export function addonPath() {
  const [ usual, musl ] = addonNames();
  const { header } = /** @type {any} */ (process.report.getReport());

  return join('dist', 'native', musl && !header.glibcVersionRuntime ? musl : usual);
}

export function buildAddon() {
  const library = buildLibrary('soundness-node', 'release', hostToolchain());
  const addon = join(root, addonPath());

  // Writing over a library crashes any process that has it loaded.
  rmSync(addon, { force: true });
  mkdirSync(dirname(addon), { recursive: true });
  copyFileSync(library, addon);
}
