'use strict';

const { placeOf } = require('../../format/elements.js');
const { printable } = require('../../format/printable.js');

/**
 * An array with an entry for each file, written as the files are done.
 *
 * @type {import('../check-files.js').ReporterFactory}
 */
function jsonReporter({ mode }, stdout) {
  let separator = '[';

  return {
    async add(outcome) {
      await stdout.write(`${separator}\n${toJson('error' in outcome ? outcome : entryOf(outcome, mode)).replace(/^/gm, '  ')}`);
      separator = ',';
    },

    finish: () => stdout.write('\n]\n')
  };
}

/**
 * @param {import('../examine.js').Checked} outcome
 * @param {import('../arguments.js').Call['mode']} mode
 */
function entryOf({ file, report, elements, applied, diff }, mode) {

  /** @param {{ id: string }} item */
  const placed = item => {
    const { line, column } = placeOf(elements, item.id);

    return { ...item, line, column };
  };

  return {
    file,
    ...report,
    findings: report.findings.map(placed),
    undecided: report.undecided.map(placed),
    notices: report.notices.map(placed),
    ...mode !== 'check' && { applied },
    ...mode === 'diff' && { diff }
  };
}

/**
 * JSON that is safe to print: `JSON.stringify` lets some control characters through.
 *
 * @param {unknown} value
 * @returns {string}
 */
function toJson(value) {
  return printable(JSON.stringify(value, null, 2), '\n');
}

module.exports = { jsonReporter, toJson };
