'use strict';

const { ruleOf } = require('../../rule-names.js');
const { conditionsView } = require('./conditions-view.js');
const { button, html, icon } = require('./dom.js');

/** @import { Level } from '../../rule-names' */
/** @import { Problem } from '../problems' */
/** @import { Injector } from '../host' */
/** @import { QuickFix } from '../index.mjs' */

/** Levels differ in shape as well as in colour. */
const LEVEL_ICONS = /** @type {const} */ ({ error: 'alert', warn: 'warning', info: 'info' });

/** A note such as "(drops its condition)" at the end of a title. A caution about conditions says the same in full. */
const NOTE_ON_CONDITIONS = / \((drops|then add) [a-z ]*condition[a-z ]*\)$/;

/** @param {Level} level */
function levelIcon(level) {
  return icon(LEVEL_ICONS[level]);
}

/** @param {Level} level */
function levelMark(level) {
  return html('span', { 'class': 'soundness-status', 'data-status': 'violated', 'data-level': level }, levelIcon(level));
}

/**
 * The button that plays a finding's trace, where there is one and the playback part is loaded.
 *
 * @param {Problem} finding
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
  const isUnsafe = fix.safety === 'unsafe';
  const makesSound = fix.makesSound && !injector.get('soundness').lastReport?.sound;
  const title = isUnsafe && fix.caution?.includes('condition') ? fix.title.replace(NOTE_ON_CONDITIONS, '') : fix.title;
  const element = button(
    { 'class': 'soundness-action soundness-fix', 'data-kind': fix.kind ?? 'custom', 'data-safety': fix.safety ?? 'safe' },
    () => injector.get('soundnessFixes').applyWhenChecked(fix),
    icon(isUnsafe ? 'warning' : 'bulb'),
    html('span', {}, title, ' ',
      isUnsafe && html('span', { class: 'soundness-caution' }, html('strong', {}, 'Unsafe'), fix.caution && `: ${fix.caution}`), ' ',
      makesSound && html('span', { class: 'soundness-tag' }, 'Makes it sound')));

  for (const [ type, id ] of Object.entries({ mouseenter: fix.id, focus: fix.id, mouseleave: undefined, blur: undefined })) {
    element.addEventListener(type, () => injector.get('soundnessElements').pointAt(id));
  }

  return element;
}

/**
 * A problem's message and conditions, the other files that it involves, and the button that plays it.
 *
 * @param {Problem} problem
 * @param {Injector} injector
 * @param {{ heading?: HTMLElement | false, fixes?: QuickFix[] }} parts
 */
function problemView(problem, injector, { heading, fixes = [] }) {
  const files = new Set('elsewhere' in problem ? problem.elsewhere?.map(({ file }) => file) : []);

  return html('div', { 'class': 'soundness-finding', 'data-rule': ruleOf(problem), 'data-level': injector.get('soundness').levelOf(problem) },
    heading,
    html('p', { class: 'soundness-message' }, problem.message),
    conditionsView(problem, injector.get('soundnessElements')),
    files.size > 0 && html('p', { class: 'soundness-elsewhere' }, `See also ${[ ...files ].join(', ')}`),
    playButton(problem, injector),
    ...fixes.map(fix => fixButton(fix, injector)));
}

module.exports = { fixButton, identityOf, levelIcon, levelMark, problemView };
