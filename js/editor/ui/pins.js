'use strict';

const { overlayPosition } = require('../diagram/geometry.js');

/** @import { Problem } from '../problems' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn, Overlays } from '../host' */

/** Each overlay costs a layout, and more than this help nobody. */
const MAX_PINS = 100;

/**
 * Findings by the element that shows them. One inside a collapsed subprocess shows on the subprocess too.
 *
 * @param {Problem[]} findings
 * @param {Elements} elements
 */
function byElement(findings, elements) {
  /** @type {Map<Drawn, Problem[]>} */
  const groups = new Map();

  for (const finding of findings) {
    for (const element of elements.withCollapsedParents(finding.id)) {
      if (!groups.get(element)?.push(finding)) {
        groups.set(element, [ finding ]);
      }
    }
  }

  return groups;
}

/**
 * Replaces the overlays of one type.
 *
 * @param {Overlays} overlays
 * @param {{ type: string, side: 'left' | 'right' }} kind
 * @param {Map<Drawn, Problem[]>} groups
 * @param {(element: Drawn, findings: Problem[]) => HTMLElement} render
 */
function pin(overlays, { type, side }, groups, render) {
  overlays.remove({ type });

  for (const [ element, findings ] of [ ...groups ].slice(0, MAX_PINS)) {
    overlays.add(element.id, type, { html: render(element, findings), position: overlayPosition(element, side), scale: { min: 0.8 } });
  }
}

module.exports = { byElement, pin };
