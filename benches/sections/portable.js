'use strict';

const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');

const { duration, size, skipped, table, times } = require('../harness/table.js');
const { percentile, sum } = require('../harness/timing.js');

const ROOT = join(__dirname, '..', '..');
const PLUGIN = 'dist/camunda-modeler-plugin';
const SCRIPTS = {
  'Camunda Modeler plugin': `${PLUGIN}/client.js`,
  'WebAssembly engine': `${PLUGIN}/engine-wasm.js`,
  'Plain JavaScript engine': `${PLUGIN}/engine-plain.js`
};

const ROUNDS = 5;

/** Leaves the portable engine only its last resort. */
const WITHOUT_WASM = [ '--import', 'data:text/javascript,delete globalThis.WebAssembly' ];

/**
 * @param {'native' | 'portable'} engine
 * @param {import('../harness/corpus.js').CorpusFile[]} files
 * @param {string[]} [flags] for Node
 * @returns {{ first: number, median: number }[]} ms for each file
 */
function timeOn(engine, files, flags = []) {
  return JSON.parse(execFileSync(process.execPath, [ ...flags, join(ROOT, 'benches/harness/time-files.js') ], {
    env: { ...process.env, BPMN_SOUNDNESS_ENGINE: engine },
    input: JSON.stringify(files.map(({ path }) => path)),
    encoding: 'utf8'
  }));
}

/** @type {import('../run.js').Section} */
async function portable({ score, corpus }) {
  if (!corpus.length) {
    return skipped('the portable engine');
  }

  // Each engine needs a process of its own, so they take turns as a whole.
  const rounds = Array.from({ length: ROUNDS }, () => [ timeOn('native', corpus), timeOn('portable', corpus), timeOn('portable', corpus, WITHOUT_WASM) ]);
  const [ native, wasm ] = rounds[0];
  const [ nativeTotal, wasmTotal, plainTotal ] = rounds[0].map((_, engine) => percentile(rounds.map(round => sum(round[engine].map(({ median }) => median))), 50));
  const firstTimes = wasm.map(({ first }, index) => corpus[index].real ? first : 0);
  const worst = firstTimes.indexOf(percentile(firstTimes, 100));
  const row = table('The portable engine, with fixes', [ '', 'Addon', 'Portable', 'Ratio', 'Target' ]);

  row(`WebAssembly, all ${corpus.length} files`, duration(nativeTotal), duration(wasmTotal), times(wasmTotal / nativeTotal), score.atMost(wasmTotal / nativeTotal, 2));
  row(`WebAssembly, slowest first check of a real file: \`${corpus[worst].name}\``, duration(native[worst].first), duration(firstTimes[worst]), '',
    score.atMost(firstTimes[worst], 500, duration));
  row('Plain JavaScript, all files', duration(nativeTotal), duration(plainTotal), times(plainTotal / nativeTotal), score.atMost(plainTotal / nativeTotal, 10));
}

/** @type {import('../run.js').Section} */
async function scripts() {
  const row = table('Script sizes', [ 'Script', 'Size', 'With gzip' ]);

  for (const [ name, path ] of Object.entries(SCRIPTS)) {
    const bytes = readFileSync(join(ROOT, path));

    row(name, size(bytes.length), size(gzipSync(bytes).length));
  }
}

module.exports = { portable, scripts };
