'use strict';

const { availableParallelism } = require('node:os');

const { withOptions } = require('../config/read.js');
const { oneLine } = require('../format/printable.js');
const { formatPosition } = require('../format/text.js');
const { engine } = require('../index.js');
const { ACCEPT_ALL } = require('../options.js');
const { UsageError } = require('./arguments.js');
const { examine } = require('./examine.js');
const { findInputs } = require('./inputs.js');
const { Progress } = require('./progress.js');
const { Projects } = require('./projects.js');
const { baselineReporter } = require('./reporters/baseline.js');
const { jsonReporter } = require('./reporters/json.js');
const { sarifReporter } = require('./reporters/sarif/index.js');
const { textReporter } = require('./reporters/text.js');
const { settingsOf } = require('./settings.js');
const { Tally } = require('./tally.js');

/**
 * @typedef {import('./output.js').Output} Output
 * @typedef {import('./examine.js').Outcome} Outcome
 * @typedef {{ add(outcome: Outcome): Promise<void> | void, finish(tally: Tally): Promise<void> }} Reporter
 * @typedef {(call: import('./arguments.js').Call, settings: import('../config/read.js').Settings, stdout: Output, stderr: Output) => Reporter} ReporterFactory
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

  const settings = settingsOf(call);
  const { inputs, folders } = findInputs(call.paths, call.stdinName);
  const projects = new Projects({ inputs, folders }, settings);

  await warnOfGaps(call, settings, inputs, projects, stderr);

  const isUpdate = call.baseline === 'update';
  const checking = isUpdate ? withOptions(settings, { baseline: ACCEPT_ALL }) : settings;

  /** @param {import('./inputs.js').Input} input */
  const start = input => examine(input, call.mode, checking, projects.hostOf(input));
  const filters = call.mode === 'fix' && call.paths.includes('-');
  const reporter = (isUpdate ? baselineReporter : REPORTERS[call.format])(call, settings, filters ? stderr : stdout, stderr);
  const tally = new Tally(settings);
  const progress = new Progress(stderr);
  const underWay = inputs.slice(0, FILES_UNDER_WAY).map(start);

  try {
    for (const [ index, { name, path } ] of inputs.entries()) {

      // Standard input may be someone typing.
      progress.show(path ? `Checking ${index + 1} of ${inputs.length}: ${name}` : '');

      const outcome = await /** @type {Promise<Outcome>} */ (underWay.shift());
      const next = inputs[index + FILES_UNDER_WAY];

      if (next) {
        underWay.push(start(next));
      }

      await progress.hide();

      if (filters && 'xml' in outcome) {
        await stdout.write(outcome.xml);
      }

      tally.add(outcome, projects.hostOf(inputs[index]));
      await reporter.add(outcome);
    }
  } finally {
    await progress.stop();
  }

  await reporter.finish(tally);

  return tally.exitStatus;
}

/**
 * Says what will go unchecked, where no input is to blame for it.
 *
 * @param {import('./arguments.js').Call} call
 * @param {import('../config/read.js').Settings} settings
 * @param {import('./inputs.js').Input[]} inputs
 * @param {Projects} projects
 * @param {Output} stderr
 */
async function warnOfGaps({ config }, settings, inputs, projects, stderr) {
  const names = new Set(inputs.map(({ name }) => name));

  if (!Object.keys(settings).length) {
    await stderr.write(`${formatPosition(config, {})}: warning: It turns on no soundness rule. Extend "plugin:soundness/recommended".\n`);
  }

  for (const [ file, error ] of projects.errors) {
    if (!names.has(file)) {
      await stderr.write(`${formatPosition(file, error)}: warning: Left out of the project: ${oneLine(error.message)} [${error.code}]\n`);
    }
  }
}

module.exports = { checkFiles };
