'use strict';

const { createRule } = require('../create-rule.js');
const { EDITOR_MAX_STATES } = require('../editor/budget.js');
const { allNodes, indexById, nameOf } = require('../editor/diagram/tree.js');
const { APPLY_FIX } = require('../editor/fixes/action.js');
const { configs } = require('../index.js');

/** @import { Fix, Property, RuleOptions } from '../index' */
/** @import { Rule } from '../create-rule' */

const PACKAGE = 'bpmnlint-plugin-soundness';

/**
 * A rule whose reports carry what the Problems panel shows: the element's name, and the best fix as a button.
 *
 * @param {Property} property
 * @returns {(config?: RuleOptions) => Rule}
 */
function ruleForProblemsPanel(property) {
  return config => {

    // The canvas checks with the same options, so the two share one analysis.
    const rule = createRule(property)({ maxStates: EDITOR_MAX_STATES, ...config });

    return {
      ...rule,
      check(definitions, reporter) {
        /** @type {ReturnType<typeof indexById> | undefined} */
        let nodes;

        return rule.check(definitions, {
          report(id, message, details) {
            const [ fix ] = /** @type {{ fixes: Fix[] }} */ (details).fixes;
            const name = nameOf((nodes ??= indexById(allNodes(definitions))).get(id));

            reporter.report(id, message, {
              ...details,
              ...name && { name },
              ...fix && { action: { label: fix.title, handler: APPLY_FIX, options: { fix } } }
            });
          }
        });
      }
    };
  };
}

const { rules } = configs.recommended;

/** The Modeler asks every plugin's resolver in turn, and moves on when one throws. */
const lintPlugin = {
  config: {
    rules: Object.fromEntries(Object.entries(rules).map(([ property, level ]) => [ `soundness/${property}`, level ]))
  },
  resolver: {

    /**
     * @param {string} pkg
     * @param {Property} name
     */
    resolveRule(pkg, name) {
      if (pkg !== PACKAGE || !Object.hasOwn(rules, name)) {
        throw new Error(`${pkg}/${name} is not a rule of this plugin`);
      }

      return ruleForProblemsPanel(name);
    },

    /**
     * @param {string} pkg
     * @param {string} name
     */
    resolveConfig(pkg, name) {
      throw new Error(`${pkg}/${name} is not a config of this plugin`);
    }
  }
};

module.exports = { lintPlugin };
