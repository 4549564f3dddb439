'use strict';

const { snapshot } = require('../../moddle/tree-checker.js');
const { problemsOf } = require('../problems.js');
const { isSameModel } = require('./same-model.js');

/** @import { Moddle } from '../host' */
/** @import { Setup } from './checker' */
/** @import { Report } from '../../index' */

/** What one check is about: a tree as it is at this moment, and the setup. */
class Subject {

  /** @type {string | undefined} */
  #withLayout;

  /**
   * @param {Moddle} definitions
   * @param {Setup} setup
   */
  constructor(definitions, setup) {
    this.definitions = definitions;
    this.setup = setup;
    this.model = snapshot(definitions, { fixes: false });
  }

  /** Layout is most of a tree, so it is copied only on request. Ask before the tree changes. */
  withLayout() {
    return this.#withLayout ??= snapshot(this.definitions, { fixes: true });
  }

  /**
   * Whether the two get the same problems.
   *
   * @param {Subject} other
   */
  hasModelOf(other) {
    return this.setup === other.setup && isSameModel(this.model, other.model);
  }

  /**
   * Whether the two get the same report. Only the edits of fixes depend on the layout.
   *
   * @param {Subject} other
   * @param {Report | null} [report] of `other`, if it is known
   */
  hasReportOf(other, report) {
    const hasNoFixes = report !== undefined && problemsOf(report).every(({ fixes }) => !fixes.length);

    return this.hasModelOf(other) && (hasNoFixes || this.withLayout() === other.withLayout());
  }
}

module.exports = { Subject };
