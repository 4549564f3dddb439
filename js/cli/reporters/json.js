'use strict';

const { placeOf } = require('../../format/elements.js');
const { printable } = require('../../format/printable.js');
const { ruleOf } = require('../../rule-names.js');
const { levelsOf } = require('../settings.js');

/**
 * An array with an entry for each file, written as the files are done.
 *
 * @type {import('../check-files.js').ReporterFactory}
 */
function jsonReporter({ mode, config }, settings, stdout) {
  const levelOf = config === undefined ? undefined : levelsOf(settings);
  let separator = '[';

  return {
    async add(outcome) {
      await stdout.write(`${separator}\n${toJson('error' in outcome ? outcome : entryOf(outcome, mode, levelOf)).replace(/^/gm, '  ')}`);
      separator = ',';
    },

    finish: () => stdout.write('\n]\n')
  };
}

/**
 * @param {import('../examine.js').Checked} outcome
 * @param {import('../arguments.js').Call['mode']} mode
 * @param {ReturnType<typeof levelsOf>} [levelOf]
 */
function entryOf({ file, report, elements, others, applied, diff }, mode, levelOf) {

  /** @type {(item: { id: string }, within?: typeof elements) => object} */
  const placed = (item, within = elements) => {
    const { line, column } = placeOf(within, item.id);

    return { ...item, line, column };
  };

  /** @param {{ id: string } & Parameters<typeof ruleOf>[0]} item */
  const rated = item => ({ ...placed(item), level: levelOf?.(ruleOf(item)) });

  return {
    file,
    ...report,
    findings: report.findings.map(rated),
    hazards: report.hazards.map(hazard =>
      ({ ...rated(hazard), elsewhere: hazard.elsewhere?.map(place => placed(place, others.get(place.file)?.elements ?? {})) })),
    undecided: report.undecided.map(rated),
    undecidedHazards: report.undecidedHazards.map(rated),
    notices: report.notices.map(notice => placed(notice)),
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
