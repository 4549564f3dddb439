'use strict';

/** @import { Moddle } from '../../editor/host' */
/** @import { ProblemsPanel } from './problems-panel' */

/** @type {Set<ProblemsPanel>} */
const open = new Set();

/** The Problems panels of the open tabs. A lint rule gets only a tree, and finds its tab through this. */
const panels = {

  /**
   * Of the tab that was last shown, edited, saved or refreshed, which is the one that the Modeler lints next.
   *
   * @type {ProblemsPanel | undefined}
   */
  current: undefined,

  all: () => [ ...open ],

  /** @param {ProblemsPanel} panel */
  add(panel) {
    open.add(panel);
    this.current = panel;
  },

  /** @param {ProblemsPanel} panel */
  remove(panel) {
    open.delete(panel);

    if (this.current === panel) {
      this.current = undefined;
    }
  },

  /** @param {Moddle} definitions */
  rowsFor(definitions) {
    const owner = this.all().find(panel => panel.owns(definitions));

    return owner?.list() ?? this.current?.listSavedFile(definitions) ?? [];
  }
};

module.exports = { panels };
