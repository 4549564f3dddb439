'use strict';

// The two files that give options to every rule in every host.

const { validateRuleConfig } = require('../options.js');
const { readJson, requireObject, requireUtf8 } = require('./json-file.js');

/** @import { RuleOptions } from '../index' */

const SETTINGS_FILE = 'soundness.json';
const BASELINE_FILE = 'soundness-baseline.json';

/** @type {Record<string, string>} */
const MISPLACED = {
  strict: 'Levels belong in .bpmnlintrc: extend "plugin:soundness/strict", or give the command --strict',
  baseline: `The baseline has a file of its own, ${BASELINE_FILE}`
};

/**
 * @param {string | Uint8Array} content
 * @param {string} name
 * @returns {RuleOptions}
 */
function readSettings(content, name) {
  return readJson(content, name, value => {
    const options = Object.fromEntries(Object.entries(requireObject(value, 'it')).filter(([ key ]) => key !== '$schema'));
    const misplaced = Object.keys(MISPLACED).find(key => key in options);

    if (misplaced) {
      throw new Error(MISPLACED[misplaced]);
    }

    validateRuleConfig(options);
    requireUtf8(options);

    return options;
  });
}

/**
 * @param {string | Uint8Array} content
 * @param {string} name
 * @returns {RuleOptions}
 */
function readBaseline(content, name) {
  return readJson(content, name, baseline => {
    validateRuleConfig({ baseline: requireObject(baseline, 'it') });
    requireUtf8(baseline);

    return { baseline };
  });
}

module.exports = { BASELINE_FILE, readBaseline, readSettings, SETTINGS_FILE };
