'use strict';

const { createHash } = require('node:crypto');

const { nameOf, narrate } = require('../../../format/elements.js');
const { version } = require('../../../package-info.js');
const { configs } = require('../../../presets.js');
const { DESCRIPTIONS, noticesOf, ruleOf, RULES } = require('../../../rule-names.js');
const { levelsOf } = require('../../settings.js');
const { toJson } = require('../json.js');
const { Locations } = require('./locations.js');
const { describeRule } = require('./rules.js');

/** @import { Finding, Hazard, RuleName } from '../../../index' */
/** @import { Checked } from '../../examine' */

const LEVELS = { error: 'error', warn: 'warning', info: 'note' };

/**
 * One SARIF 2.1.0 run. Notices and unusable files are its notifications.
 *
 * @type {import('../../check-files.js').ReporterFactory}
 */
function sarifReporter({ config, strict }, settings, stdout) {
  const locations = new Locations();

  /** @param {RuleName} rule */
  const recommendedLevel = rule => LEVELS[configs.recommended.rules[rule]];

  /** @type {(rule: RuleName) => string} */
  const levelOf = config === undefined && !strict ? recommendedLevel : rule => LEVELS[levelsOf(settings)(rule)];
  const rules = DESCRIPTIONS.map(rule => ({ ...describeRule(rule), defaultConfiguration: { level: LEVELS[rule.level] } }));

  /** @type {object[][]} */
  const results = [];

  /** @type {object[][]} */
  const notifications = [];

  return {
    add(outcome) {
      if ('error' in outcome) {
        const { file, error } = outcome;

        notifications.push([ { level: 'error', descriptor: { id: error.code }, message: text(error.message), locations: [ locations.ofFile(file, error) ] } ]);
      } else {
        results.push(resultsOf(outcome, locations, levelOf));
        notifications.push(notificationsOf(outcome, locations));
      }
    },

    finish: tally => stdout.write(`${toJson({
      $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
      version: '2.1.0',
      runs: [ {
        tool: { driver: { name: 'bpmn-soundness', version, rules } },
        columnKind: 'utf16CodeUnits',
        invocations: [ { executionSuccessful: !tally.unusable, toolExecutionNotifications: notifications.flat() } ],
        results: results.flat()
      } ]
    })}\n`)
  };
}

/**
 * @param {Checked} outcome
 * @param {Locations} locations
 * @param {(rule: RuleName) => string} levelOf
 */
function resultsOf(outcome, locations, levelOf) {
  const { findings, hazards, undecided, undecidedHazards } = outcome.report;
  const fingerprint = fingerprinter(locations.uriOf(outcome.file));

  /** @type {(rule: RuleName, kind: string, item: { id: string, message: string }) => object} */
  const result = (rule, kind, { id, message }) => ({
    ruleId: `soundness/${rule}`,
    ruleIndex: RULES.indexOf(rule),
    message: text(message),
    locations: [ locations.ofElement(outcome, id) ],
    partialFingerprints: { primaryLocationLineHash: fingerprint(rule, kind, id) }
  });

  return [
    ...[ ...findings, ...hazards ].map(item =>
      ({ ...result(ruleOf(item), item.kind, item), level: levelOf(ruleOf(item)), ...explain(item, outcome, locations) })),
    ...undecided.map(item => ({ ...result(item.property, 'unknown', item), level: 'warning', properties: { kind: 'unknown' } })),
    ...undecidedHazards.map(item => ({ ...result(item.rule, 'unknown', item), level: levelOf(item.rule), properties: { kind: 'unknown' } }))
  ];
}

/**
 * Goes by ids, so that an alert stays the same one when lines move or labels change.
 *
 * @param {string} uri
 */
function fingerprinter(uri) {

  /** @type {Map<string, number>} */
  const counts = new Map();

  return (/** @type {string[]} */ ...parts) => {
    const hash = createHash('sha256').update(JSON.stringify([ uri, ...parts ])).digest('hex').slice(0, 16);

    counts.set(hash, (counts.get(hash) ?? 0) + 1);

    return `${hash}:${counts.get(hash)}`;
  };
}

/**
 * @param {(Finding | Hazard) & Pick<Hazard, 'elsewhere' | 'values'>} item
 * @param {Checked} outcome
 * @param {Locations} locations
 */
function explain({ kind, related, elsewhere = [], trace = [], values, fixes }, outcome, locations) {
  const places = [ ...related.map(id => ({ source: outcome, id })), ...elsewhere.map(({ file, id }) => ({ source: outcome.others.get(file) ?? outcome, id })) ];
  const steps = narrate(trace, outcome.elements).map(step => ({ location: { ...locations.ofElement(outcome, step.id), message: text(step.text) } }));

  return {
    relatedLocations: places.map(({ source, id }, index) => ({ id: index, ...locations.ofElement(source, id), message: text(nameOf(source.elements, id)) })),
    ...steps.length && { codeFlows: [ { threadFlows: [ { locations: steps } ] } ] },
    properties: { kind, values, fixes: fixes.map(({ title, safety }) => safety === 'unsafe' ? `${title} (unsafe)` : title) }
  };
}

/**
 * @param {Checked} outcome
 * @param {Locations} locations
 */
function notificationsOf(outcome, locations) {
  const { file, report, applied } = outcome;

  return [
    ...noticesOf(report).map(({ id, message }) => ({ level: 'note', message: text(message), locations: [ locations.ofElement(outcome, id) ] })),
    ...applied.map(({ title }) => ({ level: 'note', message: text(`Fixed: ${title}`), locations: [ locations.ofFile(file) ] }))
  ];
}

/**
 * In a SARIF message, a single brace starts a placeholder, and `[text](target)` is a link.
 *
 * @param {string} message
 */
function text(message) {
  const withoutLinks = message.includes('](') ? message.replace(/[[\]\\]/g, '\\$&') : message;

  return { text: withoutLinks.replace(/[{}]/g, '$&$&') };
}

module.exports = { sarifReporter };
