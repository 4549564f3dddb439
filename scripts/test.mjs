// npm test: builds, then runs the Rust and JavaScript tests.
import { join } from 'node:path';

import { hostToolchain } from './build/cargo.mjs';
import { run } from './build/run.mjs';
import { build, filesAt } from './build/steps.mjs';

await build();

// The install tests need the network and a second build; `npm run test:install` runs them.
const tests = filesAt('test').filter(file => file.endsWith('.test.js') && !file.startsWith(join('test', 'install')));

run(hostToolchain().cargo, [ 'test', '--locked', '-p', 'soundness-engine' ], { stdio: 'inherit' });
run(process.execPath, [ '--test', '--test-reporter=spec', ...tests ], { stdio: 'inherit' });
