'use strict';

const { inBackground } = require('../../editor/check/background.js');
const { normalize } = require('./paths.js');

/** @import { Entry } from '../../project/project' */
/** @typedef {{ send(event: string, ...args: unknown[]): unknown, on(event: string, listener: Function): unknown }} Backend */
/** @typedef {{ readFile(path: string): Promise<{ contents: string }> }} FileSystem */

/** The backend reports file after file and never says that it is done. Half a project would show calls as missing. */
const QUIET_MS = 500;

/** How long the backend may take to find the first file of a folder. */
const FIRST_FILE_MS = 2000;

/** The files that the Modeler's backend watches, from Modeler 5.34. */
class FileIndex {

  /** @type {Map<string, { contents: string, entry?: Entry }>} */
  #files = new Map();
  /** @type {Map<string, Promise<unknown>>} */
  #roots = new Map();
  /** @type {{ file?: { path?: string, contents?: string | null } }[]} */
  #items = [];
  /** @type {(() => void)[]} */
  #waiting = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #backend;
  #fileSystem;
  #onChange;

  /**
   * @param {Backend} backend
   * @param {FileSystem} fileSystem
   * @param {() => void} onChange
   */
  constructor(backend, fileSystem, onChange) {
    this.#backend = backend;
    this.#fileSystem = fileSystem;
    this.#onChange = onChange;

    backend.on('file-context:changed', (/** @type {unknown} */ _, /** @type {any} */ items) => {
      this.#items = items;
      this.#takeInAfter(QUIET_MS);
    });
  }

  get paths() {
    return [ ...this.#files.keys() ];
  }

  /**
   * Resolves when the folder's files are known. It rejects in a Modeler that cannot watch folders.
   *
   * @param {string} filePath
   */
  watch(filePath) {
    const start = async () => {
      await this.#backend.send('file-context:add-root', { filePath });
      this.#takeInAfter(FIRST_FILE_MS);
      await new Promise(resolve => this.#waiting.push(() => resolve(undefined)));
    };

    return this.#roots.get(filePath) ?? this.#roots.set(filePath, start()).get(filePath);
  }

  /**
   * What a project keeps of these files. Each is read once for each change to it.
   *
   * @param {string[]} paths
   * @returns {Promise<Map<string, Entry | undefined>>}
   */
  async outlines(paths) {
    const wanted = new Set(paths);
    const files = new Map([ ...this.#files ].filter(([ path ]) => wanted.has(path)));
    const unread = [ ...files ].filter(([ , { entry } ]) => !entry).map(([ path, { contents } ]) => [ path, contents ]);

    for (const [ path, entry ] of unread.length ? await inBackground('outline', Object.fromEntries(unread)) : []) {
      Object.assign(files.get(path) ?? {}, { entry });
    }

    return new Map([ ...files ].map(([ path, { entry } ]) => [ path, entry ]));
  }

  /** @param {number} ms */
  #takeInAfter(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#takeIn(), ms);
  }

  async #takeIn() {
    const listed = new Map(this.#items.flatMap(({ file }) => file?.path ? [ [ normalize(file.path), file.contents ?? '' ] ] : []));

    // The backend also drops a file when its tab is closed.
    await Promise.all(this.paths.filter(path => !listed.has(path)).map(path =>
      this.#fileSystem.readFile(path).then(({ contents }) => listed.set(path, contents), () => {})));

    this.#files = new Map([ ...listed ].map(([ path, contents ]) => {
      const known = this.#files.get(path);

      return [ path, known?.contents === contents ? known : { contents } ];
    }));

    this.#waiting.splice(0).forEach(resume => resume());
    this.#onChange();
  }
}

module.exports = { FileIndex };
