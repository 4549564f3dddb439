'use strict';

const { checkAsync, fix, locate } = require('../index.js');
const { describeError } = require('./failures.js');
const { readInput, replaceFile } = require('./files.js');

/**
 * @typedef {import('../index.js').Report} Report
 *
 * @typedef {object} Checked
 * @property {string} file
 * @property {Report} report about the file as it now is: fixed after `--fix`, untouched after `--diff`
 * @property {import('../format/elements.js').Elements} elements
 * @property {import('../index.js').Fix[]} applied by `--fix`, or in the diff
 * @property {Buffer} xml the content that the report is about
 * @property {string} diff
 *
 * @typedef {Checked | { file: string, error: import('./failures.js').Failure }} Outcome
 */

/**
 * Checks one input, and fixes it if asked. It never rejects, so that one bad file does not stop the rest.
 *
 * @param {import('./inputs.js').Input} input
 * @param {import('./arguments.js').Call} call
 * @returns {Promise<Outcome>}
 */
async function examine({ name: file, path, error }, { options, mode }) {
  try {
    if (error) {
      throw error;
    }

    let xml = await readInput(path);
    let report = await checkAsync(xml, options);
    let diff = '';

    const fixed = mode !== 'check' && report.findings.some(({ fixes }) => fixes.length) ? fix(xml, options) : undefined;

    if (fixed?.applied.length && mode === 'diff') {
      diff = require('./diff.js').unifiedDiff(file, xml, fixed.xml);
    } else if (fixed?.applied.length) {
      if (path) {
        replaceFile(path, xml, fixed.xml);
      }

      ({ xml, report } = fixed);
    }

    const mentionsElements = [ report.findings, report.undecided, report.notices, report.boundsReached ].some(({ length }) => length);

    return { file, report, elements: mentionsElements ? locate(xml) : {}, applied: fixed?.applied ?? [], xml, diff };
  } catch (thrown) {
    return { file, error: describeError(thrown) };
  }
}

module.exports = { examine };
