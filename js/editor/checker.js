'use strict';

const { sharedCheck } = require('../shared-check.js');
const { EDITOR_MAX_STATES } = require('./budget.js');

/** @import { Options, Report } from '../index' */
/** @import { EventBus, Injector } from './host' */

/** Lets an edit be painted first, and a burst of edits share one check. */
const DELAY_MS = 60;

/** Checks the diagram after every change and fires `soundness.checked`. */
class Checker {
  static $inject = [ 'config.soundness', 'eventBus', 'injector' ];

  /** @type {Report | null} */
  #report = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #options;
  #eventBus;
  #injector;

  /**
   * @param {Options | undefined} options
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(options, eventBus, injector) {
    this.#options = { ...options, maxStates: options?.maxStates ?? EDITOR_MAX_STATES };
    this.#eventBus = eventBus;
    this.#injector = injector;

    eventBus.on([ 'import.render.complete', 'commandStack.changed' ], () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.check(), DELAY_MS);
    });
    eventBus.on([ 'diagram.clear', 'diagram.destroy' ], 2000, () => this.#publish(null));
  }

  /** The report on the diagram as it is now: a check that is due runs first. */
  getReport() {
    return this.#timer === undefined ? this.#report : this.check();
  }

  check() {
    const definitions = this.#injector.get('bpmnjs').getDefinitions();
    let report = null;
    let error;

    try {
      report = definitions ? sharedCheck(definitions, this.#options) : null;
    } catch (cause) {
      error = cause;
    }

    this.#publish(report, error);

    return report;
  }

  /**
   * @param {Report | null} report
   * @param {unknown} [error]
   */
  #publish(report, error) {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#report = report;
    this.#eventBus.fire('soundness.checked', { report, error });
  }
}

module.exports = { Checker };
