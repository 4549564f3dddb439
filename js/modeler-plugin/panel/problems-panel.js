'use strict';

const { Subject } = require('../../editor/check/subject.js');
const { problemsOf } = require('../../editor/problems.js');
const { panels } = require('./panels.js');
const { explainUndecided, rowsOf } = require('./rows.js');
const { SavedFile } = require('./saved-file.js');
const { createStandIn, needsStandIn } = require('./stand-in.js');

/** @import { Checker, Setup } from '../../editor/check/checker' */
/** @import { EventBus, Injector, Moddle } from '../../editor/host' */
/** @import { CheckedEvent } from '../../editor/index.mjs' */
/** @import { Summary } from '../../editor/summary/summary' */
/** @import { Row } from './rows' */
/** @typedef {{ file?: { path?: string, contents?: string } }} Tab */

/** How long the Modeler's own rules are held up for our check. */
const PATIENCE_MS = 250;

/** A Modeler that drops our rows is not asked for ever. */
const MAX_RETRIES = 3;

const PANEL_IS_EMPTY = 'The Problems panel does not list these, because the Modeler lints only a diagram that names its '
  + 'platform version. Choose one in the status bar.';

/** Keeps the Modeler's Problems panel in step with the check of one tab. */
class ProblemsPanel {
  static $inject = [ 'soundness', 'eventBus', 'injector', 'soundnessSummary' ];

  /** @type {Tab | undefined} */
  tab;
  /** @type {((contents?: Moddle) => unknown) | undefined} */
  #lint;
  /** @type {CheckedEvent} */
  #checked = { report: null };
  /** @type {string | undefined} */
  #trouble;
  /** @type {Moddle | undefined} */
  #standIn;
  /** @type {WeakMap<Moddle, Row[]>} */
  #rowsOfSavedTrees = new WeakMap();
  /** @type {WeakMap<Moddle, Moddle>} */
  #savedTreeOfStandIn = new WeakMap();
  #savedFile = new SavedFile(() => this.#relintFile());

  /** @type {{ rows: Row[], text: string }} */
  #current = { rows: [], text: '' };

  /** The text of the rows that the panel was last given. */
  #listed = '';
  #isUnlisted = false;
  #awaitsProject = false;
  #retries = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #checker;
  #injector;
  #summary;

  /**
   * @param {Checker} checker
   * @param {EventBus} eventBus
   * @param {Injector} injector
   * @param {Summary} summary
   */
  constructor(checker, eventBus, injector, summary) {
    this.#checker = checker;
    this.#injector = injector;
    this.#summary = summary;

    // The panel lists the findings already, so the summary starts as a small verdict.
    summary.toggle(false);
    panels.add(this);

    eventBus.on('diagram.destroy', () => panels.remove(this));
    eventBus.on([ 'attach', 'commandStack.changed' ], () => {
      panels.current = this;
    });
    eventBus.on('soundness.checked', (/** @type {CheckedEvent} */ { report, error, names }) => {
      this.#checked = { report, error, names };
      this.#update();
    });

    // The XML view takes the editor off the page, and with it what would carry out a fix. `detach` fires before that.
    eventBus.on([ 'attach', 'detach' ], () => queueMicrotask(() => this.#update()));
  }

  get setup() {
    return this.#checker.setup;
  }

  /**
   * @param {Tab} tab
   * @param {(contents?: Moddle) => unknown} lint has the Modeler lint the tab: this tree, or else its file
   */
  connect(tab, lint) {
    this.tab = tab;
    this.#lint = lint;
  }

  /**
   * @param {Setup} setup
   * @param {string} [trouble] why it is not the one that the user asked for
   */
  configure(setup, trouble) {
    if (trouble !== this.#trouble || JSON.stringify(setup) !== JSON.stringify(this.setup)) {
      this.#trouble = trouble;
      this.#checker.configure(setup);
    }

    if (this.#awaitsProject) {
      this.#awaitsProject = false;
      this.#checker.settled().then(() => this.#awaitsProject || this.#summary.setPending(undefined));
    }
  }

  /**
   * Until the next `configure`, a diagram that has no project yet is checked alone, and gets no verdict.
   *
   * @param {Setup['rules']} rules
   */
  awaitProject(rules) {
    if (!this.setup.project && !this.#trouble && !this.#awaitsProject) {
      this.configure({ rules });
      this.#awaitsProject = true;
      this.#summary.setPending('Reading the project…');
    }
  }

  /** Resolves when the check has ended or, if the panel can be refreshed later, has taken too long. */
  ready() {

    // The Modeler's own lint has emptied the panel, so the last rows are better than none.
    if (needsStandIn(this.#definitions())) {
      return undefined;
    }

    return Promise.race([ this.#checker.settled(), ...this.#lint ? [ new Promise(resolve => setTimeout(resolve, PATIENCE_MS)) ] : [] ]);
  }

  /** @param {Moddle} definitions */
  owns(definitions) {
    return definitions === this.#definitions() || definitions === this.#standIn;
  }

  /** The rows for a lint that is under way. */
  list() {
    this.#listed = this.#current.text;

    return this.#current.rows;
  }

  /**
   * On saving, the Modeler lints a tree that it has read from the file.
   *
   * @param {Moddle} definitions
   */
  listSavedFile(definitions) {
    const tree = this.#savedTreeOfStandIn.get(definitions) ?? definitions;
    const rows = this.#rowsOfSavedTrees.get(definitions) ?? this.#rowsOfSavedFile(new Subject(tree, this.setup));

    this.#rowsOfSavedTrees.set(definitions, rows);

    return rows;
  }

  /**
   * The Modeler's own lint of a diagram with no version empties the panel again.
   *
   * @param {{ rule?: string }[]} reports what the panel shows now
   */
  onShown(reports) {
    if (reports.some(({ rule }) => rule?.startsWith('soundness/'))) {
      this.#retries = 0;
    } else if (needsStandIn(this.#definitions()) && this.#current.rows.length && this.#retries++ < MAX_RETRIES) {
      this.#listed = '';

      // At once, as a timer would let the empty panel be painted.
      this.#refresh();
    }
  }

  /** In the XML view, `onShown` is not called. */
  onSaved() {
    if (!this.#isShown()) {
      this.#relintFile();
    }
  }

  #isShown() {
    return this.#injector.get('canvas').getContainer().isConnected;
  }

  /** @returns {Moddle | undefined} */
  #definitions() {
    return this.#injector.get('bpmnjs').getDefinitions();
  }

  /**
   * @param {CheckedEvent} checked
   * @param {boolean} canFix
   */
  #rowsOf(checked, canFix) {
    return rowsOf(checked, { id: this.#definitions()?.id ?? '', trouble: this.#trouble, canFix });
  }

  /** @param {Subject} saved */
  #rowsOfSavedFile(saved) {
    const definitions = this.#definitions();

    if (definitions && this.#checked.report && saved.hasModelOf(new Subject(definitions, this.setup))) {
      return this.list();
    }

    this.#listed = '';

    return this.#rowsOf(this.#savedFile.resultFor(saved) ?? { report: null }, false);
  }

  #update() {
    const rows = this.#rowsOf(this.#checked, this.#isShown());
    const unseen = problemsOf(this.#checked.report).map(problem => [ this.#checker.levelOf(problem), problem.fixes[0]?.title ]);

    this.#current = { rows, text: JSON.stringify([ unseen, rows.map(({ rule, id, message, name, action }) => [ rule, id, message, name, action?.label ]) ]) };
    this.#refreshSoon();
  }

  /** @param {Moddle} [contents] */
  async #relint(contents) {
    panels.current = this;
    await this.#lint?.(contents);
  }

  /** The first lint ends after the one that the Modeler starts on saving, which would take a stand-in's rows away. */
  async #relintFile() {
    const moddle = this.#injector.get('moddle');

    // The Modeler reports a file that it cannot read.
    const [ saved ] = await Promise.all([ moddle.fromXML(this.tab?.file?.contents), this.#relint() ]).catch(() => []);

    if (needsStandIn(saved?.rootElement)) {
      const standIn = createStandIn(moddle);

      this.#savedTreeOfStandIn.set(standIn, saved.rootElement);
      await this.#relint(standIn);
    }
  }

  /** In a task of its own, as a lint runs all the Modeler's rules. */
  #refreshSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh());
  }

  async #refresh() {
    const definitions = this.#definitions();

    if (!definitions || !this.#checked.report && !this.#checked.error) {
      return;
    }

    const isSkipped = needsStandIn(definitions);

    this.#showNotes();

    if (this.#listed !== this.#current.text) {
      await this.#relint(isSkipped ? this.#standIn ??= createStandIn(this.#injector.get('moddle')) : definitions);
    }

    const wasUnlisted = this.#isUnlisted;

    // `#listed` is set only if the Modeler ran our rules.
    this.#isUnlisted = isSkipped && !this.#listed && this.#current.rows.length > 0;
    this.#showNotes();

    if (this.#isUnlisted && !wasUnlisted) {
      this.#summary.toggle(true);
    }
  }

  #showNotes() {
    const notes = [ this.#isUnlisted && PANEL_IS_EMPTY, this.#trouble, explainUndecided(this.#checked.report?.undecided ?? []) ];

    this.#summary.setNotes(notes.flatMap(note => note || []), true);
  }
}

module.exports = { ProblemsPanel };
