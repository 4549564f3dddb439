'use strict';

const { existsSync, readFileSync, writeFileSync } = require('node:fs');

const { BASELINE_FILE } = require('../config/shared-files.js');
const { BASELINE_VERSION, ENTRY_FIELDS, globsOf } = require('../options.js');
const { diagramsIn } = require('../project/find-files.js');
const { isOutsideSources } = require('../project/globs.js');
const { readProjectFile } = require('../project/on-disk.js');
const { processesIn } = require('../project/project.js');
const { DESCRIPTIONS, isAsked, ruleOf, undecidedOf } = require('../rule-names.js');
const { systemError } = require('./failures.js');
const { replaceFile } = require('./files.js');

/** @import { BaselineEntry } from '../index' */
/** @import { Settings } from '../config/read' */

/**
 * An entry's line in the file. Each has one, so that changes to different entries merge.
 *
 * @param {BaselineEntry} entry
 */
const lineOf = entry => `{ ${ENTRY_FIELDS.map(field => `"${field}": ${JSON.stringify(entry[field])}`).join(', ')} }`;

/** @returns {Set<string> | undefined} The processes below the working directory, unless a file there cannot be read. */
function processesOnDisk() {
  try {
    return new Set(diagramsIn('.', isOutsideSources).flatMap(file => processesIn(readProjectFile(file))));
  } catch {
    return undefined;
  }
}

/** Tells which entries of the baseline a run has met, and which it has shown to be gone. */
class BaselineUse {

  /** How many reports the baseline hides. */
  hidden = 0;

  /** @type {Set<string>} */
  #met = new Set();

  /** @type {Map<string, Set<string>>} By process, the rules that could not have reported all that they know of it. */
  #unchecked = new Map();
  #entries;
  #settings;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#entries = Object.values(settings).find(({ options }) => options.baseline)?.options.baseline?.entries ?? [];
  }

  /**
   * @param {import('./examine.js').Checked} outcome
   * @param {import('../config/check.js').Host} host
   */
  add({ xml, report }, host) {
    this.hidden += report.baselined.length;
    report.baselined.forEach(entry => this.#met.add(lineOf(entry)));

    const open = [ ...undecidedOf(report), ...report.baselined.filter(({ kind }) => kind === 'unknown') ].map(ruleOf);
    const unchecked = DESCRIPTIONS.flatMap(({ name, projectKinds }) => {
      const options = this.#settings[name]?.options;

      return !options || !isAsked(name, options) || open.includes(name) ? name : host.projectFor(globsOf(options)) ? [] : projectKinds;
    });

    for (const process of this.#entries.length ? processesIn(xml) : []) {
      this.#unchecked.set(process, new Set([ ...this.#unchecked.get(process) ?? [], ...unchecked ]));
    }
  }

  /** An entry is stale if its process was checked without it coming up, or is in no diagram any more. */
  stale() {
    const unmet = this.#entries.filter(entry => !this.#met.has(lineOf(entry)) && DESCRIPTIONS.some(({ name }) => name === entry.rule));
    const onDisk = unmet.some(({ process }) => !this.#unchecked.has(process)) ? processesOnDisk() : undefined;

    return unmet.filter(({ process, rule, kind }) => {
      const unchecked = this.#unchecked.get(process);

      return unchecked ? !unchecked.has(rule) && !unchecked.has(kind) : onDisk?.has(process) === false;
    });
  }

  /** Writes the entries that were met, and the old ones that are not stale. */
  write() {
    const [ old, stale ] = [ this.#entries, this.stale() ].map(entries => new Set(entries.map(lineOf)));
    const lines = [ ...new Set([ ...this.#met, ...old ]) ].filter(line => !stale.has(line)).sort();
    const text = `{\n  "version": ${BASELINE_VERSION},\n  "entries": [${lines.map(line => `\n    ${line}`).join()}\n  ]\n}\n`;

    if (existsSync(BASELINE_FILE)) {
      const before = readFileSync(BASELINE_FILE);

      replaceFile(BASELINE_FILE, before, Buffer.from(before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text), 'the baseline');
    } else {
      try {
        writeFileSync(BASELINE_FILE, text, { flag: 'wx' });
      } catch (error) {
        throw systemError('Cannot write the baseline', error);
      }
    }

    return { entries: lines.length, added: lines.filter(line => !old.has(line)).length, dropped: stale.size };
  }
}

module.exports = { BaselineUse };
