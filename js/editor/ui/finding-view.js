'use strict';

const { button, html, icon } = require('./dom.js');

/** @import { Finding } from '../../index' */
/** @import { Injector } from '../host' */
/** @import { QuickFix } from '../index.mjs' */

/**
 * The button that plays a finding's trace, where there is one and the playback part is loaded.
 *
 * @param {Finding} finding
 * @param {Injector} injector
 */
function playButton(finding, injector) {
  const playback = injector.get('soundnessPlayback', false);

  return playback && finding.trace?.length
    ? button({ class: 'soundness-action soundness-play' }, () => playback.start(finding), icon('play'), html('span', {}, 'Show how it happens'))
    : null;
}

/**
 * Equal for the copies of a fix that mends several findings.
 *
 * @param {QuickFix} fix
 */
function identityOf({ id, title, edits }) {
  return JSON.stringify([ id, title, edits ]);
}

/**
 * The button that applies a fix, and lights up the element that it changes.
 *
 * @param {QuickFix} fix
 * @param {Injector} injector
 */
function fixButton(fix, injector) {
  const apply = () => {
    injector.get('soundnessFixes').applyIfOffered(fix);

    // The button is about to go, and undo is a key of the canvas.
    injector.get('canvas').focus?.();
  };

  const element = button({ 'class': 'soundness-action soundness-fix', 'data-kind': fix.kind ?? 'custom' }, apply,
    icon('bulb'),
    html('span', {}, fix.title, ' ', fix.makesSound && html('span', { class: 'soundness-tag' }, 'Makes it sound')));

  for (const [ type, id ] of Object.entries({ mouseenter: fix.id, focus: fix.id, mouseleave: undefined, blur: undefined })) {
    element.addEventListener(type, () => injector.get('soundnessElements').pointAt(id));
  }

  return element;
}

/** @param {Finding} finding */
function messageOf(finding) {
  return html('p', { class: 'soundness-message' }, finding.message);
}

module.exports = { fixButton, identityOf, messageOf, playButton };
