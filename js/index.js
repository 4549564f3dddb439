'use strict';

const { callEngine, checkInBackground, engine } = require('./engine/call.js');
const { codedError, describeValue } = require('./errors.js');
const { formatReport } = require('./format/text.js');
const { formOf, inFormOf } = require('./input.js');
const { locateInTree } = require('./moddle/locate.js');
const { snapshot, treeChecker } = require('./moddle/tree-checker.js');
const { validateOptions } = require('./options.js');
const { configs } = require('./presets.js');
const { checkProject, checkProjectAsync } = require('./project/check-project.js');

/**
 * index.d.ts documents these functions.
 *
 * @typedef {import('./index.js').Options} Options
 * @typedef {import('./index.js').Report} Report
 * @typedef {import('./index.js').Xml} Xml
 */

/** @type {(input: unknown) => 'text' | 'bytes'} */
const xmlForm = input => formOf(input, [ 'text', 'bytes' ]);

/** @type {(input: unknown) => 'text' | 'bytes' | 'tree'} */
const anyForm = input => formOf(input, [ 'text', 'bytes', 'tree' ]);

/** @type {(input: any, options?: Options) => Report} */
function check(input, options) {
  const form = anyForm(input);
  const valid = validateOptions(options);

  return form === 'tree' ? treeChecker(valid)(input) : callEngine('check', form, input, valid).value;
}

/** @type {(input: any, options?: Options) => Promise<Report>} */
async function checkAsync(input, options) {
  const form = anyForm(input);
  const valid = validateOptions(options);

  return checkInBackground(form, form === 'tree' ? snapshot(input, valid) : input, valid);
}

/** @type {(input: any, options?: Options) => void} */
function assertSound(input, options) {
  const report = check(input, options);
  const strict = options?.strict ?? false;

  if (report.findings.length || report.undecided.length || strict && report.hazards.length + report.undecidedHazards.length) {
    const elements = anyForm(input) === 'tree' ? locateInTree(input) : locate(input);
    const hazardous = report.hazards.length ? 'has hazards' : 'could not be shown to be free of hazards';
    const verdict = report.findings.length ? 'is not sound' : report.undecided.length ? 'could not be shown to be sound' : hazardous;
    const error = new Error(`The diagram ${verdict}:\n\n${formatReport(report, { elements, levelOf: strict ? () => 'error' : undefined })}\n`);

    // Test runners print an error's enumerable properties, which would bury the message.
    throw Object.defineProperty(Object.assign(error, { code: 'NOT_SOUND' }), 'report', { value: report });
  }
}

/** @type {(xml: Xml, chosen: import('./index.js').Fix) => Xml} */
function applyFix(xml, chosen) {
  const form = xmlForm(xml);

  if (!Array.isArray(chosen?.edits)) {
    throw codedError('INVALID_FIX', `The fix must be one of a finding's "fixes", not ${describeValue(chosen)}`);
  }

  return inFormOf(xml, callEngine('applyFix', form, xml, chosen).xml);
}

/** @type {(xml: Xml, options?: Options) => { xml: Xml, applied: import('./index.js').Fix[], report: Report }} */
function fix(xml, options) {
  const { value, xml: fixed } = callEngine('fix', xmlForm(xml), xml, validateOptions(options));

  return { xml: inFormOf(xml, fixed), applied: value.applied, report: value.report };
}

/** @type {(xml: Xml) => Record<string, import('./index.js').Location>} */
function locate(xml) {
  return callEngine('locate', xmlForm(xml), xml).value;
}

module.exports = { applyFix, assertSound, check, checkAsync, checkProject, checkProjectAsync, configs, engine, fix, locate };
