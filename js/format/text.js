'use strict';

const { nameOf, narrate, placeOf } = require('./elements.js');
const { palette } = require('./palette.js');
const { oneLine, printable } = require('./printable.js');

/**
 * @typedef {import('../index.js').Report} Report
 * @typedef {import('../index.js').Finding} Finding
 * @typedef {import('./elements.js').Elements} Elements
 * @typedef {import('./palette.js').Palette} Palette
 */

const LINE_WIDTH = 100;
const DETAIL_INDENT = ' '.repeat(11);
const MAX_STEPS = 30;
const MAX_RELATED = 6;

/**
 * A report as the command prints it, without a final line break. Empty if there is nothing to say.
 *
 * @param {Report} report
 * @param {{ file?: string, elements?: Elements, color?: boolean }} [context]
 * @returns {string}
 */
function formatReport(report, { file, elements = {}, color = false } = {}) {
  const paint = palette(color);

  /** @type {(id: string, tag: string, message: string) => string} */
  const headline = (id, tag, message) => {
    const where = formatPosition(file, placeOf(elements, id));

    return `${where && `${paint.bold(where)}: `}${tag}: ${oneLine(message)}\n${detail('at', [ identify(elements, id) ], paint)}`;
  };

  return [
    ...report.findings.map(finding =>
      [ headline(finding.id, paint.red(finding.property), finding.message), ...explain(finding, elements, paint) ].join('\n')),
    ...report.undecided.map(({ id, property, message }) => headline(id, paint.yellow(`${property} unknown`), message)),
    ...report.notices.map(({ id, message }) => headline(id, paint.cyan('notice'), message))
  ].join('\n\n');
}

/**
 * `file:line:column`, or as much of it as is known.
 *
 * @param {string | undefined} file
 * @param {{ line?: number, column?: number }} place
 * @returns {string}
 */
function formatPosition(file, { line, column }) {
  return printable([ file, line, line && column ].filter(Boolean).join(':'));
}

/**
 * The name with the id, which `--ignore` takes.
 *
 * @param {Elements} elements
 * @param {string} id
 */
function identify(elements, id) {
  const name = nameOf(elements, id);

  return placeOf(elements, id).label?.trim() ? `${name} (${oneLine(id)})` : name;
}

/**
 * @param {Finding} finding
 * @param {Elements} elements
 * @param {Palette} paint
 * @returns {string[]}
 */
function explain({ related, trace = [], fixes }, elements, paint) {
  const steps = shorten(narrate(trace, elements).map(({ text }) => text), MAX_STEPS);
  const others = shorten(related.map(id => nameOf(elements, id)), MAX_RELATED);

  return [
    detail('related', others.map((name, index) => index < others.length - 1 ? `${name},` : name), paint),
    detail('trace', steps.map((step, index) => index ? `→ ${step}` : step), paint),
    ...fixes.map(({ title, makesSound }) =>
      detail('fix', makesSound ? [ oneLine(title), paint.green('(makes the diagram sound)') ] : [ oneLine(title) ], paint, Infinity))
  ].filter(Boolean);
}

/**
 * Keeps the start and, since a trace ends in its violation, more of the end.
 *
 * @param {string[]} items
 * @param {number} limit
 */
function shorten(items, limit) {
  if (items.length <= limit + 1) {
    return items;
  }

  const head = Math.floor(limit / 3);

  return [ ...items.slice(0, head), `(${items.length - limit} more)`, ...items.slice(head - limit) ];
}

/**
 * An indented entry under a headline, wrapped between its parts.
 *
 * @param {string} title
 * @param {string[]} parts
 * @param {Palette} paint
 * @param {number} [width]
 */
function detail(title, parts, paint, width = LINE_WIDTH) {

  /** @type {string[]} */
  const lines = [];

  for (const part of parts) {
    if (lines.length && DETAIL_INDENT.length + lines[lines.length - 1].length + part.length < width) {
      lines[lines.length - 1] += ` ${part}`;
    } else {
      lines.push(part);
    }
  }

  return lines.length ? paint.dim(`  ${title}:`.padEnd(DETAIL_INDENT.length)) + lines.join(`\n${DETAIL_INDENT}`) : '';
}

module.exports = { formatPosition, formatReport };
