import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { buildLibrary } from './cargo.mjs';
import { root, run } from './run.mjs';
import { wasmToolchain } from './wasm-toolchain.mjs';

export const WASM_PATH = join('dist', 'page', 'engine-wasm.js');
export const PLAIN_PATH = join('dist', 'page', 'engine-plain.js');

/** What rustc emits. With binaryen's `-all`, wasm-opt would bring in features that wasm2js lacks. */
const FEATURES = [ 'bulk-memory', 'bulk-memory-opt', 'sign-ext', 'nontrapping-float-to-int', 'mutable-globals' ]
  .map(feature => `--enable-${feature}`);

/** See the profile "portable" in Cargo.toml. */
const KEEP_FUNCTIONS_SMALL = '--one-caller-inline-max-function-size=40';

/**
 * Optimising for size inlines almost nothing. A little more costs 5% in bytes, and saves a quarter of the time.
 * SIMD saves another 7%, in the reader.
 */
const FOR_SPEED = 'target.wasm32-unknown-unknown.rustflags=["-Cllvm-args=-inline-threshold=45", "-Ctarget-feature=+simd128"]';

/** @type {(tool: string, args: string[]) => unknown} */
const binaryen = (tool, args) => run(process.execPath, [ join(root, 'node_modules', 'binaryen', 'bin', tool), ...FEATURES, ...args ]);

/**
 * Each build is large, so one file serves as a module and as a script that sets a global.
 *
 * @param {string} path
 * @param {string} global
 * @param {string} expression
 */
function writeBuild(path, global, expression) {
  const publish = `build => { if (typeof exports === 'object' && typeof module === 'object') module.exports = build; else self.${global} = build; }`;

  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), `(${publish})(${expression});\n`);
}

/**
 * @template T
 * @param {(folder: string) => T} use
 */
function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'soundness-'));

  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function buildWasm() {
  const toolchain = wasmToolchain();
  const module = buildLibrary('soundness-portable', 'wasm', { ...toolchain, args: [ ...toolchain.args, '--config', FOR_SPEED ] });

  const base64 = inScratchFolder(folder => {
    binaryen('wasm-opt', [ module, '--enable-simd', '-Oz', '-o', join(folder, 'small.wasm') ]);

    return readFileSync(join(folder, 'small.wasm'), 'base64');
  });

  writeBuild(WASM_PATH, 'soundnessWasm', `"${base64}"`);
}

/** Turns the engine into plain JavaScript, which runs where a page's policy forbids WebAssembly. */
export async function buildPlain() {
  const module = buildLibrary('soundness-portable', 'portable', wasmToolchain());

  const translation = inScratchFolder(folder => {
    const [ lowered, translated ] = [ join(folder, 'lowered.wasm'), join(folder, 'translated.js') ];

    binaryen('wasm-opt', [ module, '--llvm-nontrapping-fptoint-lowering', '--signext-lowering', '-o', lowered ]);
    binaryen('wasm2js', [ lowered, '-O2', KEEP_FUNCTIONS_SMALL, '--emscripten', '-o', translated ]);

    return readFileSync(translated, 'utf8');
  });

  const { transform } = await import('esbuild');
  const { code } = await transform(`${translation}\nvar create = () => instantiate({});`, { minify: true });

  writeBuild(PLAIN_PATH, 'soundnessPlain', `(() => {\n${code}return create;\n})()`);
}
