'use strict';

// Everything is built from nodes and text. No string is ever parsed as markup, so no label can be.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/** Strokes on a 16 by 16 grid. */
const ICONS = {
  alert: 'M8 3.5v5.2M8 12.2v.1',
  bulb: 'M6.3 14.2h3.4M6.1 11.7c0-2-2.3-2.6-2.3-5.5a4.2 4.2 0 0 1 8.4 0c0 2.9-2.3 3.5-2.3 5.5z',
  chevron: 'M4 6l4 4 4-4',
  cross: 'M4.5 4.5l7 7m0-7l-7 7',
  dash: 'M4.5 8h7',
  info: 'M8 7.3v5.2M8 3.8v.1',
  pause: 'M5.5 3.5v9m5-9v9',
  play: 'M5 3.2v9.6L12.8 8z',
  question: 'M5.6 5.7a2.4 2.4 0 1 1 3.6 2.1C8.4 8.3 8 8.7 8 9.6M8 12.4v.1',
  restart: 'M3.2 9a4.9 4.9 0 1 0 1.2-4.3L2.8 6.2m0-3.4v3.4h3.4',
  step: 'M3.5 3.5v9L10 8zm9 0v9',
  tick: 'M3.8 8.4l2.9 2.9 5.5-6.3',
  warning: 'M8 2.2l6.2 10.9H1.8zM8 6.6v2.7M8 11.2v.1'
};

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [ name, value ] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }

  for (const child of children) {
    if (child) {
      element.append(child);
    }
  }

  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg('svg', { 'class': 'soundness-icon', 'viewBox': '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: ICONS[name] }));
}

/**
 * @param {Attributes} attributes
 * @param {(button: HTMLButtonElement) => unknown} onClick
 * @param {...Child} children
 */
function button(attributes, onClick, ...children) {
  const element = html('button', { type: 'button', ...attributes }, ...children);

  element.addEventListener('click', () => onClick(element));

  return element;
}

/**
 * The attributes that name a button which shows only an icon.
 *
 * @param {string} name
 */
function named(name) {
  return { 'aria-label': name, 'title': name };
}

/**
 * A panel over the canvas. It keeps the wheel to itself, which would otherwise move the diagram.
 *
 * @param {string} className
 * @param {Attributes} attributes
 * @param {...Child} children
 */
function card(className, attributes, ...children) {
  const element = html('section', { class: `soundness-card ${className}`, ...attributes }, ...children);

  element.addEventListener('wheel', event => event.stopPropagation(), { passive: true });

  return element;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

module.exports = { button, card, counted, html, icon, named, svg };
