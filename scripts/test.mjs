// npm test: builds, then runs the Rust and JavaScript tests.
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { hostToolchain } from './build/cargo.mjs';
import { run } from './build/run.mjs';
import { build, filesAt } from './build/steps.mjs';
import { wasmTrouble } from './build/wasm-toolchain.mjs';

/** The tests of the page and the plugin, which are built from the portable engine. */
const OF_BUNDLES = [ 'browser', 'server.test.js', 'modeler-plugin-install.test.js', 'cli/subcommands.test.js' ];

/** @returns {Promise<string | undefined>} Why no browser starts, if none does. */
async function browserTrouble() {
  try {
    const browser = await createRequire(import.meta.url)('../test/browser/support/chromium.js').launchChromium();

    await browser.close();
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}

// A clone is tested as far as the machine allows, but CI must not pass with tests left out.
const noWasm = process.env.CI ? undefined : wasmTrouble();

await build(noWasm ? [ 'dependencies', 'rules' ] : undefined);

const noBrowser = process.env.CI || noWasm ? undefined : await browserTrouble();

// The install tests need the network and a second build; `npm run test:install` runs them.
const leftOut = [ 'install', ...noWasm ? OF_BUNDLES : [], ...noBrowser ? [ 'browser' ] : [] ].map(path => join('test', path));
const tests = filesAt('test').filter(file => file.endsWith('.test.js') && !leftOut.some(path => file.startsWith(path)));

run(hostToolchain().cargo, [ 'test', '--locked', '-p', 'soundness-engine' ], { stdio: 'inherit' });
run(process.execPath, [ '--test', '--test-reporter=spec', ...tests ], { stdio: 'inherit', env: { ...process.env, TEST_ADDON_ONLY: noWasm ? '1' : '' } });

if (noWasm) {
  console.error(`\nThe tests of the portable engine, the editor, the server and the Modeler plugin were NOT run. ${noWasm}`);
}

if (noBrowser) {
  console.error(`\nThe browser tests were NOT run. ${noBrowser}`);
}
