'use strict';

const { documentationUrl } = require('#documentation');
const { projectOnDisk } = require('#project-on-disk');
const { announce, checkAlone, checkInLint } = require('./lint-run.js');
const { globsOf } = require('./options.js');
const { PROJECT_RULES, ruleOf, undecidedOf } = require('./rule-names.js');

/** @import { ModdleDefinitions, Report, RuleName, RuleOptions, SoundnessError } from './index' */

/**
 * @typedef {{ report(id: string, message: string, details: object): void }} Reporter
 * @typedef {{ meta: object, then?: undefined, check(definitions: ModdleDefinitions, reporter: Reporter): false }} Rule
 */

/**
 * @param {RuleName} rule
 * @returns {(config?: RuleOptions) => Rule} The factory that bpmnlint calls.
 */
function createRule(rule) {
  const url = documentationUrl(rule);

  return config => ruleFor({ rule, options: config }, url);
}

/** @type {(member: import('./lint-run.js').Member, url?: string) => Rule} */
function ruleFor(member, url) {
  const { rule } = member;

  return {

    // bpmn-js-bpmnlint needs `documentation`, even where there is no page to link to.
    meta: { documentation: url ? { url } : {} },

    get then() {
      announce(member);

      return undefined;
    },

    check(definitions, reporter) {
      let report, options;

      try {

        // bpmnlint's own reporter knows the root. Any other caller may edit the tree between two rules.
        ({ report, options } = ('moddleRoot' in reporter ? checkInLint : checkAlone)(member, definitions));

        const project = PROJECT_RULES.includes(rule) ? projectOnDisk(globsOf(options)) : undefined;

        report = project?.complete(report, options, { content: definitions }) ?? report;
      } catch (error) {

        // bpmnlint counts a thrown error as a warning, which would let an unchecked diagram pass.
        const { code, message } = /** @type {SoundnessError} */ (error);
        const { id = '' } = /** @type {{ id?: string }} */ (definitions);

        reporter.report(id, `Not checked: ${message}`, { kind: 'not-checked', code, related: [], fixes: [] });

        return false;
      }

      for (const { id, message, ...details } of itemsOf(rule, report, options)) {
        reporter.report(id, message, details);
      }

      // The whole diagram is checked at its root, so bpmnlint need not visit the rest.
      return false;
    }
  };
}

/** @type {(rule: RuleName, report: Report, config?: RuleOptions) => { id: string, message: string }[]} */
function itemsOf(rule, report, config) {
  const { findings, hazards } = report;
  const open = config?.reportUnknown === false ? [] : undecidedOf(report).filter(entry => ruleOf(entry) === rule);

  return [
    ...hazards.flatMap(({ rule: broken, ...hazard }) => broken === rule ? hazard : []),
    ...findings.flatMap(({ property, ...finding }) => property === rule ? finding : []),
    ...open.map(({ id, message }) => ({ id, message, kind: 'unknown', related: [], fixes: [] }))
  ];
}

module.exports = { createRule };
