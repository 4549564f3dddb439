'use strict';

const { isAsked, PROPERTIES, ruleOf, undecidedOf } = require('../rule-names.js');
const { BaselineUse } = require('./baseline.js');
const { EXIT } = require('./failures.js');
const { levelsOf } = require('./settings.js');

/** The counts behind the summary and the exit status. */
class Tally {
  checked = 0;
  unusable = 0;

  /** Findings and hazards at the level of errors. The others are warnings. */
  findings = 0;
  hazards = 0;
  warnings = 0;
  unknown = 0;
  unknownHazards = 0;
  ignored = 0;
  fixes = 0;
  fixedFiles = 0;

  /** Findings that are left: those that `--fix` can take on, and those that it needs `--unsafe-fixes` for. */
  fixable = 0;
  onlyUnsafelyFixable = 0;

  /** Every property was checked in every file, and nothing stands against it. */
  sound;

  /** @type {Set<import('../index.js').Limit>} */
  limits = new Set();

  #settings;
  #failed = false;

  /** @param {import('../config/read.js').Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.baseline = new BaselineUse(settings);
    this.sound = PROPERTIES.every(property => settings[property] && isAsked(property, settings[property].options));
  }

  /**
   * @param {import('./examine.js').Outcome} outcome
   * @param {import('../config/check.js').Host} host
   */
  add(outcome, host) {
    if ('error' in outcome) {
      this.unusable++;

      return;
    }

    const { report: { sound, findings, hazards, undecided, undecidedHazards, ignored, limits }, applied, unfixed } = outcome;
    const isError = (/** @type {import('../index.js').RuleName} */ rule) => levelsOf(this.#settings)(rule) === 'error';
    const failingFindings = findings.filter(({ property }) => isError(property)).length;
    const failingHazards = hazards.filter(({ rule }) => isError(rule)).length;
    const withFixes = unfixed.filter(({ fixes }) => fixes.length);
    const fixable = withFixes.filter(({ property, fixes }) =>
      this.#settings[property]?.options.unsafeFixes || fixes[0].safety !== 'unsafe').length;

    this.checked++;
    this.baseline.add(outcome, host);
    this.findings += failingFindings;
    this.hazards += failingHazards;
    this.warnings += findings.length + hazards.length - failingFindings - failingHazards;
    this.unknown += undecided.length;
    this.unknownHazards += undecidedHazards.length;
    this.ignored += ignored.length;
    this.fixes += applied.length;
    this.fixedFiles += applied.length ? 1 : 0;
    this.fixable += fixable;
    this.onlyUnsafelyFixable += withFixes.length - fixable;
    this.sound &&= sound;
    limits.forEach(limit => this.limits.add(limit));
    this.#failed ||= failingFindings + failingHazards > 0 || undecidedOf(outcome.report).some(entry => isError(ruleOf(entry)));
  }

  get exitStatus() {
    return this.unusable ? EXIT.unusable : this.#failed ? EXIT.findings : EXIT.sound;
  }
}

module.exports = { Tally };
