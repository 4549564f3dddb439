'use strict';

const { isProperty, noticesOf, ruleOf } = require('../rule-names.js');
const { nameOf, narrate, placeOf } = require('./elements.js');
const { palette } = require('./palette.js');
const { oneLine, printable } = require('./printable.js');

/**
 * @typedef {import('../index.js').Report} Report
 * @typedef {import('../index.js').Fix} Fix
 * @typedef {import('../index.js').Hazard} Hazard
 * @typedef {import('../index.js').RuleName} RuleName
 * @typedef {import('../rule-names.js').Level} Level
 * @typedef {import('./elements.js').Elements} Elements
 * @typedef {import('./palette.js').Palette} Palette
 */

const LINE_WIDTH = 100;
const DETAIL_INDENT = ' '.repeat(11);
const MAX_STEPS = 30;
const MAX_RELATED = 6;

/**
 * @typedef {object} Context
 * @property {string} [file]
 * @property {Elements} [elements]
 * @property {Map<string, { elements: Elements }>} [others] the files that hazards name
 * @property {(rule: RuleName) => Level} [levelOf]
 * @property {boolean} [color]
 */

/** @type {(rule: RuleName) => Level} */
const defaultLevel = rule => isProperty(rule) ? 'error' : 'warn';

/**
 * A report as the command prints it, without a final line break. Empty if there is nothing to say.
 *
 * @param {Report} report
 * @param {Context} [context]
 * @returns {string}
 */
function formatReport(report, { file, elements = {}, others = new Map(), levelOf = defaultLevel, color = false } = {}) {
  const paint = palette(color);

  /** @type {(id: string, tag: string, message: string) => string} */
  const headline = (id, tag, message) => {
    const where = formatPosition(file, placeOf(elements, id));

    return `${where && `${paint.bold(where)}: `}${tag}: ${oneLine(message)}\n${detail('at', [ identify(elements, id) ], paint)}`;
  };

  /** @param {RuleName} rule */
  const tagOf = rule => ({ error: paint.red(rule), warn: paint.yellow(`warning: ${rule}`), info: paint.cyan(`info: ${rule}`) })[levelOf(rule)];

  return [
    ...[ ...report.findings, ...report.hazards ?? [] ].map(item =>
      [ headline(item.id, tagOf(ruleOf(item)), item.message), ...explain(item, elements, others, paint) ].join('\n')),
    ...report.undecided.map(({ id, property, message }) => headline(id, paint.yellow(`${property} unknown`), message)),
    ...(report.undecidedHazards ?? []).map(({ id, rule, message }) => headline(id, `${tagOf(rule)} ${paint.yellow('unknown')}`, message)),
    ...noticesOf(report).map(({ id, message }) => headline(id, paint.cyan('notice'), message))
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
 * @param {Partial<Hazard> & Pick<Hazard, 'related' | 'fixes'>} item
 * @param {Elements} elements
 * @param {Map<string, { elements: Elements }>} otherFiles
 * @param {Palette} paint
 * @returns {string[]}
 */
function explain({ rule, related, trace = [], elsewhere = [], fixes }, elements, otherFiles, paint) {
  const steps = shorten(narrate(trace, elements).map(({ text }) => text), MAX_STEPS);
  const others = shorten(related.map(id => nameOf(elements, id)), MAX_RELATED);

  return [
    detail('related', others.map((name, index) => index < others.length - 1 ? `${name},` : name), paint),
    ...elsewhere.map(({ file, id }) => {
      const theirs = otherFiles.get(file)?.elements ?? {};

      return detail('see', [ `${formatPosition(file, placeOf(theirs, id))}: ${identify(theirs, id)}` ], paint);
    }),
    detail('trace', steps.map((step, index) => index ? `→ ${step}` : step), paint),

    // A diagram that has only a hazard was sound before its fix.
    ...fixes.map(fix => describeFix({ ...fix, makesSound: fix.makesSound && !rule }, paint))
  ].filter(Boolean);
}

/**
 * @param {Fix} fix
 * @param {Palette} paint
 */
function describeFix({ title, makesSound, safety, caution = '' }, paint) {
  const gain = makesSound ? ` ${paint.green('(makes the diagram sound)')}` : '';
  const warning = safety === 'unsafe' ? `\n${DETAIL_INDENT}${paint.yellow(oneLine(caution ? `Unsafe: ${caution}` : 'Unsafe'))}` : '';

  return detail('fix', [ `${oneLine(title)}${gain}${warning}` ], paint);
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
 */
function detail(title, parts, paint) {

  /** @type {string[]} */
  const lines = [];

  for (const part of parts) {
    if (lines.length && DETAIL_INDENT.length + lines[lines.length - 1].length + part.length < LINE_WIDTH) {
      lines[lines.length - 1] += ` ${part}`;
    } else {
      lines.push(part);
    }
  }

  return lines.length ? paint.dim(`  ${title}:`.padEnd(DETAIL_INDENT.length)) + lines.join(`\n${DETAIL_INDENT}`) : '';
}

module.exports = { defaultLevel, formatPosition, formatReport };
