'use strict';

const { levelOf } = require('../../editor/problems.js');
const { name: PACKAGE } = require('../../package-info.js');
const { RULES } = require('../../rule-names.js');
const { manualUrl } = require('../manual.js');
const { panels } = require('./panels.js');
const { CHECK_RULE } = require('./rows.js');

/** @import { Moddle } from '../../editor/host' */

/** @type {Promise<unknown> | undefined} */
let waiting;

/** Most checks end within moments, and waiting for them spares the panel a second lint. */
function waitForChecks() {
  return waiting ??= Promise.all(panels.all().map(panel => panel.ready())).finally(() => {
    waiting = undefined;
  });
}

/**
 * The rules check nothing themselves. They list what the editor's check has found.
 *
 * @param {string} name
 */
function ruleNamed(name) {
  return () => ({
    meta: { documentation: { url: manualUrl(name === CHECK_RULE ? 'editor' : `rules/${name}`) } },

    /** @type {(definitions: Moddle, reporter: { report(id: string, message: string, details: object): void }) => false} */
    check(definitions, reporter) {
      for (const { rule, id, message, ...details } of panels.rowsFor(definitions)) {
        if (rule === name) {
          reporter.report(id, message, details);
        }
      }

      return false;
    }
  });
}

const lintPlugin = {

  /** The Modeler reads this before each lint, and does not say for which tab. */
  get config() {
    const setup = panels.current?.setup ?? {};
    const levels = [ ...RULES.map(rule => [ rule, levelOf(rule, setup) ]), [ CHECK_RULE, 'warn' ] ];

    return { rules: Object.fromEntries(levels.map(([ rule, level ]) => [ `soundness/${rule}`, level ])) };
  },

  // The Modeler asks every plugin's resolver in turn, and moves on when one throws.
  resolver: {

    /**
     * @param {string} pkg
     * @param {string} name
     */
    resolveRule(pkg, name) {
      if (pkg !== PACKAGE || ![ ...RULES, CHECK_RULE ].includes(name)) {
        throw new Error(`${pkg}/${name} is not a rule of this plugin`);
      }

      return waitForChecks().then(() => ruleNamed(name));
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
