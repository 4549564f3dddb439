'use strict';

const { describeLimits } = require('../../format/limits.js');
const { isAsked, noticesOf } = require('../../rule-names.js');
const { problemsOf, levelOf, WORST_FIRST } = require('../problems.js');
const { button, card, counted, html, icon } = require('../ui/dom.js');
const { identityOf, levelMark, problemView } = require('../ui/finding-view.js');
const { moveToFreeCorner } = require('./corner.js');
const { verdictOf } = require('./verdict.js');

/** @import { Property, Report } from '../../index' */
/** @import { Checker } from '../check/checker' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Canvas, EventBus, Injector } from '../host' */
/** @import { CheckedEvent, SummaryConfig } from '../index.mjs' */
/** @import { Problem } from '../problems' */

/** @type {[Property, string][]} */
const PROPERTIES = [
  [ 'option-to-complete', 'Can always finish' ],
  [ 'safeness', 'No path runs twice at once' ],
  [ 'proper-completion', 'Each end is reached once' ],
  [ 'no-dead-activities', 'Every activity can run' ]
];

const STATUSES = /** @type {const} */ ({
  holds: { symbol: 'tick', word: 'Yes' },
  violated: { symbol: 'cross', word: 'No' },
  unknown: { symbol: 'question', word: 'Unknown' },
  skipped: { symbol: 'dash', word: 'Not checked' }
});

const MAX_LISTED = 50;

/** @param {keyof typeof STATUSES} status */
function statusMark(status) {
  return html('span', { 'class': 'soundness-status', 'data-status': status }, icon(STATUSES[status].symbol));
}

/** @param {string} text */
function note(text) {
  return html('p', { class: 'soundness-note' }, text);
}

/** The panel with the findings, the hazards and the four properties. */
class Summary {
  static $inject = [ 'config.soundnessSummary', 'canvas', 'soundness', 'soundnessElements', 'eventBus', 'injector' ];

  #verdict = html('span', { class: 'soundness-verdict', role: 'status' });
  #limits = html('small', { class: 'soundness-limits' });
  #body = html('div', { class: 'soundness-summary-body' });
  #header = button({ class: 'soundness-summary-header' }, () => this.toggle(), this.#verdict, this.#limits, icon('chevron'));
  #panel = card('soundness-summary', { 'aria-label': 'Soundness', 'hidden': '' }, this.#header, this.#body);
  #hostNotes = html('div', {});
  #undecidedNotes = html('div', {});
  /** @type {CheckedEvent} */
  #checked = { report: null };
  /** @type {string | undefined} */
  #pending;
  #checker;
  #elements;
  #injector;

  /**
   * @param {SummaryConfig | undefined} config
   * @param {Canvas} canvas
   * @param {Checker} checker
   * @param {Elements} elements
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(config, canvas, checker, elements, eventBus, injector) {
    const { parent = canvas.getContainer(), open = true } = config ?? {};
    const container = typeof parent === 'string' ? document.querySelector(parent) : parent;

    if (!container) {
      throw new Error(`soundnessSummary.parent: nothing matches "${parent}"`);
    }

    this.#checker = checker;
    this.#elements = elements;
    this.#injector = injector;
    this.toggle(open);
    container.append(this.#panel);

    eventBus.on('soundness.checking', () => this.#panel.setAttribute('aria-busy', 'true'));
    eventBus.on('soundness.checked', (/** @type {CheckedEvent} */ { report, error }) => {
      this.#checked = { report, error };
      this.#render();
    });
    eventBus.on('diagram.destroy', () => this.#panel.remove());

    if (container === canvas.getContainer()) {
      this.#panel.dataset.corner = 'bottom';

      // After the next paint, when measuring forces no layout.
      eventBus.on([ 'soundness.checked', 'canvas.viewbox.changed', 'canvas.resized' ], () => {
        requestAnimationFrame(() => setTimeout(() => this.#panel.isConnected && moveToFreeCorner(this.#panel, injector)));
      });
    }
  }

  toggle(open = this.#body.hidden) {
    this.#body.hidden = !open;
    this.#header.setAttribute('aria-expanded', String(open));
  }

  /**
   * What the application around the editor has to say, at the top.
   *
   * @param {string[]} notes
   * @param {boolean} explainsUndecided They stand in for the engine's advice on what was not decided.
   */
  setNotes(notes, explainsUndecided) {
    this.#hostNotes.replaceChildren(...notes.map(note));
    this.#undecidedNotes.hidden = explainsUndecided;
  }

  /** @param {string | undefined} text What the application is waiting for. It stands in for the verdict. */
  setPending(text) {
    this.#pending = text;
    this.#render();
  }

  #render() {
    const { report, error } = this.#checked;
    const { status, level, text } = report && !this.#pending
      ? verdictOf(report, problem => this.#checker.levelOf(problem), PROPERTIES.map(([ property ]) => this.#isOn(property)))
      : /** @type {ReturnType<typeof verdictOf>} */ ({ status: 'unknown', text: this.#pending ?? 'Cannot be checked' });

    this.#panel.hidden = !report && !error && !this.#pending;
    this.#panel.dataset.status = status;
    this.#panel.removeAttribute('aria-busy');
    this.#limits.textContent = report && !report.findings.length && !this.#pending ? describeLimits(report.limits) : '';

    // Screen readers announce every change to the verdict, so it changes only when it must.
    if (this.#verdict.textContent !== text) {
      this.#verdict.replaceChildren(level && level !== 'error' ? levelMark(level) : statusMark(status), text);
    }

    this.#body.replaceChildren(this.#hostNotes, ...report ? this.#details(report) : [ note(error?.message ?? '') ]);
  }

  /** @param {Report} report */
  #details(report) {
    const { undecided, undecidedHazards, ignored, baselined } = report;
    const problems = WORST_FIRST.flatMap(level => problemsOf(report).filter(problem => this.#checker.levelOf(problem) === level));
    const offered = new Set();

    /** @param {{ message: string }[]} entries */
    const notesOf = entries => [ ...new Set(entries.map(({ message }) => message)) ].slice(0, MAX_LISTED).map(note);

    this.#undecidedNotes.replaceChildren(...notesOf(undecided));

    return [
      ...problems.slice(0, MAX_LISTED).map(problem => this.#problem(problem, offered)),
      ...problems.length > MAX_LISTED ? [ note(`And ${counted(problems.length - MAX_LISTED, 'more problem')}.`) ] : [],
      html('ul', { class: 'soundness-properties' }, ...PROPERTIES.map(entry => this.#property(entry, report))),
      ...ignored.length ? [ note(`${counted(ignored.length, 'problem')} silenced.`) ] : [],
      ...baselined.length ? [ note(`The baseline hides ${counted(baselined.length, 'problem')}.`) ] : [],
      this.#undecidedNotes,
      ...notesOf(undecidedHazards.map(({ id, message }) => ({ message: `${this.#elements.label(id)}: ${message}` }))),
      ...notesOf(noticesOf(report))
    ];
  }

  /** @param {Property} property */
  #isOn(property) {
    const { rules, options = {} } = this.#checker.setup;
    const own = rules ? rules[property]?.options : options;

    return own !== undefined && isAsked(property, own ?? {});
  }

  /**
   * @param {[Property, string]} entry
   * @param {Report} report
   */
  #property([ property, title ], report) {
    const status = this.#isOn(property) ? report.properties[property].status : 'skipped';
    const hang = property === 'option-to-complete' && status === 'holds' && report.hazards.find(({ rule }) => rule === 'no-engine-hangs');
    const level = levelOf(hang ? hang.rule : property, this.#checker.setup);

    return html('li', { 'data-property': property, 'data-status': hang ? 'violated' : status, 'data-level': level },
      hang ? levelMark(level) : statusMark(status),
      html('span', { class: 'soundness-property' }, title, ' ', html('small', {}, property)),
      html('span', { class: 'soundness-answer' }, hang ? 'Not on the engine' : STATUSES[status].word));
  }

  /**
   * @param {Problem} problem
   * @param {Set<string>} offered the fixes that have a button further up
   */
  #problem(problem, offered) {
    const [ best ] = this.#injector.get('soundnessFixes', false)?.getFixes(problem) ?? [];
    const isNew = best && !offered.has(identityOf(best));

    if (isNew) {
      offered.add(identityOf(best));
    }

    return problemView(problem, this.#injector, {
      heading: button({ class: 'soundness-element', title: 'Show in the diagram' }, () => this.#elements.reveal(problem.id),
        this.#elements.label(problem.id)),
      fixes: isNew ? [ best ] : []
    });
  }
}

module.exports = { Summary };
