import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { ask, root, run, stop } from './run.mjs';

/** @typedef {{ cargo: string, args: string[], env: Record<string, string> }} Toolchain */

/** @returns {Toolchain} The one on the PATH. */
export function hostToolchain() {
  const needed = /rust-version = "(.*)"/.exec(readFileSync(join(root, 'Cargo.toml'), 'utf8'))?.[1] ?? '';
  const found = ask('cargo', [ '--version' ])?.split(' ')[1];

  if (!found) {
    stop(`Building needs Rust ${needed} or later, and "cargo" is not on the PATH. Install it from https://rustup.rs.`);
  }

  if (found.localeCompare(needed, 'en', { numeric: true }) < 0) {
    stop(`Building needs Rust ${needed} or later, and this is ${found}. Run "rustup update".`);
  }

  return { cargo: 'cargo', args: [], env: {} };
}

/**
 * @param {string} crate
 * @param {string} profile
 * @param {Toolchain} toolchain
 * @returns {string} The path of the shared library or WebAssembly module.
 */
export function buildLibrary(crate, profile, { cargo, args, env }) {
  const messages = run(cargo, [ 'build', '--profile', profile, '--locked', '-p', crate, '--message-format=json-render-diagnostics', ...args ], {
    env: { ...process.env, ...env },
    stdio: [ 'ignore', 'pipe', 'inherit' ]
  });

  return messages.trim().split('\n').map(line => JSON.parse(line))
    .findLast(({ target }) => target?.kind.includes('cdylib'))
    .filenames.find((/** @type {string} */ file) => /\.(so|dylib|dll|wasm)$/.test(file));
}
