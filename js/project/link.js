'use strict';

const { callEngine } = require('../engine/call.js');
const { DESCRIPTIONS, HAZARD_RULES } = require('../rule-names.js');

/** @import { Hazard, Options, Report } from '../index' */
/** @typedef {Pick<Report, 'hazards' | 'undecidedHazards' | 'ignored' | 'baselined' | 'notices'>} Links what the project adds to one file's report */

/** @type {Links} */
const NO_LINKS = { hazards: [], undecidedHazards: [], ignored: [], baselined: [], notices: [] };

/**
 * Follows calls and errors between the files.
 *
 * @param {[ name: string, outline: string | undefined ][]} files with the engine's outline of each as JSON, unless it cannot be read
 * @param {Options} options
 * @returns {Map<string, Links>} For the files that get any.
 */
function link(files, options) {
  const entries = files.map(([ name, outline = 'null' ]) => `[${JSON.stringify(name.replace(/\p{Surrogate}/gu, '\ufffd'))},${outline}]`);

  /** @type {[ number, Links ][]} */
  const links = callEngine('link', 'text', `[${entries.join()}]`, options).value;

  return new Map(links.map(([ index, found ]) => [ files[index][0], found ]));
}

const PROJECT_KINDS = new Set(DESCRIPTIONS.flatMap(({ projectKinds }) => projectKinds));

/**
 * A file's report, with the project's answers in place of those that it gets alone.
 *
 * @param {Report} report
 * @param {Links} [links]
 * @returns {Report}
 */
function withLinks(report, { hazards, undecidedHazards, ignored, baselined, notices } = NO_LINKS) {
  const isKept = (/** @type {Report['ignored'][0]} */ { property, id }) => !DESCRIPTIONS.some(({ name, isOnlyAboutCalls }) => name === property && isOnlyAboutCalls) &&
    !ignored.some(other => other.property === property && other.id === id);

  return {
    ...report,
    hazards: inRuleOrder([ ...report.hazards.filter(({ kind }) => !PROJECT_KINDS.has(kind)), ...hazards ]),
    undecidedHazards: [ ...report.undecidedHazards, ...undecidedHazards ],
    limits: report.limits.filter(limit => limit !== 'no-project'),
    ignored: [ ...report.ignored.filter(isKept), ...ignored ],
    baselined: [ ...report.baselined.filter(({ kind }) => !PROJECT_KINDS.has(kind)), ...baselined ],
    notices: [ ...report.notices, ...notices ]
  };
}

/** @param {Hazard[]} hazards */
const inRuleOrder = hazards => hazards.sort((a, b) => HAZARD_RULES.indexOf(a.rule) - HAZARD_RULES.indexOf(b.rule));

module.exports = { inRuleOrder, link, withLinks };
