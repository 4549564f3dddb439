import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { addonPath, buildAddon } from './addon.mjs';
import { installDependencies } from './dependencies.mjs';
import { PLAIN_PATH, WASM_PATH, buildPlain, buildWasm } from './portable.mjs';
import { RULE_TABLE_PATHS, writeRuleTable } from './rule-table.mjs';
import { root, run, stop } from './run.mjs';

/** @typedef {{ needs: string[], inputs: string[], outputs: string[], make(): unknown }} Step */

const ENGINE_SOURCES = [ 'Cargo.toml', 'Cargo.lock', 'native/engine/Cargo.toml', 'native/engine/src', 'scripts/build' ];

/** @type {Record<string, Step>} */
const STEPS = {
  dependencies: { needs: [], inputs: [ 'package-lock.json' ], outputs: [ 'node_modules/bpmnlint' ], make: installDependencies },
  addon: { needs: [], inputs: [ ...ENGINE_SOURCES, 'native/node' ], outputs: [ addonPath() ], make: buildAddon },
  rules: { needs: [ 'addon' ], inputs: ENGINE_SOURCES, outputs: RULE_TABLE_PATHS, make: writeRuleTable },
  wasm: { needs: [ 'dependencies' ], inputs: [ ...ENGINE_SOURCES, 'native/portable' ], outputs: [ WASM_PATH ], make: buildWasm },
  portable: {
    needs: [ 'wasm' ],
    inputs: [ ...ENGINE_SOURCES, 'native/portable' ],
    outputs: [ PLAIN_PATH ],
    make: buildPlain
  },
  bundle: {
    needs: [ 'rules', 'portable' ],
    inputs: [ 'docs', 'examples', 'js', 'rules', 'package-lock.json', 'scripts/bundle', 'scripts/bundle.mjs', PLAIN_PATH, WASM_PATH ],
    outputs: [ 'dist/camunda-modeler-plugin', 'dist/page/index.html', 'dist/worker-source.js' ],
    make: () => run(process.execPath, [ 'scripts/bundle.mjs' ])
  }
};

/**
 * @param {string} path
 * @returns {string[]} The file, or all files below the folder, from the project's root.
 */
export function filesAt(path) {
  return statSync(join(root, path)).isDirectory()
    ? readdirSync(join(root, path)).sort().flatMap(name => filesAt(join(path, name)))
    : [ path ];
}

/** @param {string[]} inputs */
function fingerprint(inputs) {
  const hash = createHash('sha256');

  for (const file of inputs.flatMap(filesAt)) {
    hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }

  return hash.digest('hex');
}

/**
 * Runs these steps and those that they need, except where the inputs are as they were last time.
 *
 * @param {string[]} names
 */
export async function build(names = Object.keys(STEPS)) {
  const stamps = join(root, 'dist', '.stamps');

  for (const name of names) {
    const { needs, inputs, outputs, make } = STEPS[name] ?? stop(`There is no step "${name}"; use ${Object.keys(STEPS).join(', ')}.`);

    await build(needs);

    const stamp = join(stamps, name);
    const current = fingerprint(inputs);
    const isBuilt = existsSync(stamp) && outputs.every(output => existsSync(join(root, output)));

    if (!isBuilt || readFileSync(stamp, 'utf8') !== current) {
      console.error(`Building: ${name}`);
      rmSync(stamp, { force: true });
      await make();
      mkdirSync(stamps, { recursive: true });
      writeFileSync(stamp, current);
    }
  }
}
