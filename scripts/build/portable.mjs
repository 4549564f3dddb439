import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { buildLibrary } from './cargo.mjs';
import { root, run } from './run.mjs';
import { wasmToolchain } from './wasm-toolchain.mjs';

export const WASM_PATH = join('dist', 'portable-wasm.js');
export const PLAIN_PATH = join('dist', 'portable.js');

/** What rustc emits. With binaryen's `-all`, wasm-opt would bring in features that wasm2js lacks. */
const FEATURES = [ 'bulk-memory', 'bulk-memory-opt', 'sign-ext', 'nontrapping-float-to-int', 'mutable-globals' ]
  .map(feature => `--enable-${feature}`);

/** See the profile "portable" in Cargo.toml. */
const KEEP_FUNCTIONS_SMALL = '--one-caller-inline-max-function-size=40';

/** @type {(tool: string, args: string[]) => unknown} */
const binaryen = (tool, args) => run(process.execPath, [ join(root, 'node_modules', 'binaryen', 'bin', tool), ...FEATURES, ...args ]);

export function buildWasm() {
  const module = readFileSync(buildLibrary('soundness-portable', 'release', wasmToolchain()));

  mkdirSync(join(root, 'dist'), { recursive: true });
  writeFileSync(join(root, WASM_PATH), `module.exports = "${module.toString('base64')}";\n`);
}

/** Turns the engine into plain JavaScript, which runs where a page's policy forbids WebAssembly. */
export async function buildPlain() {
  const module = buildLibrary('soundness-portable', 'portable', wasmToolchain());
  const folder = mkdtempSync(join(tmpdir(), 'soundness-'));
  const [ lowered, translated ] = [ join(folder, 'lowered.wasm'), join(folder, 'translated.js') ];

  try {
    binaryen('wasm-opt', [ module, '--llvm-nontrapping-fptoint-lowering', '--signext-lowering', '-o', lowered ]);
    binaryen('wasm2js', [ lowered, '-O2', KEEP_FUNCTIONS_SMALL, '--emscripten', '-o', translated ]);

    const { build } = await import('esbuild');

    await build({
      stdin: { contents: `${readFileSync(translated, 'utf8')}\nmodule.exports = () => instantiate({});` },
      outfile: join(root, PLAIN_PATH),
      format: 'cjs',
      minify: true,
      logLevel: 'error'
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
