'use strict';

const { BASELINE_FILE } = require('../../config/shared-files.js');
const { counted } = require('../../format/printable.js');
const { textReporter } = require('./text.js');

/**
 * For `--update-baseline`. An input that fails would lose its entries, so then nothing is written.
 *
 * @type {import('../check-files.js').ReporterFactory}
 */
function baselineReporter(call, settings, stdout, stderr) {
  const text = textReporter(call, settings, stdout, stderr);

  return {
    add: outcome => 'error' in outcome ? text.add(outcome) : undefined,

    finish({ unusable, baseline }) {
      if (unusable) {
        return stderr.write(`${counted(unusable, 'input')} failed, so ${BASELINE_FILE} was not written.\n`);
      }

      const { entries, added, dropped } = baseline.write();

      return stdout.write(`Wrote ${counted(entries, 'entry', 'entries')} to ${BASELINE_FILE}: ${added} added, ${dropped} dropped.\n`);
    }
  };
}

module.exports = { baselineReporter };
