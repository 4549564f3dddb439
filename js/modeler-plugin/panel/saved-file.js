'use strict';

const { inBackground } = require('../../editor/check/background.js');
const { WINDOW_MAX_STATES } = require('../../editor/check/budget.js');
const { JOBS } = require('../../editor/check/jobs.js');

/** @import { Subject } from '../../editor/check/subject' */
/** @import { CheckedEvent } from '../../editor/index.mjs' */

/** The check of a file that was edited in the XML view and saved, and so differs from what its editor holds. */
class SavedFile {

  /** @type {{ subject: Subject, checked?: CheckedEvent } | undefined} */
  #latest;
  #onChecked;

  /** @param {() => void} onChecked */
  constructor(onChecked) {
    this.#onChecked = onChecked;
  }

  /**
   * @param {Subject} subject
   * @returns {CheckedEvent | undefined} Nothing while the check runs.
   */
  resultFor(subject) {
    if (!this.#latest?.subject.hasModelOf(subject)) {
      this.#check(this.#latest = { subject });
    }

    return this.#latest?.checked;
  }

  /** @param {{ subject: Subject, checked?: CheckedEvent }} entry */
  async #check(entry) {
    const input = { snapshot: entry.subject.model, setup: entry.subject.setup };

    entry.checked = await inBackground('check', input, { inWindow: () => JOBS.check({ ...input, maxStates: WINDOW_MAX_STATES }) })
      .catch(error => ({ report: null, error }));

    if (entry === this.#latest) {
      this.#onChecked();
    }
  }
}

module.exports = { SavedFile };
