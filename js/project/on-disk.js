'use strict';

const { readFileSync, statSync } = require('node:fs');

const { Project } = require('./project.js');

/** @import { Found } from './find-files' */

/**
 * No one tells a rule that a run is over, so the files are listed again, and those that changed are read again.
 * That may take this share of the time. Time that is not used is saved up, so a small project is always current.
 */
const LISTING_SHARE = 1 / 30;
const MOST_SAVED_MS = 50;

const MAX_PROJECTS = 8;

/** @type {Map<string, { project: Project, versions: Map<string, string>, due: number }>} */
const known = new Map();

/**
 * @param {Found} file
 * @returns {Buffer}
 */
function readProjectFile({ path, error }) {

  // Reading a pipe would take its content away, or never end.
  if (error || !statSync(path).isFile()) {
    throw error ?? Object.assign(new Error('It is not a regular file'), { code: 'NOT_A_FILE' });
  }

  return readFileSync(path);
}

/**
 * The project that the globs stand for in the working directory, as it is on disk.
 *
 * @param {string[] | undefined} globs
 * @returns {Project | undefined}
 */
function projectOnDisk(globs) {
  if (!globs) {
    return undefined;
  }

  const key = JSON.stringify([ process.cwd(), globs ]);
  const entry = known.get(key) ?? { project: new Project(), versions: new Map(), due: -Infinity };

  if (performance.now() >= entry.due) {
    refresh(entry, globs);
    known.delete(key);
    known.set(key, entry);
  }

  if (known.size > MAX_PROJECTS) {
    known.delete([ ...known.keys() ][0]);
  }

  return entry.project;
}

/**
 * @param {{ project: Project, versions: Map<string, string>, due: number }} entry
 * @param {string[]} globs
 */
function refresh(entry, globs) {

  // Loaded late, since most configs have no project.
  const { projectFiles, statsOf } = require('./find-files.js');
  const start = performance.now();
  const files = projectFiles(globs);
  const versions = new Map(files.map(({ path }) => {
    const stats = statsOf(path);

    return [ path, `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}` ];
  }));
  const pause = (performance.now() - start) / LISTING_SHARE;

  entry.project.names.filter(name => !versions.has(name)).forEach(name => entry.project.delete(name));

  for (const file of files) {
    if (versions.get(file.path) !== entry.versions.get(file.path)) {
      entry.project.set(file.path, () => readProjectFile(file));
    }
  }

  entry.versions = versions;
  entry.due = Math.max(entry.due, performance.now() - MOST_SAVED_MS / LISTING_SHARE) + pause;
}

module.exports = { projectOnDisk, readProjectFile };
