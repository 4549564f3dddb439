'use strict';

const { availableParallelism } = require('node:os');

const { engine } = require('../index.js');
const { UsageError } = require('./arguments.js');
const { examine } = require('./examine.js');
const { findInputs } = require('./inputs.js');
const { Progress } = require('./progress.js');
const { jsonReporter } = require('./reporters/json.js');
const { sarifReporter } = require('./reporters/sarif.js');
const { textReporter } = require('./reporters/text.js');
const { Tally } = require('./tally.js');

/**
 * @typedef {import('./output.js').Output} Output
 * @typedef {import('./examine.js').Outcome} Outcome
 * @typedef {{ add(outcome: Outcome): Promise<void> | void, finish(tally: Tally): Promise<void> }} Reporter
 * @typedef {(call: import('./arguments.js').Call, stdout: Output, stderr: Output) => Reporter} ReporterFactory
 */

const REPORTERS = { text: textReporter, json: jsonReporter, sarif: sarifReporter };

// Enough to keep the threads busy behind a slow file, and few enough to hold in memory.
const FILES_UNDER_WAY = 4 * availableParallelism();

/**
 * Checks the files side by side and reports them in order.
 *
 * @param {import('./arguments.js').Call} call
 * @param {Output} stdout
 * @param {Output} stderr
 * @returns {Promise<number>} the exit status
 */
async function checkFiles(call, stdout, stderr) {
  if (!call.paths.length) {
    throw new UsageError('Name a file, folder or glob to check, or - for standard input');
  }

  // A missing engine fails here, once, and not for every file.
  engine();

  const inputs = findInputs(call.paths, call.stdinName);
  const filters = call.mode === 'fix' && call.paths.includes('-');
  const reporter = REPORTERS[call.format](call, filters ? stderr : stdout, stderr);
  const tally = new Tally();
  const progress = new Progress(stderr);
  const underWay = inputs.slice(0, FILES_UNDER_WAY).map(input => examine(input, call));

  try {
    for (const [ index, { name, path } ] of inputs.entries()) {

      // Standard input may be someone typing.
      progress.show(path ? `Checking ${index + 1} of ${inputs.length}: ${name}` : '');

      const outcome = await /** @type {Promise<Outcome>} */ (underWay.shift());
      const next = inputs[index + FILES_UNDER_WAY];

      if (next) {
        underWay.push(examine(next, call));
      }

      await progress.hide();

      if (filters && 'xml' in outcome) {
        await stdout.write(outcome.xml);
      }

      tally.add(outcome);
      await reporter.add(outcome);
    }
  } finally {
    await progress.stop();
  }

  await reporter.finish(tally);

  return tally.exitStatus;
}

module.exports = { checkFiles };
