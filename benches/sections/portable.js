'use strict';

const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');

const { duration, size, skipped, table, times } = require('../harness/table.js');
const { percentile, sum } = require('../harness/timing.js');

const ROOT = join(__dirname, '..', '..');
const SCRIPTS = { 'Portable engine': 'dist/portable.js', 'Camunda Modeler plugin': 'dist/camunda-modeler-plugin/client.js' };

/**
 * @param {'native' | 'portable'} engine
 * @param {import('../harness/corpus.js').CorpusFile[]} files
 * @returns {{ first: number, median: number }[]} ms for each file
 */
function timeOn(engine, files) {
  return JSON.parse(execFileSync(process.execPath, [ join(ROOT, 'benches/harness/time-files.js') ], {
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

  const [ native, script ] = [ timeOn('native', corpus), timeOn('portable', corpus) ];
  const [ nativeTotal, scriptTotal ] = [ native, script ].map(files => sum(files.map(({ median }) => median)));
  const firstTimes = script.map(({ first }, index) => corpus[index].real ? first : 0);
  const worst = firstTimes.indexOf(percentile(firstTimes, 100));
  const row = table('The portable engine, with fixes', [ '', 'Native', 'Portable', 'Ratio', 'Target' ]);

  row(`All ${corpus.length} files`, duration(nativeTotal), duration(scriptTotal), times(scriptTotal / nativeTotal), score.atMost(scriptTotal / nativeTotal, 10));
  row(`Slowest first check of a real file: \`${corpus[worst].name}\``, duration(native[worst].first), duration(firstTimes[worst]), '',
    score.atMost(firstTimes[worst], 500, duration));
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
