import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { hostToolchain } from './cargo.mjs';
import { ask, stop } from './run.mjs';

/** @typedef {import('./cargo.mjs').Toolchain} Toolchain */

const TARGET = 'wasm32-unknown-unknown';

const ADVICE = `The portable engine needs Rust's ${TARGET} target. Install it in one of two ways:
  rustup target add ${TARGET}
  apt-get install rustc-web cargo-web rust-web-src    (Debian 12)`;

/** @returns {Toolchain | undefined} */
function withRustup() {
  const toolchain = hostToolchain();
  const isInstalled = () => existsSync(ask('rustc', [ '--print', 'target-libdir', '--target', TARGET ]) ?? '');

  if (!isInstalled()) {
    console.error(`Trying "rustup target add ${TARGET}"`);
    ask('rustup', [ 'target', 'add', TARGET ]);
  }

  return isInstalled() ? { ...toolchain, args: [ '--target', TARGET ] } : undefined;
}

/**
 * Debian ships the standard library's source, from which its cargo builds one for the target.
 *
 * @returns {Toolchain | undefined}
 */
function withDebianPackages() {
  const [ cargo, rustc ] = [ '/usr/bin/cargo', '/usr/bin/rustc' ];
  const sysroot = ask(rustc, [ '--print', 'sysroot' ]);
  const linker = [ join(ask('rustc', [ '--print', 'target-libdir' ]) ?? '', '..', 'bin', 'rust-lld'), '/usr/bin/wasm-ld' ].find(existsSync);

  if (!sysroot || !linker || !existsSync(cargo) || !existsSync(join(sysroot, 'lib/rustlib/src/rust/library'))) {
    return undefined;
  }

  return {
    cargo,
    args: [ '--target', TARGET, '-Zbuild-std=std,panic_abort' ],
    env: { RUSTC: rustc, RUSTC_BOOTSTRAP: '1', CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker }
  };
}

const findToolchain = () => withRustup() ?? withDebianPackages();

/** @returns {string | undefined} What to install, if the portable engine cannot be built. */
export const wasmTrouble = () => findToolchain() ? undefined : ADVICE;

/** @returns {Toolchain} */
export const wasmToolchain = () => findToolchain() ?? stop(ADVICE);
