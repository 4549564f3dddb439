'use strict';

const { callEngine, checkInBackground } = require('../engine/call.js');
const { formOf } = require('../input.js');
const { globsOf } = require('../options.js');
const { inRuleOrder } = require('../project/link.js');
const { Project } = require('../project/project.js');
const { isAsked, isProperty, noticesOf, PROJECT_RULES, ruleOf, RULES } = require('../rule-names.js');
const { sharedCheck } = require('../shared-check.js');
const { optionGroups } = require('./groups.js');

/** @import { ModdleDefinitions, Report, RuleName, Xml } from '../index' */
/** @import { Group } from './groups' */
/** @import { Settings } from './read' */

/**
 * @typedef {object} Host where a diagram's project comes from
 * @property {(globs: string[] | undefined) => Project | undefined} projectFor takes a rule's option `project`
 * @property {string} [file] the diagram's name in the project
 * @property {boolean} [unchanged] the project has the diagram under that name as it is now
 */

/**
 * One report of the rules that are on, as bpmnlint would give it rule by rule.
 *
 * @param {Settings} settings
 * @param {Report[]} reports of the diagram alone, one for each of `optionGroups(settings)`
 * @param {import('../project/project.js').Content} content the diagram
 * @param {Host} [host]
 * @returns {Report}
 */
function combineReports(settings, reports, content, host) {
  const parts = optionGroups(settings).flatMap((group, index) => [ ...rulesByProject(group, settings, host) ].map(([ project, rules ]) => ({
    rules,
    asked: rules.filter(isProperty).filter(property => isAsked(property, group.options)),
    report: project?.complete(reports[index], group.options, { file: host?.file, content: host?.unchanged ? undefined : content }) ?? reports[index]
  })));

  /** @type {<Key extends 'findings' | 'hazards' | 'undecided' | 'undecidedHazards' | 'ignored' | 'baselined'>(key: Key) => Report[Key]} */
  const collect = key => /** @type {any} */ (parts.flatMap(({ rules, report }) => [ ...report[key] ].filter(item => rules.includes(ruleOf(item)))));
  const properties = parts.flatMap(({ asked, report }) => asked.map(property => /** @type {const} */ ([ property, report.properties[property] ])));
  const isShown = (/** @type {Parameters<typeof ruleOf>[0]} */ entry) => settings[ruleOf(entry)]?.options.reportUnknown !== false;
  const undecidedHazards = collect('undecidedHazards').filter(isShown);
  const notices = [ ...parts.flatMap(({ report }) => noticesOf(report)), ...undecidedHazards.map(({ id, message }) => ({ id, message })) ];
  const limits = parts.flatMap(({ rules, report }) =>
    report.limits.filter(limit => limit !== 'rules-off' && (limit !== 'no-project' || rules.some(rule => PROJECT_RULES.includes(rule)))));

  if (!RULES.every(rule => settings[rule] && isAsked(rule, settings[rule].options))) {
    limits.push('rules-off');
  }

  return {
    ...reports[0],
    sound: properties.every(([ , { status } ]) => status === 'holds'),
    properties: { ...reports[0].properties, ...Object.fromEntries(properties) },
    findings: collect('findings'),
    hazards: inRuleOrder(collect('hazards')),
    undecided: collect('undecided').filter(isShown),
    undecidedHazards,
    limits: [ ...new Set(limits) ],
    ignored: collect('ignored'),
    baselined: collect('baselined'),
    notices: [ ...new Map(notices.map(notice => [ `${notice.id} ${notice.message}`, notice ])).values() ],
    boundsReached: [ ...new Set(reports.flatMap(({ boundsReached }) => boundsReached)) ]
  };
}

/** @type {(group: Group, settings: Settings, host?: Host) => Map<Project | undefined, RuleName[]>} */
function rulesByProject({ rules }, settings, host) {

  /** @type {Map<Project | undefined, RuleName[]>} */
  const byProject = new Map([ [ undefined, [] ] ]);

  for (const rule of rules) {
    const project = PROJECT_RULES.includes(rule) ? host?.projectFor(globsOf(settings[rule]?.options)) : undefined;

    byProject.set(project, [ ...byProject.get(project) ?? [], rule ]);
  }

  return byProject;
}

/**
 * Checks a tree, whose analyses it shares with the bpmnlint rules, or the snapshot of one.
 *
 * @type {(tree: ModdleDefinitions | { snapshot: string }, settings: Settings, host?: Host) => Report}
 */
function checkWithSettings(tree, settings, host) {
  const reports = optionGroups(settings).map(({ options, off }) =>
    'snapshot' in tree ? callEngine('check', 'tree', tree.snapshot, { ...options, off }).value : sharedCheck(tree, options, off));

  return combineReports(settings, reports, tree, host);
}

/** @type {(xml: Xml, settings: Settings, host?: Host) => Promise<Report>} */
async function checkFileWithSettings(xml, settings, host) {
  const form = formOf(xml, [ 'text', 'bytes' ]);
  const checks = optionGroups(settings).map(({ options, off }) => checkInBackground(form, xml, { ...options, off }));

  return combineReports(settings, await Promise.all(checks), xml, host);
}

/**
 * The distinct values of the option `project` that have an effect.
 *
 * @type {(settings: Settings) => string[][]}
 */
function projectGlobs(settings) {
  const all = PROJECT_RULES.map(rule => globsOf(settings[rule]?.options)).filter(globs => globs !== undefined);

  return [ ...new Map(all.map(globs => [ JSON.stringify(globs), globs ])).values() ];
}

/**
 * The host for a page, from the `project` that the server sends.
 *
 * @param {{ file?: string, outlines: Record<string, ReturnType<Project['toJSON']>> }} sent
 * @returns {Host}
 */
function hostFrom({ file, outlines }) {
  const projects = new Map(Object.entries(outlines).map(([ key, files ]) => [ key, Project.fromJSON(files) ]));

  return { file, projectFor: globs => projects.get(JSON.stringify(globs)) };
}

module.exports = { checkFileWithSettings, checkWithSettings, combineReports, hostFrom, projectGlobs };
