'use strict';

const { checkFileWithSettings } = require('../config/check.js');
const { optionGroups } = require('../config/groups.js');
const { describeError } = require('../errors.js');
const { fix, locate } = require('../index.js');
const { readProjectFile } = require('../project/on-disk.js');
const { isAsked, isProperty } = require('../rule-names.js');
const { readInput, replaceFile } = require('./files.js');

/** @import { Failure, Finding, Fix, Report } from '../index' */
/** @import { Host } from '../config/check' */
/** @import { Settings } from '../config/read' */
/** @import { Elements } from '../format/elements' */

/**
 * @typedef {object} Source a file that the report points into
 * @property {string} file
 * @property {Buffer} xml
 * @property {Elements} elements
 *
 * @typedef {object} Result
 * @property {Report} report about the file as it now is: fixed after `--fix`, untouched after `--diff`
 * @property {Map<string, Source>} others the files that hazards name
 * @property {Fix[]} applied by `--fix`, or in the diff
 * @property {Finding[]} unfixed the findings that those fixes leave
 * @property {string} diff
 *
 * @typedef {Source & Result} Checked
 * @typedef {Checked | { file: string, error: Failure }} Outcome
 */

/**
 * Checks one input, and fixes it if asked. It never rejects, so that one bad file does not stop the rest.
 *
 * @param {import('./inputs.js').Input} input
 * @param {import('./arguments.js').Call['mode']} mode
 * @param {Settings} settings
 * @param {Host} host
 * @returns {Promise<Outcome>}
 */
async function examine({ name: file, path, error }, mode, settings, host) {
  try {
    if (error) {
      throw error;
    }

    const original = await readInput(path);
    const before = await checkFileWithSettings(original, settings, host);
    const { xml: fixed, applied } = mode === 'check' ? { xml: original, applied: [] } : fixAll(original, before, settings);
    const after = applied.length ? await checkFileWithSettings(fixed, settings, { ...host, unchanged: false }) : before;
    const [ xml, report ] = mode === 'fix' ? [ fixed, after ] : [ original, before ];

    if (mode === 'fix' && path && applied.length) {
      replaceFile(path, original, fixed);
    }

    const mentionsElements = [ report.findings, report.hazards, report.undecided, report.notices, report.boundsReached ].some(({ length }) => length);

    return {
      file,
      xml,
      elements: mentionsElements ? locate(xml) : {},
      report,
      others: otherSources(report),
      applied,
      unfixed: after.findings,
      diff: mode === 'diff' && applied.length ? require('./diff.js').unifiedDiff(file, original, fixed) : ''
    };
  } catch (thrown) {
    return { file, error: describeError(thrown) };
  }
}

/**
 * Fixes the findings of each rule that is on, with that rule's options.
 *
 * @param {Buffer} xml
 * @param {Report} report
 * @param {Settings} settings
 */
function fixAll(xml, { findings }, settings) {

  /** @type {Fix[]} */
  const applied = [];

  for (const { options, rules } of optionGroups(settings)) {
    const properties = rules.filter(isProperty).filter(property => isAsked(property, options));

    if (findings.some(({ property, fixes }) => fixes.length && properties.includes(property))) {
      const result = fix(xml, { ...options, properties });

      xml = result.xml;
      applied.push(...result.applied);
    }
  }

  return { xml, applied };
}

/** @type {(report: Report) => Map<string, Source>} */
function otherSources({ hazards }) {
  const files = new Set(hazards.flatMap(({ elsewhere = [] }) => elsewhere.map(({ file }) => file)));

  return new Map([ ...files ].map(file => {
    try {
      const xml = readProjectFile({ path: file });

      return [ file, { file, xml, elements: locate(xml) } ];
    } catch {

      // It has changed since the project was read. Its name and the id still say where to look.
      return [ file, { file, xml: Buffer.alloc(0), elements: {} } ];
    }
  }));
}

module.exports = { examine };
