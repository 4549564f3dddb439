'use strict';

const { name, version } = require('./package-info.js');
const { sharedCheck } = require('./shared-check.js');

/**
 * @typedef {{ report(id: string, message: string, details: object): void }} Reporter
 * @typedef {{ meta: object, check(definitions: import('./index.js').ModdleDefinitions, reporter: Reporter): false }} Rule
 */

/**
 * The rule's page in the published package, as a CDN for npm serves it.
 *
 * @param {import('./index.js').RuleName} rule
 */
const documentationUrl = rule => `https://unpkg.com/${name}@${version}/docs/rules/${rule}.md`;

/**
 * @param {import('./index.js').RuleName} rule
 * @returns {(config?: import('./index.js').RuleOptions) => Rule} The factory that bpmnlint calls.
 */
function createRule(rule) {
  return config => ({
    meta: { documentation: { url: documentationUrl(rule) } },

    check(definitions, reporter) {
      let report;

      try {
        report = sharedCheck(definitions, config);
      } catch (error) {

        // bpmnlint counts a thrown error as a warning, which would let an unchecked diagram pass.
        const { code, message } = /** @type {import('./index.js').SoundnessError} */ (error);
        const { id = '' } = /** @type {{ id?: string }} */ (definitions);

        reporter.report(id, `Not checked: ${message}`, { kind: 'not-checked', code, related: [], fixes: [] });

        return false;
      }

      const { findings, hazards, undecided } = report;

      for (const { property, id, message, ...details } of findings) {
        if (property === rule) {
          reporter.report(id, message, details);
        }
      }

      for (const { rule: broken, id, message, ...details } of hazards) {
        if (broken === rule) {
          reporter.report(id, message, details);
        }
      }

      for (const { property, id, message } of config?.reportUnknown === false ? [] : undecided) {
        if (property === rule) {
          reporter.report(id, message, { kind: 'unknown', related: [], fixes: [] });
        }
      }

      // The whole diagram is checked at its root, so bpmnlint need not visit the rest.
      return false;
    }
  });
}

module.exports = { createRule, documentationUrl };
