'use strict';

const { EXIT } = require('./failures.js');

/** The counts behind the summary and the exit status. */
class Tally {
  checked = 0;
  unusable = 0;
  findings = 0;
  fixable = 0;
  unknown = 0;
  ignored = 0;
  fixes = 0;
  fixedFiles = 0;

  /** @param {import('./examine.js').Outcome} outcome */
  add(outcome) {
    if ('error' in outcome) {
      this.unusable++;

      return;
    }

    const { report: { findings, undecided, ignored }, applied } = outcome;

    this.checked++;
    this.findings += findings.length;
    this.fixable += findings.filter(({ fixes }) => fixes.length).length;
    this.unknown += undecided.length;
    this.ignored += ignored.length;
    this.fixes += applied.length;
    this.fixedFiles += applied.length ? 1 : 0;
  }

  get exitStatus() {
    return this.unusable ? EXIT.unusable : this.findings || this.unknown ? EXIT.findings : EXIT.sound;
  }
}

module.exports = { Tally };
