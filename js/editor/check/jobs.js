'use strict';

// The work that needs the engine. What goes in and comes out is plain data, so that it can cross to a worker.

const { checkWithSettings, hostFrom } = require('../../config/check.js');
const { withOptions } = require('../../config/read.js');
const { callEngine } = require('../../engine/call.js');
const { validateRuleConfig } = require('../../options.js');
const { Project } = require('../../project/project.js');
const { undecidedOf } = require('../../rule-names.js');
const { sharedCheck } = require('../../shared-check.js');
const { problemsOf } = require('../problems.js');

/** @import { Location, ModdleDefinitions, Options, Report } from '../../index' */
/** @import { Setup } from './checker' */
/** @typedef {{ report: Report, names: Record<string, string> }} Result `names` are the engine's words for the elements in the report */

/** @type {(content: ModdleDefinitions | { snapshot: string }, options: Options) => Report} */
function checkWithOptions(content, options) {
  return 'snapshot' in content ? callEngine('check', 'tree', content.snapshot, validateRuleConfig(options)).value : sharedCheck(content, options);
}

/**
 * @param {{ snapshot: string, setup: Setup, maxStates?: number, definitions?: any }} input
 *   `maxStates` is for a setup that names none. With `definitions`, the analysis is shared with bpmnlint's rules.
 * @returns {Result}
 */
function check({ snapshot, setup: { options, rules, project }, maxStates, definitions }) {
  const content = definitions ?? { snapshot };
  const report = rules
    ? checkWithSettings(content, withOptions(rules, {}, { maxStates }), project && hostFrom(project))
    : checkWithOptions(content, { ...options, maxStates: options?.maxStates ?? maxStates });

  const shown = problemsOf(report).flatMap(({ id, trace = [] }) => [ id, ...trace.map(step => step.id) ]);
  const ids = [ ...new Set([ ...shown, ...undecidedOf(report).map(({ id }) => id) ]) ];

  return { report, names: ids.length ? callEngine('names', 'tree', snapshot, ids).value : {} };
}

/**
 * @param {Record<string, string>} files
 * @returns {ReturnType<Project['toJSON']>} What a project keeps of each.
 */
function outline(files) {
  const project = new Project();

  Object.entries(files).forEach(([ name, xml ]) => project.set(name, xml));

  return project.toJSON();
}

/** @type {(bytes: Uint8Array) => Record<string, Location>} */
const locate = bytes => callEngine('locate', 'bytes', bytes).value;

exports.JOBS = { check, locate, outline };
