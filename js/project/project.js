'use strict';

const { callEngine } = require('../engine/call.js');
const { describeError } = require('../errors.js');
const { formOf } = require('../input.js');
const { Fields } = require('../moddle/fields.js');
const { flatten } = require('../moddle/flatten.js');
const { validateRuleConfig } = require('../options.js');
const { link, withLinks } = require('./link.js');

/** @import { Failure, ModdleDefinitions, Options, Report, RuleOptions, Xml } from '../index' */
/** @import { Links } from './link' */
/** @typedef {{ outline?: string, processes: string[], error?: Failure }} Entry what is kept of a file */
/** @typedef {Xml | ModdleDefinitions | { snapshot: string }} Content a diagram; a worker gets a tree as its `snapshot` */

/** The name of a diagram that is no file of the project. */
const UNNAMED = '';

const MAX_CACHED_LINKS = 8;

/** The files that are deployed together, for checking one of them at a time. */
class Project {

  /** @type {Map<string, Entry>} */
  #files = new Map();

  /** @type {Map<string | undefined, string> | undefined} */
  #nameByOutline;

  /** @type {Map<string, Map<string, Links>>} */
  #links = new Map();

  /**
   * Adds or replaces a file. One that cannot be read is listed in `errors`.
   *
   * @param {string} name
   * @param {Xml | (() => Xml)} content
   */
  set(name, content) {
    try {
      this.#files.set(name, entryOf(typeof content === 'function' ? content() : content));
    } catch (error) {
      this.#files.set(name, { processes: [], error: describeError(error) });
    }

    this.#dropCaches();
  }

  /** @param {string} name */
  delete(name) {
    this.#files.delete(name);
    this.#dropCaches();
  }

  get names() {
    return [ ...this.#files.keys() ];
  }

  /** @returns {Record<string, Failure>} */
  get errors() {
    return Object.fromEntries([ ...this.#files ].flatMap(([ name, { error } ]) => error ? [ [ name, error ] ] : []));
  }

  /**
   * Turns the report that a diagram gets alone into the one that it gets in the project.
   *
   * @param {Report} report
   * @param {RuleOptions | undefined} options
   * @param {{ content?: Content, file?: string }} diagram `content` stands in for `file`, or else for the
   *   file that has its processes. Without `content`, the diagram is the file as it was set.
   * @returns {Report}
   */
  complete(report, options, { content, file }) {
    const entry = content === undefined ? undefined : entryOf(content);
    const name = file ?? (entry && this.#fileOf(entry)) ?? UNNAMED;
    const changed = entry?.outline === this.#files.get(name)?.outline ? undefined : entry?.outline;

    return withLinks(report, this.#link(validateRuleConfig(options), name, changed).get(name));
  }

  toJSON() {
    return [ ...this.#files ];
  }

  /** @param {[ string, Entry ][]} files */
  static fromJSON(files) {
    const project = new Project();

    project.#files = new Map(files);

    return project;
  }

  /**
   * A bpmnlint rule is not told the path of its tree.
   *
   * @param {Entry} entry
   */
  #fileOf({ outline, processes }) {
    this.#nameByOutline ??= new Map([ ...this.#files ].map(([ name, file ]) => [ file.outline, name ]));

    if (this.#nameByOutline.has(outline)) {
      return this.#nameByOutline.get(outline);
    }

    const own = new Set(processes);

    return [ ...this.#files ]
      .map(([ name, file ]) => ({ name, shared: file.processes.filter(id => own.has(id)).length }))
      .filter(({ shared }) => shared)
      .sort((a, b) => b.shared - a.shared)[0]?.name;
  }

  /**
   * @param {Options} options
   * @param {string} name
   * @param {string | undefined} changed the outline of that file, if it is not the one that was set
   */
  #link(options, name, changed) {
    const key = JSON.stringify([ options, changed && name, changed ]);
    let links = this.#links.get(key);

    if (!links) {
      const outlines = new Map([ ...this.#files ].map(([ file, { outline } ]) => [ file, outline ]));

      links = link([ ...changed ? outlines.set(name, changed) : outlines ], options);
    }

    this.#links.delete(key);
    this.#links.set(key, links);

    if (this.#links.size > MAX_CACHED_LINKS) {
      this.#links.delete([ ...this.#links.keys() ][0]);
    }

    return links;
  }

  #dropCaches() {
    this.#nameByOutline = undefined;
    this.#links.clear();
  }
}

// Three rules ask about each tree in turn.
const fieldsOfLastTree = new Fields();

/** @type {Entry | undefined} */
let entryOfLastTree;

/**
 * @param {any} content
 * @returns {Entry}
 */
function entryOf(content) {
  if (typeof content?.snapshot === 'string') {
    return outlineIn('tree', content.snapshot);
  }

  const form = formOf(content, [ 'text', 'bytes', 'tree' ]);

  if (form !== 'tree') {
    return outlineIn(form, content);
  }

  const last = entryOfLastTree;

  // If anything below throws, the fields are no longer those of the last entry.
  entryOfLastTree = undefined;

  return entryOfLastTree = flatten(content, false, fieldsOfLastTree) || !last ? outlineIn(form, String(fieldsOfLastTree)) : last;
}

/** @type {(form: import('../engine/engine.js').Form, input: Xml) => Entry} */
function outlineIn(form, input) {
  const [ outline, processes ] = callEngine('outline', form, input).value;

  return { outline, processes };
}

/** @type {(xml: Xml) => string[]} */
const processesIn = xml => entryOf(xml).processes;

module.exports = { processesIn, Project };
