'use strict';

const { button, html } = require('../editor/ui/dom.js');

/** @typedef {{ file: string, title: string, description: string }} Example */

/**
 * @param {HTMLElement} opener
 * @param {HTMLElement} menu
 * @param {Example[]} examples
 * @param {(example: Example) => void} onPick
 */
function setUpExamplesMenu(opener, menu, examples, onPick) {

  /** @param {boolean} open */
  function toggle(open) {
    menu.hidden = !open;
    opener.setAttribute('aria-expanded', String(open));
  }

  menu.append(...examples.map(example => button({ 'data-file': example.file }, () => onPick(example),
    html('strong', {}, example.title),
    html('small', {}, example.description))));

  document.addEventListener('click', ({ target }) => toggle(target === opener && menu.hidden));
  document.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape' && !menu.hidden) {
      toggle(false);
      opener.focus();
    }
  });
}

module.exports = { setUpExamplesMenu };
