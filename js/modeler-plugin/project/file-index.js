'use strict';

const { inBackground } = require('../../editor/check/background.js');
const { LISTING, REQUEST } = require('./channel.js');

/** @import { Entry } from '../../project/project' */
/** @import { Listed, Listing, Query } from './list-project' */
/** @typedef {{ send(event: string, ...args: unknown[]): unknown, on(event: string, listener: Function): unknown }} Backend */
/** @typedef {{ readFile(path: string): Promise<{ contents: string }> }} FileSystem */

/** A menu script that did not load never answers. */
const ANSWER_WITHIN_MS = 30_000;

/**
 * The files of projects. The Modeler's own file context is of no use here: it sends all its files again after each
 * one that it reads, misses deletions, and does not follow a link.
 */
class FileIndex {

  /** @type {Map<string, { stamp: string, entry: Promise<Entry> }>} */
  #files = new Map();
  /** @type {Map<string, (answer: Listing & { error?: string }) => void>} */
  #waiting = new Map();
  #backend;
  #fileSystem;

  /**
   * @param {Backend} backend
   * @param {FileSystem} fileSystem
   */
  constructor(backend, fileSystem) {
    this.#backend = backend;
    this.#fileSystem = fileSystem;

    backend.on(LISTING, (/** @type {unknown} */ _, /** @type {any} */ answer) => this.#waiting.get(answer.id)?.(answer));
  }

  /**
   * Asks the menu script.
   *
   * @param {Query} query
   * @returns {Promise<Listing>}
   */
  list(query) {
    const id = String(Math.random());

    return new Promise((resolve, reject) => {
      this.#waiting.set(id, answer => answer.error ? reject(new Error(answer.error)) : resolve(answer));
      setTimeout(() => reject(new Error(`The Modeler did not list the files in ${query.folder}`)), ANSWER_WITHIN_MS);
      this.#backend.send(REQUEST, LISTING, { id, ...query });
    }).finally(() => this.#waiting.delete(id));
  }

  /**
   * What a project keeps of a file, which is read once for each change to it.
   *
   * @param {Listed} file
   * @returns {Promise<Entry>}
   */
  outline({ path, stamp }) {
    let known = this.#files.get(path);

    if (known?.stamp !== stamp) {
      this.#files.set(path, known = { stamp, entry: this.#read(path) });
    }

    return known.entry;
  }

  /**
   * @param {string} path
   * @returns {Promise<Entry>}
   */
  async #read(path) {
    try {
      const { contents } = await this.#fileSystem.readFile(path);
      const [ [ , entry ] ] = await inBackground('outline', { [path]: contents });

      return entry;
    } catch {
      this.#files.delete(path);

      return { processes: [], error: { code: 'INVALID_INPUT', message: `${path} cannot be read` } };
    }
  }
}

module.exports = { FileIndex };
