'use strict';

/** @import { Canvas, Drawn, Injector } from '../host' */

/**
 * How many shapes and labels lie under a card. Pools and lanes are mostly empty, so they do not count.
 *
 * @param {HTMLElement} card
 * @param {Injector} injector
 */
function coveredBy(card, injector) {
  const canvas = /** @type {Canvas} */ (injector.get('canvas'));
  const { x, y, scale } = canvas.viewbox();
  const [ left, top ] = [ x + card.offsetLeft / scale, y + card.offsetTop / scale ];
  const [ right, bottom ] = [ left + card.offsetWidth / scale, top + card.offsetHeight / scale ];

  return injector.get('elementRegistry').filter((/** @type {Drawn} */ shape) =>
    shape.x < right && shape.x + shape.width > left && shape.y < bottom && shape.y + shape.height > top
    && !/^bpmn:(Participant|Lane|Group)$/.test(shape.type) && canvas.findRoot(shape) === canvas.getRootElement()).length;
}

/**
 * Moves a card that floats over the canvas to the other corner if it hides less there, unless it is in use.
 *
 * @param {HTMLElement} card
 * @param {Injector} injector
 */
function moveToFreeCorner(card, injector) {
  const { corner } = card.dataset;
  const covered = card.hidden || card.matches(':hover, :has(:focus-visible)') ? 0 : coveredBy(card, injector);

  if (covered) {
    card.dataset.corner = corner === 'top' ? 'bottom' : 'top';

    if (coveredBy(card, injector) >= covered) {
      card.dataset.corner = corner;
    }
  }
}

module.exports = { moveToFreeCorner };
