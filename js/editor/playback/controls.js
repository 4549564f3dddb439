'use strict';

const { button, card, html, icon, named } = require('../ui/dom.js');
const { levelMark } = require('../ui/finding-view.js');

/** @import { Level } from '../../rule-names' */
/** @import { Elements } from '../diagram/elements' */
/** @import { PlaybackState } from '../index.mjs' */
/** @import { Playback } from './playback' */
/** @import { Move } from './run' */

const SPEEDS = [ 0.5, 1, 2, 4 ];

/** The bar with the playback's buttons and its execution log. */
class Controls {
  #log = html('ol', {});
  #outcome = html('div', {});
  #scroller = html('div', { 'class': 'soundness-log', 'role': 'log', 'aria-label': 'Execution log', 'tabindex': 0 }, this.#log, this.#outcome);
  #progress = html('progress', { 'aria-label': 'Progress' });
  #counter = html('span', { class: 'soundness-counter' });
  #speed = html('select', named('Speed'), ...SPEEDS.map(speed => html('option', { value: speed }, `${speed}×`)));
  #toggle;
  #panel;
  #ending;
  #moves;
  #elements;

  /**
   * @param {Playback} playback
   * @param {{ message: string, level: Level }} ending what the trace leads to
   * @param {Move[]} moves
   * @param {Elements} elements
   * @param {HTMLElement} container
   */
  constructor(playback, ending, moves, elements, container) {
    this.#ending = html('p', { 'class': 'soundness-outcome', 'data-level': ending.level }, levelMark(ending.level), ending.message);
    this.#moves = moves;
    this.#elements = elements;
    this.#toggle = button({ class: 'soundness-primary' }, () => playback.getState()?.playing ? playback.pause() : playback.play());
    this.#speed.addEventListener('change', () => playback.setSpeed(Number(this.#speed.value)));

    this.#panel = card('soundness-player', { 'aria-label': 'Playback' },
      html('div', { class: 'soundness-buttons' },
        this.#toggle,
        button(named('Step'), () => playback.step(), icon('step')),
        button(named('Restart'), () => playback.restart(), icon('restart')),
        this.#progress,
        this.#counter,
        this.#speed,
        button(named('Back to editing'), () => playback.stop(), icon('cross'))),
      this.#scroller);

    this.#panel.addEventListener('keydown', ({ key, target }) => {
      if (key === 'Escape') {
        playback.stop();
      } else if (key === 'ArrowRight' && target !== this.#speed) {
        playback.step();
      }
    });

    container.append(this.#panel);
  }

  /**
   * @param {PlaybackState} state
   * @param {boolean} isMidway a move has begun and not ended
   */
  update({ position, length, playing, speed }, isMidway) {
    const name = playing ? 'Pause' : 'Play';

    // A new icon under the pointer would swallow a click that has begun.
    if (this.#toggle.title !== name) {
      Object.assign(this.#toggle, { title: name, ariaLabel: name }).replaceChildren(icon(playing ? 'pause' : 'play'));
    }

    Object.assign(this.#progress, { max: length, value: position });
    this.#speed.value = String(speed);
    this.#outcome.replaceChildren(...position < length ? [] : [ this.#ending ]);
    this.showLog(position + Number(isMidway));
  }

  /** @param {number} count how many moves have begun */
  showLog(count) {
    while (this.#log.children.length > count) {
      this.#log.lastChild?.remove();
    }

    for (const { id, text } of this.#moves.slice(this.#log.children.length, count)) {
      this.#log.append(html('li', { 'data-element': id }, html('strong', {}, this.#elements.label(id)), ` ${text}`));
    }

    this.#counter.textContent = `Step ${count} of ${this.#moves.length}`;
    this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }

  /** How much of the canvas's height the bar covers, from the bottom. */
  height() {
    return (this.#panel.parentElement?.clientHeight ?? 0) - this.#panel.offsetTop;
  }

  focus() {
    this.#toggle.focus({ preventScroll: true });
  }

  /** @returns {boolean} whether the focus went with it */
  remove() {
    const hadFocus = this.#panel.contains(document.activeElement);

    this.#panel.remove();

    return hadFocus;
  }
}

module.exports = { Controls };
