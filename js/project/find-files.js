'use strict';

const { readdirSync, realpathSync, statSync } = require('node:fs');
const { isAbsolute, join, relative, sep } = require('node:path');

const { codedError } = require('../errors.js');
const { exclusionMatcher, isDiagram, isMeantBy, isOutsideSources } = require('./globs.js');

/** @typedef {{ path: string, error?: unknown }} Found a file, or a folder that cannot be read */

/**
 * Not a glob, which would pass over a folder that it cannot read and let the run succeed.
 *
 * @param {string} folder
 * @param {(path: string) => boolean} skips takes a path from the folder, with forward slashes
 * @param {string} [prefix]
 * @returns {Found[]}
 */
function diagramsIn(folder, skips, prefix = '') {
  let entries;

  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return [ { path: folder, error } ];
  }

  return entries
    .filter(entry => (entry.isDirectory() || isDiagram(entry.name)) && !skips(prefix + entry.name))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(entry => {
      const path = join(folder, entry.name);

      if (entry.isDirectory()) {
        return diagramsIn(path, skips, `${prefix}${entry.name}/`);
      }

      return entry.isFile() || entry.isSymbolicLink() ? { path } : [];
    });
}

/**
 * @param {string} pattern
 * @returns {string[]}
 */
function matchesOf(pattern) {
  const { globSync } = require('tinyglobby');

  return globSync(pattern.replaceAll(sep, '/'), {
    absolute: isAbsolute(pattern),
    expandDirectories: false,
    ignore: pattern.includes('node_modules') ? [] : [ '**/node_modules/**' ]
  }).sort();
}

/**
 * The files of a project, by their paths from the working directory.
 *
 * @param {string[]} globs globs, files and folders
 * @returns {Found[]}
 */
function projectFiles(globs) {
  const isExcluded = exclusionMatcher(globs.filter(glob => glob.startsWith('!')).map(glob => `!${relativePath(glob.slice(1))}`));
  const files = globs
    .filter(glob => !glob.startsWith('!'))
    .flatMap(glob => requireFiles(filesOf(glob), glob))
    .map(file => ({ ...file, path: relativePath(file.path) || '.' }))
    .filter(({ path }) => !isExcluded(path));

  return requireFiles(files, globs.join('", "'));
}

/** @type {(entry: string) => Found[]} */
function filesOf(entry) {
  const stats = statsOf(entry);

  if (stats) {
    return stats.isDirectory() ? diagramsIn(entry, isOutsideSources) : [ { path: entry } ];
  }

  return matchesOf(entry).filter(path => isMeantBy(entry, path)).map(path => ({ path }));
}

/** @type {(files: Found[], glob: string) => Found[]} */
function requireFiles(files, glob) {
  if (!files.length) {
    throw codedError('NO_FILES', `The project "${glob}" matches no BPMN file from ${process.cwd()}`);
  }

  return files;
}

/**
 * A path from the working directory, with forward slashes.
 *
 * @param {string} file
 */
const relativePath = file => relative('', file).replaceAll(sep, '/');

// Where these two fail, so does reading the file, which tells the user why.

/** @param {string} path */
function statsOf(path) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** @param {string} path */
function realPath(path) {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

module.exports = { diagramsIn, matchesOf, projectFiles, realPath, relativePath, statsOf };
