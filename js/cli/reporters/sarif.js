'use strict';

const { pathToFileURL } = require('node:url');

const { documentationUrl } = require('../../create-rule.js');
const { nameOf, narrate, placeOf } = require('../../format/elements.js');
const { configs } = require('../../index.js');
const { PROPERTIES } = require('../../rule-names.js');
const { version } = require('../../package-info.js');
const { relativePath, isOutsideWorkingDirectory } = require('../paths.js');
const { toJson } = require('./json.js');

/**
 * @typedef {import('../examine.js').Checked} Checked
 * @typedef {import('../../index.js').Property} Property
 */

/** @type {Record<Property, string>} */
const DESCRIPTIONS = {
  'safeness': 'No sequence flow ever holds two tokens of one instance, so no step runs twice by accident.',
  'option-to-complete': 'Whatever has happened, every running instance can still end.',
  'proper-completion': 'No end event is reached twice in one instance.',
  'no-dead-activities': 'Every activity runs in some execution.'
};

/**
 * One SARIF 2.1.0 run. Notices and unusable files are its notifications.
 *
 * @type {import('../check-files.js').ReporterFactory}
 */
function sarifReporter(_, stdout) {

  /** @type {object[][]} */
  const results = [];

  /** @type {object[][]} */
  const notifications = [];

  return {
    add(outcome) {
      if ('error' in outcome) {
        const { file, error } = outcome;

        notifications.push([ {
          level: 'error',
          descriptor: { id: error.code },
          message: text(error.message),
          locations: [ { physicalLocation: physicalLocation(file, error) } ]
        } ]);
      } else {
        results.push(resultsOf(outcome));
        notifications.push(notificationsOf(outcome));
      }
    },

    finish: tally => stdout.write(`${toJson({
      $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
      version: '2.1.0',
      runs: [ {
        tool: { driver: { name: 'bpmn-soundness', version, rules: PROPERTIES.map(describeRule) } },
        columnKind: 'utf16CodeUnits',
        invocations: [ { executionSuccessful: !tally.unusable, toolExecutionNotifications: notifications.flat() } ],
        results: results.flat()
      } ]
    })}\n`)
  };
}

/** @type {(property: Property) => string} */
const levelOf = property => configs.recommended.rules[property] === 'warn' ? 'warning' : 'error';

/** @param {Property} property */
function describeRule(property) {
  return {
    id: `soundness/${property}`,
    shortDescription: text(DESCRIPTIONS[property]),
    helpUri: documentationUrl(property),
    defaultConfiguration: { level: levelOf(property) }
  };
}

/** @param {Checked} outcome */
function resultsOf(outcome) {
  const { report: { findings, undecided }, elements } = outcome;

  /** @param {{ property: Property, id: string, message: string }} item */
  const result = ({ property, id, message }) => ({
    ruleId: `soundness/${property}`,
    ruleIndex: PROPERTIES.indexOf(property),
    message: text(message),
    locations: [ location(outcome, id) ]
  });

  return [
    ...findings.map(finding => {
      const steps = narrate(finding.trace ?? [], elements).map(step => ({ location: { ...location(outcome, step.id), message: text(step.text) } }));

      return {
        ...result(finding),
        level: levelOf(finding.property),
        relatedLocations: finding.related.map((id, index) => ({ id: index, ...location(outcome, id), message: text(nameOf(elements, id)) })),
        ...steps.length && { codeFlows: [ { threadFlows: [ { locations: steps } ] } ] },
        properties: { kind: finding.kind, fixes: finding.fixes.map(({ title }) => title) }
      };
    }),
    ...undecided.map(item => ({ ...result(item), level: 'warning', properties: { kind: 'unknown' } }))
  ];
}

/** @param {Checked} outcome */
function notificationsOf(outcome) {
  const { file, report, applied } = outcome;

  return [
    ...report.notices.map(({ id, message }) => ({ level: 'note', message: text(message), locations: [ location(outcome, id) ] })),
    ...applied.map(({ title }) => ({ level: 'note', message: text(`Fixed: ${title}`), locations: [ { physicalLocation: physicalLocation(file, {}) } ] }))
  ];
}

/** @type {(outcome: Checked, id: string) => object} */
function location({ file, elements }, id) {
  return { physicalLocation: physicalLocation(file, placeOf(elements, id)), logicalLocations: [ { name: id, kind: 'element' } ] };
}

/** @type {(file: string, place: { line?: number, column?: number }) => object} */
function physicalLocation(file, { line, column }) {
  const uri = isOutsideWorkingDirectory(file) ? pathToFileURL(file).href : relativePath(file).split('/').map(encodeURIComponent).join('/');

  return { artifactLocation: { uri }, ...line && { region: { startLine: line, startColumn: column } } };
}

/**
 * In a SARIF message, a single brace starts a placeholder.
 *
 * @param {string} message
 */
function text(message) {
  return { text: message.replace(/[{}]/g, '$&$&') };
}

module.exports = { sarifReporter };
