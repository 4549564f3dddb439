'use strict';

// npm run bench -- [section...] [--corpus <folder>]...
// Prints the tables behind docs/performance.md, which describes the method.

const os = require('node:os');
const { parseArgs } = require('node:util');

const { engine } = require('../js/index.js');
const { readCorpus } = require('./harness/corpus.js');
const { Score } = require('./harness/table.js');

/**
 * @typedef {object} Context
 * @property {Score} score
 * @property {import('./harness/corpus.js').CorpusFile[]} corpus empty without `--corpus`
 *
 * @typedef {(context: Context) => Promise<void>} Section
 */

/** @type {Record<string, Section>} */
const SECTIONS = {
  ...require('./sections/peer.js'),
  ...require('./sections/scale.js'),
  ...require('./sections/everyday.js'),
  ...require('./sections/conditions.js'),
  ...require('./sections/projects.js'),
  ...require('./sections/engines.js'),
  ...require('./sections/tenfold.js'),
  ...require('./sections/portable.js'),
  ...require('./sections/editor.js'),
  ...require('./sections/slips.js')
};

async function main() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { corpus: { type: 'string', multiple: true } } });
  const names = positionals.length ? positionals : Object.keys(SECTIONS);
  const unknown = names.find(name => !Object.hasOwn(SECTIONS, name));

  if (unknown) {
    throw new Error(`There is no section "${unknown}". Choose from: ${Object.keys(SECTIONS).join(', ')}.`);
  }

  const context = { score: new Score(), corpus: values.corpus?.flatMap(folder => readCorpus(folder)) ?? [] };

  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, ${os.type()} ${os.arch()}, Node ${process.versions.node}, ${engine()} engine.`);

  for (const name of names) {
    try {
      await SECTIONS[name](context);
    } catch (error) {
      console.error(`\nSection ${name} failed: ${/** @type {Error} */ (error).message}`);
      process.exitCode = 1;
    }
  }

  console.log(`\n${context.score.met} targets met, ${context.score.missed} missed.`);
}

main().catch(error => {
  console.error(error.message);
  process.exitCode = 2;
});
