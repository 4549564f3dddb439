'use strict';

const { problemsOf } = require('../problems.js');
const { identityOf } = require('../ui/finding-view.js');
const { APPLY_FIX } = require('./action.js');
const { rehearse } = require('./carry-out.js');
const { invalidFix } = require('./model.js');

/** @import { Checker } from '../check/checker' */
/** @import { Problem } from '../problems' */
/** @import { CommandStack, EventBus, Injector } from '../host' */
/** @import { FixProvider, QuickFix } from '../index.mjs' */
/** @typedef {Partial<ReturnType<typeof rehearse>> & { fix: QuickFix, failure?: { error: unknown } }} Context */

const handler = {

  /**
   * Commands that run in here join this one, and are undone with it.
   *
   * @param {Context} context
   */
  preExecute(context) {
    try {
      context.fix.execute?.();
    } catch (error) {
      context.failure = { error };
    }
  },

  /** @param {Context} context */
  execute({ journal, changed = [] }) {
    journal?.redo();

    return changed;
  },

  /** @param {Context} context */
  revert({ journal, changed = [] }) {
    journal?.undo();

    return changed;
  }
};

/** Lists the fixes for a finding, and applies one as a single command. */
class QuickFixes {
  static $inject = [ 'soundness', 'commandStack', 'eventBus', 'injector' ];

  /** @type {FixProvider[]} */
  #providers = [];
  /** How often the diagram has changed. */
  #changes = 0;
  #checker;
  #commandStack;
  #injector;

  /**
   * @param {Checker} checker
   * @param {CommandStack} commandStack
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(checker, commandStack, eventBus, injector) {
    this.#checker = checker;
    this.#commandStack = commandStack;
    this.#injector = injector;

    commandStack.register(APPLY_FIX, handler);

    eventBus.on([ 'commandStack.changed', 'diagram.clear', 'diagram.destroy' ], () => {
      this.#changes++;
    });
    eventBus.on('editorActions.init', (/** @type {any} */ { editorActions }) => {
      editorActions.register(APPLY_FIX, (/** @type {{ fix: QuickFix, waitsForWorker?: boolean }} */ { fix, waitsForWorker }) =>
        waitsForWorker ? this.applyWhenChecked(fix) : this.applyIfOffered(fix));
    });
  }

  /** @param {FixProvider} provider */
  register(provider) {
    this.#providers.push(provider);

    if (this.#checker.getReport()) {
      this.#checker.check();
    }
  }

  /**
   * @param {Problem} finding
   * @returns {QuickFix[]} the engine's, best first, then the registered ones. Providers know only findings.
   */
  getFixes(finding) {
    return [
      ...finding.fixes,
      ...this.#providers.flatMap(provider => 'property' in finding && provider(finding) || []).map(fix => ({ id: finding.id, ...fix }))
    ];
  }

  /** @param {QuickFix} fix */
  apply(fix) {
    if (Array.isArray(fix?.edits) === (typeof fix?.execute === 'function')) {
      throw invalidFix('it needs either `edits` or `execute`');
    }

    if (this.#checker.isMisplaced(fix)) {
      this.applyIfOffered(fix);
    } else {
      this.#execute(fix);
    }
  }

  /** @param {QuickFix} fix */
  #execute(fix) {
    this.#injector.get('soundnessPlayback', false)?.stop();
    this.#injector.get('directEditing', false)?.cancel();

    /** @type {Context} */
    const context = { fix, ...fix.edits && rehearse(fix.edits, this.#injector) };

    this.#commandStack.execute(APPLY_FIX, context);

    if (context.failure) {
      this.#commandStack.undo();

      throw context.failure.error;
    }
  }

  /**
   * A button can outlive the report that it came from. This applies the fix as the diagram needs it now,
   * and does nothing if it is no longer on offer. What the window cannot tell is left to the worker.
   *
   * @param {QuickFix} shown
   * @returns {boolean} Whether it has been applied already.
   */
  applyIfOffered(shown) {
    this.#checker.getReport();

    if (this.#checker.isCurrent && this.#applyOneLike(shown)) {
      return true;
    }

    this.#applyAfterWorker(shown);

    return false;
  }

  /**
   * As `applyIfOffered`, but it never checks in the window.
   *
   * @param {QuickFix} shown
   */
  async applyWhenChecked(shown) {
    if (!(this.#checker.isCurrent && this.#applyOneLike(shown))) {
      await this.#applyAfterWorker(shown);
    }
  }

  /** @param {QuickFix} shown */
  async #applyAfterWorker(shown) {
    const changes = this.#changes;

    await this.#checker.getReportAsync();

    // The user has moved on if there was an edit meanwhile.
    if (changes === this.#changes) {
      this.#applyOneLike(shown);
    }
  }

  /** @param {QuickFix} shown */
  #applyOneLike(shown) {
    const alike = problemsOf(this.#checker.lastReport)
      .flatMap(problem => this.getFixes(problem))
      .filter(({ kind, id, title }) => kind === shown.kind && id === shown.id && title === shown.title)
      .filter(({ safety }) => safety !== 'unsafe' || shown.safety !== 'safe');
    const fix = alike.find(offered => identityOf(offered) === identityOf(shown)) ?? alike[0];

    if (fix) {
      this.#executeInView(fix);

      // The button is about to go, and undo is a key of the canvas.
      this.#injector.get('canvas').focus?.();
    }

    return Boolean(fix);
  }

  /**
   * Scrolls first to the fix's element, which the fix may remove, and then to the node that it adds.
   *
   * @param {QuickFix} fix
   */
  #executeInView(fix) {
    const elements = this.#injector.get('soundnessElements');
    const added = fix.edits?.find(edit => edit.op === 'addNode');

    this.#injector.get('soundnessPlayback', false)?.stop();
    elements.scrollTo(fix.id);
    this.#execute(fix);
    elements.scrollTo(added?.id ?? fix.id);
  }
}

module.exports = { QuickFixes };
