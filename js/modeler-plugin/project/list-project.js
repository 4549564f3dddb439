'use strict';

// Runs in the Modeler's main process, whose working directory is not the project's.

const { join, relative, resolve, sep } = require('node:path');

const { glob } = require('tinyglobby');

const { diagramsIn, realPath, statsOf } = require('../../project/find-files.js');
const { exclusionMatcher, isMeantBy, isOutsideSources } = require('../../project/globs.js');

/** @typedef {{ folder: string, globs: string[], file: string }} Query `file` is the open one */
/** @typedef {{ name: string, path: string, stamp: string }} Listed `stamp` changes when the file does */
/** @typedef {{ files: Listed[], ownName?: string }} Listing `ownName` is the name of the open file among them */

/** @type {(entry: string, folder: string) => Promise<string[]>} */
async function pathsOf(entry, folder) {
  const path = resolve(folder, entry);
  const stats = statsOf(path);

  if (stats) {
    return stats.isDirectory() ? diagramsIn(path, isOutsideSources).map(found => found.path) : [ path ];
  }

  const ignore = entry.includes('node_modules') ? [] : [ '**/node_modules/**' ];
  const matches = await glob(entry.replaceAll(sep, '/'), { cwd: folder, expandDirectories: false, ignore });

  return matches.filter(match => isMeantBy(entry, match)).sort().map(match => join(folder, match));
}

/**
 * The files that the command would find from that folder. One that links lead to is listed once.
 *
 * @param {Query} query
 * @returns {Promise<Listing>}
 */
async function listProject({ folder, globs, file }) {
  const isExcluded = exclusionMatcher(globs);

  /** @type {Map<string, Listed>} */
  const files = new Map();

  for (const entry of globs.filter(other => !other.startsWith('!'))) {
    const paths = await pathsOf(entry, folder);

    if (!paths.length) {
      throw new Error(`The project "${entry}" matches no diagram in ${folder}`);
    }

    for (const found of paths) {
      const [ name, path, stats ] = [ relative(folder, found).replaceAll(sep, '/'), realPath(found), statsOf(found) ];

      if (!isExcluded(name) && !files.has(path)) {
        files.set(path, { name, path, stamp: `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}` });
      }
    }
  }

  return { files: [ ...files.values() ], ownName: files.get(realPath(file))?.name };
}

module.exports = { listProject };
