'use strict';

const { hasWindowEngine } = require('#editor-engine');
const { ruleOf } = require('../../rule-names.js');
const { levelOf, problemsOf } = require('../problems.js');
const { inBackground } = require('./background.js');
const { WINDOW_MAX_STATES } = require('./budget.js');
const { JOBS } = require('./jobs.js');
const { Subject } = require('./subject.js');

/** @import { Options, Report } from '../../index' */
/** @import { Settings } from '../../config/read' */
/** @import { hostFrom } from '../../config/check' */
/** @import { EventBus, Injector } from '../host' */
/** @import { WorkerConfig } from '../index.mjs' */

/**
 * @typedef {object} Setup
 * @property {Options} [options]
 * @property {Settings} [rules] from a `.bpmnlintrc`; each has its own options
 * @property {Parameters<typeof hostFrom>[0]} [project] the other files, for `rules`
 *
 * @typedef {object} Outcome
 * @property {Report | null} report
 * @property {Record<string, string>} [names]
 * @property {unknown} [error]
 * @property {Subject} [subject]
 * @property {boolean} [isFinal] a worker could tell no more
 * @property {boolean} [hasMoved] shapes may have moved since the report's fixes were worked out
 */

/** Lets an edit be painted first, and a burst of edits share one check. */
const DELAY_MS = 60;

/** @param {Subject} subject */
function checkInWindow(subject) {
  return JOBS.check({ snapshot: subject.withLayout(), setup: subject.setup, definitions: subject.definitions, maxStates: WINDOW_MAX_STATES });
}

/** Checks the diagram after every change, in a worker if it can, and fires `soundness.checked`. */
class Checker {
  static $inject = [ 'config.soundness', 'config.soundnessWorker', 'eventBus', 'injector' ];

  /** @type {Outcome} */
  #latest = { report: null };
  /** @type {{ subject: Subject, abort: AbortController, done: Promise<void> } | undefined} */
  #running;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {Setup} */
  #setup;
  #hasDiagram = false;

  /** How often the diagram or the setup has changed. */
  #changes = 0;

  /** There has been a change since the last event. */
  #isDue = false;
  #worker;
  #eventBus;
  #injector;

  /**
   * @param {Options | undefined} options
   * @param {WorkerConfig | undefined} worker
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(options, worker, eventBus, injector) {
    this.#setup = { options };
    this.#worker = worker;
    this.#eventBus = eventBus;
    this.#injector = injector;

    eventBus.on('import.render.complete', () => {
      this.#hasDiagram = true;
      this.#schedule();
    });
    eventBus.on('commandStack.changed', () => this.#schedule());
    eventBus.on([ 'diagram.clear', 'diagram.destroy' ], 2000, () => {
      this.#hasDiagram = false;
      this.#running?.abort.abort();
      this.#publish({ report: null });
    });
  }

  get setup() {
    return this.#setup;
  }

  /** The report of the last event, which costs nothing and may be about the diagram before an edit. */
  get lastReport() {
    return this.#latest.report;
  }

  /** @param {Setup} setup */
  configure(setup) {
    this.#setup = setup;
    this.#schedule();
  }

  /** @param {Parameters<typeof ruleOf>[0]} problem */
  levelOf(problem) {
    return levelOf(ruleOf(problem), this.#setup);
  }

  /** Whether the last report is about the diagram as it is now, down to where its fixes put shapes. */
  get isCurrent() {
    return !this.#isDue && !this.#latest.hasMoved;
  }

  /**
   * Whether this is a fix of the last report, and shapes have moved since it was worked out.
   *
   * @param {unknown} fix
   */
  isMisplaced(fix) {
    const { subject, report } = this.#latest;
    const now = problemsOf(report).some(({ fixes }) => fixes.some(offered => offered === fix)) && this.#subject();

    return Boolean(subject && now && now.hasModelOf(subject) && !now.hasReportOf(subject));
  }

  /** The report on the diagram as it is now: a check that is due runs first, in the window. */
  getReport() {
    return this.isCurrent ? this.#latest.report : this.check();
  }

  check() {
    const { subject, report } = this.#latest;

    // Code may have changed the tree with no command.
    this.#changes++;
    this.#isDue = true;

    if (subject && this.#subject()?.hasReportOf(subject, report)) {
      this.#publish({ ...this.#latest, hasMoved: false });
    } else if (hasWindowEngine()) {
      this.#publish(this.#outcomeInWindow());
    }

    // The worker follows with the full budget.
    queueMicrotask(() => this.#settle(true));

    return this.#latest.report;
  }

  /** As `getReport`, without blocking the window. */
  async getReportAsync() {
    await this.#settle(true);

    return this.#latest.report;
  }

  /** Resolves when the problems of the diagram as it is are known. Their fixes may be from before a move. */
  settled() {
    return this.#settle(false);
  }

  #schedule() {
    if (!this.#hasDiagram) {
      return;
    }

    clearTimeout(this.#timer);
    this.#changes++;
    this.#isDue = true;
    this.#timer = setTimeout(() => this.settled(), DELAY_MS);
  }

  /** Nothing if there is no diagram, or it cannot be copied. */
  #subject() {
    try {
      return this.#requireSubject();
    } catch {
      return undefined;
    }
  }

  #requireSubject() {
    const definitions = this.#injector.get('bpmnjs').getDefinitions();

    return definitions ? new Subject(definitions, this.#setup) : undefined;
  }

  /** @returns {Outcome} */
  #outcomeInWindow() {
    try {
      const subject = this.#requireSubject();

      return subject ? { subject, ...checkInWindow(subject) } : { report: null };
    } catch (error) {
      return { subject: this.#subject(), report: null, error, isFinal: true };
    }
  }

  /** @param {boolean} withLayout A move counts as a change. */
  async #settle(withLayout) {
    while (this.#hasDiagram && (this.#isDue || !this.#latest.isFinal || withLayout && this.#latest.hasMoved)) {
      const subject = this.#subject();
      const { subject: known, report, isFinal } = this.#latest;

      if (!subject) {
        return this.#isDue ? this.#publish(this.#outcomeInWindow()) : undefined;
      }

      if (known && isFinal && (withLayout ? subject.hasReportOf(known, report) : subject.hasModelOf(known))) {
        this.#latest = { ...this.#latest, hasMoved: !withLayout };

        return this.#isDue ? this.#publish(this.#latest) : undefined;
      }

      const running = this.#running?.abort.signal.aborted ? undefined : this.#running;
      const isUnderWay = running && (withLayout ? subject.hasReportOf(running.subject) : subject.hasModelOf(running.subject));

      await (isUnderWay ? running.done : this.#start(subject));
    }
  }

  /** @param {Subject} subject */
  #start(subject) {
    const [ abort, changes ] = [ new AbortController(), this.#changes ];

    // By the time that the worker is given up, the tree may have changed.
    const inWindow = () => this.#subject()?.hasReportOf(subject)
      ? checkInWindow(subject)
      : JOBS.check({ snapshot: subject.withLayout(), setup: subject.setup, maxStates: WINDOW_MAX_STATES });

    const done = inBackground('check', { snapshot: subject.withLayout(), setup: subject.setup }, { worker: this.#worker, signal: abort.signal, inWindow })
      .catch(error => ({ report: null, error }))
      .then(result => abort.signal.aborted ? undefined : this.#finish({ ...result, subject, isFinal: true, hasMoved: changes !== this.#changes }));

    this.#running?.abort.abort();
    this.#running = { subject, abort, done };

    if (this.#isDue) {
      this.#eventBus.fire('soundness.checking');
    }

    return done;
  }

  /** @param {Outcome & { subject: Subject }} outcome */
  #finish(outcome) {
    const latest = this.#latest;

    this.#running = undefined;

    // The result of an older edit is dropped.
    if (outcome.hasMoved && !this.#subject()?.hasModelOf(outcome.subject)) {
      return;
    }

    if (!this.#isDue && latest.report && JSON.stringify(latest.report) === JSON.stringify(outcome.report)) {
      this.#latest = { ...outcome, report: latest.report };
    } else {
      this.#publish(outcome);
    }
  }

  /** @param {Outcome} outcome */
  #publish(outcome) {
    const { report, error, names } = outcome;

    clearTimeout(this.#timer);
    this.#isDue = false;
    this.#latest = outcome;
    this.#eventBus.fire('soundness.checked', { report, error, names });
  }
}

module.exports = { Checker };
