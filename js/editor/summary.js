'use strict';

const { button, card, counted, html, icon } = require('./ui/dom.js');
const { fixButton, identityOf, messageOf, playButton } = require('./ui/finding-view.js');

/** @import { Finding, Options, Property, Report } from '../index' */
/** @import { Elements } from './diagram/elements' */
/** @import { Canvas, EventBus, Injector } from './host' */
/** @import { SummaryConfig } from './index.mjs' */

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

/**
 * @param {Report} report
 * @returns {[keyof typeof STATUSES, string]}
 */
function verdictOf({ sound, findings, undecided }) {
  if (findings.length) {
    return [ 'violated', counted(findings.length, 'problem') ];
  }

  if (undecided.length) {
    return [ 'unknown', 'Not decided' ];
  }

  return sound ? [ 'holds', 'Sound' ] : [ 'skipped', 'Only silenced problems' ];
}

/** @param {string} text */
function note(text) {
  return html('p', { class: 'soundness-note' }, text);
}

/** The panel with the four properties and the findings. */
class Summary {
  static $inject = [ 'config.soundnessSummary', 'config.soundness', 'canvas', 'soundnessElements', 'eventBus', 'injector' ];

  #verdict = html('span', { class: 'soundness-verdict', role: 'status' });
  #body = html('div', { class: 'soundness-summary-body' });
  #header = button({ class: 'soundness-summary-header' }, () => this.toggle(), this.#verdict, icon('chevron'));
  #panel = card('soundness-summary', { 'aria-label': 'Soundness', 'hidden': '' }, this.#header, this.#body);
  #asked;
  #elements;
  #injector;

  /**
   * @param {SummaryConfig | undefined} config
   * @param {Options | undefined} options
   * @param {Canvas} canvas
   * @param {Elements} elements
   * @param {EventBus} eventBus
   * @param {Injector} injector
   */
  constructor(config, options, canvas, elements, eventBus, injector) {
    const { parent = canvas.getContainer(), open = true } = config ?? {};
    const container = typeof parent === 'string' ? document.querySelector(parent) : parent;

    if (!container) {
      throw new Error(`soundnessSummary.parent: nothing matches "${parent}"`);
    }

    this.#asked = options?.properties;
    this.#elements = elements;
    this.#injector = injector;
    this.toggle(open);
    container.append(this.#panel);

    eventBus.on('soundness.checked', (/** @type {{ report: Report | null, error?: Error }} */ { report, error }) => {
      this.#render(report, error);
    });
    eventBus.on('diagram.destroy', () => this.#panel.remove());
  }

  toggle(open = this.#body.hidden) {
    this.#body.hidden = !open;
    this.#header.setAttribute('aria-expanded', String(open));
  }

  /**
   * @param {Report | null} report
   * @param {Error} [error]
   */
  #render(report, error) {
    const [ status, verdict ] = report ? verdictOf(report) : /** @type {const} */ ([ 'unknown', 'Cannot be checked' ]);

    this.#panel.hidden = !report && !error;
    this.#panel.dataset.status = status;

    // Screen readers announce every change to the verdict, so it changes only when it must.
    if (this.#verdict.textContent !== verdict) {
      this.#verdict.replaceChildren(statusMark(status), verdict);
    }

    this.#body.replaceChildren(...report ? this.#details(report) : [ note(error?.message ?? '') ]);
  }

  /** @param {Report} report */
  #details(report) {
    const { findings, undecided, ignored, notices } = report;
    const offered = new Set();
    const remarks = [ ...new Set([ ...undecided, ...notices ].map(({ message }) => message)) ];

    return [
      html('ul', { class: 'soundness-properties' }, ...PROPERTIES.map(entry => this.#property(entry, report))),
      ...findings.slice(0, MAX_LISTED).map(finding => this.#finding(finding, offered)),
      ...findings.length > MAX_LISTED ? [ note(`And ${counted(findings.length - MAX_LISTED, 'more problem')}.`) ] : [],
      ...ignored.length ? [ note(`${counted(ignored.length, 'problem')} silenced.`) ] : [],
      ...remarks.slice(0, MAX_LISTED).map(note)
    ];
  }

  /**
   * @param {[Property, string]} entry
   * @param {Report} report
   */
  #property([ property, title ], report) {
    const status = this.#asked?.includes(property) === false ? 'skipped' : report.properties[property].status;

    return html('li', { 'data-property': property, 'data-status': status },
      statusMark(status),
      html('span', { class: 'soundness-property' }, title, ' ', html('small', {}, property)),
      html('span', { class: 'soundness-answer' }, STATUSES[status].word));
  }

  /**
   * @param {Finding} finding
   * @param {Set<string>} offered the fixes that have a button further up
   */
  #finding(finding, offered) {
    const [ best ] = this.#injector.get('soundnessFixes', false)?.getFixes(finding) ?? [];
    const isNew = best && !offered.has(identityOf(best));

    if (isNew) {
      offered.add(identityOf(best));
    }

    return html('div', { class: 'soundness-finding' },
      button({ class: 'soundness-element', title: 'Show in the diagram' }, () => this.#elements.reveal(finding.id),
        this.#elements.label(finding.id)),
      messageOf(finding),
      playButton(finding, this.#injector),
      isNew && fixButton(best, this.#injector));
  }
}

module.exports = { Summary };
