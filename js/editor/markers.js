'use strict';

const { button, html, icon, named } = require('./ui/dom.js');
const { messageOf, playButton } = require('./ui/finding-view.js');
const { byElement, pin } = require('./ui/pins.js');

/** @import { Finding, Report } from '../index' */
/** @import { Elements } from './diagram/elements' */
/** @import { Canvas, Drawn, EventBus, Injector, Overlays } from './host' */
/** @import { Popover } from './ui/popover' */

const BLAMED = 'soundness-blamed';

/**
 * Outlines each blamed element and gives it a badge that opens its findings.
 *
 * @param {Canvas} canvas
 * @param {Elements} elements
 * @param {EventBus} eventBus
 * @param {Injector} injector
 * @param {Overlays} overlays
 * @param {Popover} popover
 */
function markFindings(canvas, elements, eventBus, injector, overlays, popover) {
  /** @type {Drawn[]} */
  let marked = [];

  /**
   * @param {Drawn} element
   * @param {Finding[]} findings
   */
  function badge(element, findings) {
    const label = elements.label(element.id);
    const name = `${label}: ${findings.length > 1 ? `${findings.length} problems` : findings[0].message}`;
    const details = () => findings.map(finding => html('div', { class: 'soundness-finding' },
      finding.id !== element.id && html('strong', {}, elements.label(finding.id)),
      messageOf(finding),
      playButton(finding, injector)));

    return button(
      { 'class': 'soundness-pin soundness-badge', 'aria-haspopup': 'dialog', ...named(name) },
      anchor => popover.toggle(anchor, `Problems of ${label}`, details()),
      findings.length > 1 ? String(findings.length) : icon('alert'));
  }

  eventBus.on('soundness.checked', (/** @type {{ report: Report | null }} */ { report }) => {
    const groups = byElement(report?.findings ?? [], elements);

    marked.forEach(element => canvas.removeMarker(element, BLAMED));
    marked = [ ...groups.keys() ];
    marked.forEach(element => canvas.addMarker(element, BLAMED));

    pin(overlays, { type: 'soundness-badge', side: 'left' }, groups, badge);
  });
}

markFindings.$inject = [ 'canvas', 'soundnessElements', 'eventBus', 'injector', 'overlays', 'soundnessPopover' ];

module.exports = { markFindings };
