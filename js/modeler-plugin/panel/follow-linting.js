'use strict';

const { problemsOf } = require('../../editor/problems.js');
const { html } = require('../../editor/ui/dom.js');
const { problemView } = require('../../editor/ui/finding-view.js');
const { SHOW_PROBLEM } = require('./rows.js');

/** @import { Injector } from '../../editor/host' */
/** @import { ProblemsPanel } from './problems-panel' */

/**
 * The Modeler's `linting` service fires no event for what it is told.
 *
 * @param {Record<string, Function>} service
 * @param {string} method
 * @param {(argument: any) => void} listener
 */
function after(service, method, listener) {
  const original = service[method];

  service[method] = (/** @type {unknown} */ argument) => {
    original.call(service, argument);
    listener(argument);
  };
}

/**
 * Opens the card of a row that the user has selected, with its playback and all its fixes.
 *
 * @param {{ id: string, message: string }} row
 * @param {Injector} injector
 */
function openCard({ id, message }, injector) {
  const elements = injector.get('soundnessElements');
  const problem = problemsOf(injector.get('soundness').lastReport).find(other => other.id === id && other.message === message);
  const element = problem && elements.nearest(id);

  if (problem && element && !injector.get('soundnessPlayback').getState()) {
    const canvas = injector.get('canvas');
    const { width, height } = canvas.viewbox().outer;

    // The Modeler scrolls an element only to the edge, where its branches are cut off.
    canvas.scrollToElement(element, { left: width / 4, right: width / 3, top: height / 4, bottom: height / 4 });

    // The card keeps clear of a shape. A flow can span the canvas, so there it goes by the badge.
    const [ badge ] = element.waypoints ? injector.get('overlays').get({ element: element.id, type: 'soundness-badge' }) : [];
    const view = problemView(problem, injector, {
      heading: html('strong', {}, elements.label(id)),
      fixes: injector.get('soundnessFixes').getFixes(problem)
    });

    injector.get('soundnessPopover').close();
    injector.get('soundnessPopover').toggle(badge?.html ?? canvas.getGraphics(element), `Problem of ${elements.label(id)}`, [ view ], [ problem ]);
  }
}

/**
 * @param {Injector} injector
 * @param {ProblemsPanel} panel
 */
function followLinting(injector, panel) {
  const linting = injector.get('linting', false);

  injector.get('eventBus').on('editorActions.init', (/** @type {any} */ { editorActions }) => {
    editorActions.register(SHOW_PROBLEM, (/** @type {{ id: string, message: string }} */ row) => {
      injector.get('soundnessPlayback').stop();
      injector.get('soundnessElements').reveal(row.id);
      openCard(row, injector);
    });
  });

  if (linting?.showError && linting.setErrors) {
    after(linting, 'showError', row => openCard(row, injector));
    after(linting, 'setErrors', reports => panel.onShown(reports));
  }
}

followLinting.$inject = [ 'injector', 'soundnessPanel' ];

module.exports = { followLinting };
