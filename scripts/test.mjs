// npm test: builds, then runs the Rust and JavaScript tests.
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { hostToolchain } from './build/cargo.mjs';
import { run } from './build/run.mjs';
import { build, filesAt } from './build/steps.mjs';

/** @returns {Promise<string | undefined>} Why no browser starts, if none does. */
async function browserTrouble() {
  try {
    const browser = await createRequire(import.meta.url)('../test/browser/support/chromium.js').launchChromium();

    await browser.close();
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}

await build();

// A clone is tested as far as the machine allows, but CI must not pass without the browser tests.
const trouble = process.env.CI ? undefined : await browserTrouble();

// The install tests need the network and a second build; `npm run test:install` runs them.
const leftOut = [ 'install', ...trouble ? [ 'browser' ] : [] ].map(folder => join('test', folder));
const tests = filesAt('test').filter(file => file.endsWith('.test.js') && !leftOut.some(folder => file.startsWith(folder)));

run(hostToolchain().cargo, [ 'test', '--locked', '-p', 'soundness-engine' ], { stdio: 'inherit' });
run(process.execPath, [ '--test', '--test-reporter=spec', ...tests ], { stdio: 'inherit' });

if (trouble) {
  console.error(`\nThe browser tests were NOT run. ${trouble}`);
}
