'use strict';

const { ruleOf } = require('../rule-names.js');
const { is } = require('./diagram/tree.js');
const { problemsOf, worstOf } = require('./problems.js');
const { button, html, named } = require('./ui/dom.js');
const { levelIcon, problemView } = require('./ui/finding-view.js');
const { byElement, Pins } = require('./ui/pins.js');

/** @import { Report } from '../index' */
/** @import { Checker } from './check/checker' */
/** @import { Problem } from './problems' */
/** @import { Elements } from './diagram/elements' */
/** @import { Canvas, Drawn, EventBus, Injector, Overlays } from './host' */
/** @import { Popover } from './ui/popover' */

const MARKERS = {
  error: [ 'soundness-blamed' ],
  warn: [ 'soundness-blamed', 'soundness-warn' ],
  info: [ 'soundness-blamed', 'soundness-info' ]
};

/**
 * One finding stands for all activities that are dead for its reason.
 *
 * @type {(problem: Problem, elements: Elements) => Problem[]}
 */
function alsoDead(problem, elements) {
  const others = ruleOf(problem) === 'no-dead-activities' ? problem.related : [];

  return others.filter(id => !is(elements.node(id), 'bpmn:SequenceFlow')).map(id => ({ ...problem, id }));
}

/**
 * Outlines each blamed element in the colour of its worst problem, and gives it a badge that opens them.
 *
 * @param {Canvas} canvas
 * @param {Checker} checker
 * @param {Elements} elements
 * @param {EventBus} eventBus
 * @param {Injector} injector
 * @param {Overlays} overlays
 * @param {Popover} popover
 */
function markProblems(canvas, checker, elements, eventBus, injector, overlays, popover) {
  /** @type {[Drawn, string][]} */
  let marked = [];

  /** @param {Problem[]} problems */
  const levelOf = problems => worstOf(problems.map(problem => checker.levelOf(problem))) ?? 'error';

  /**
   * @param {Drawn} element
   * @param {() => Problem[]} latest
   */
  function badge(element, latest) {
    const problems = latest();
    const [ label, level ] = [ elements.label(element.id), levelOf(problems) ];
    const name = `${label}: ${problems.length > 1 ? `${problems.length} problems` : problems[0].message}`;
    const details = () => latest().map(problem => problemView(problem, injector, {
      heading: problem.id !== element.id && html('strong', {}, elements.label(problem.id))
    }));

    return button(
      { 'class': 'soundness-pin soundness-badge', 'data-level': level, 'aria-haspopup': 'dialog', ...named(name) },
      anchor => popover.toggle(anchor, `Problems of ${label}`, details(), latest()),
      problems.length > 1 ? String(problems.length) : levelIcon(level));
  }

  const badges = new Pins(overlays, { type: 'soundness-badge', side: 'left' }, badge);

  eventBus.on('soundness.checked', (/** @type {{ report: Report | null }} */ { report }) => {
    const groups = byElement(problemsOf(report), elements);
    const shaded = byElement(problemsOf(report).flatMap(problem => [ problem, ...alsoDead(problem, elements) ]), elements);

    // Overlays need this. Measured after the changes below, it would force a layout.
    canvas.viewbox();

    marked.forEach(([ element, marker ]) => canvas.removeMarker(element, marker));
    marked = [ ...shaded ].flatMap(([ element, problems ]) => MARKERS[levelOf(problems)].map(marker => /** @type {[Drawn, string]} */ ([ element, marker ])));
    marked.forEach(([ element, marker ]) => canvas.addMarker(element, marker));

    badges.show(groups);
  });
}

markProblems.$inject = [ 'canvas', 'soundness', 'soundnessElements', 'eventBus', 'injector', 'overlays', 'soundnessPopover' ];

module.exports = { markProblems };
