'use strict';

const { callEngine } = require('../engine/call.js');
const { Fields } = require('./fields.js');
const { flatten } = require('./flatten.js');

/**
 * @typedef {import('../index.js').Options} Options
 * @typedef {import('../index.js').Report} Report
 * @typedef {import('./fields.js').ModdleElement} ModdleElement
 */

/**
 * A function that checks moddle trees, and gives its last report again while their content is the same.
 * Layout is most of a tree and only fixes need it, so it is copied only while there is a finding or a hazard.
 *
 * @param {Options} options
 * @returns {(definitions: ModdleElement) => Report}
 */
function treeChecker(options) {

  // The caller may change the arrays in its options later.
  const settings = JSON.parse(JSON.stringify(options));
  const fields = new Fields();
  let withLayout = false;

  /** @type {Report | undefined} */
  let last;

  /** @returns {Report} */
  const run = () => callEngine('check', 'tree', String(fields), { ...settings, fixes: withLayout }).value;

  return definitions => {
    let report = last;

    // If anything below throws, the fields are no longer those of the last report.
    last = undefined;

    if (flatten(definitions, withLayout, fields) || !report) {
      report = run();
    }

    if (withLayout !== (settings.fixes !== false && report.findings.length + report.hazards.length > 0)) {
      withLayout = !withLayout;
      flatten(definitions, withLayout, fields);
      report = withLayout ? run() : report;
    }

    return last = report;
  };
}

/**
 * All that a check may need of a tree, for one that runs while the tree can change.
 *
 * @param {ModdleElement} definitions
 * @param {Options} options
 * @returns {string}
 */
function snapshot(definitions, options) {
  const fields = new Fields();

  flatten(definitions, options.fixes !== false, fields);

  return String(fields);
}

module.exports = { snapshot, treeChecker };
