'use strict';

const { readdirSync, realpathSync, statSync } = require('node:fs');
const { isAbsolute, join, sep } = require('node:path');

const { commandError, systemError } = require('./failures.js');

/**
 * @typedef {object} Input
 * @property {string} name as it is shown
 * @property {string} [path] standard input has none
 * @property {Error} [error] why the argument or folder gives no file
 */

const DIAGRAM_NAME = /\.(bpmn|bpmn2|bpmn20\.xml)$/i;

/**
 * The files that the arguments stand for, in their order, and each once however it is reached.
 *
 * @param {string[]} paths
 * @param {string} stdinName
 * @returns {Input[]}
 */
function findInputs(paths, stdinName) {

  /** @type {Input[]} */
  const inputs = paths.flatMap(path => path === '-' ? { name: stdinName } : expand(path));
  const seen = new Set();

  return inputs.filter(({ path }) => {
    const key = path && realPath(path);

    return !seen.has(key) && seen.add(key);
  });
}

/**
 * What exists is never read as a glob, so `order [old].bpmn` is a file name.
 *
 * @param {string} path
 * @returns {Input[]}
 */
function expand(path) {
  const stats = statsOf(path);

  if (stats?.isDirectory()) {
    return orFail(path, diagramsIn(path), 'The folder holds no .bpmn file');
  }

  return !stats && /[*?[{(]/.test(path) ? orFail(path, matchesOf(path), 'No file matches') : [ { name: path, path } ];
}

/** @type {(path: string, inputs: Input[], message: string) => Input[]} */
const orFail = (path, inputs, message) => inputs.length ? inputs : [ { name: path, path, error: commandError('NO_FILES', message) } ];

/**
 * Not a glob, which would pass over a folder that it cannot read and let the run succeed.
 *
 * @param {string} folder
 * @returns {Input[]}
 */
function diagramsIn(folder) {
  let entries;

  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    return [ { name: folder, path: folder, error: systemError('Cannot read the folder', error) } ];
  }

  return entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(entry => {
      const path = join(folder, entry.name);

      if (entry.isDirectory()) {
        return diagramsIn(path);
      }

      return DIAGRAM_NAME.test(entry.name) && (entry.isFile() || entry.isSymbolicLink()) ? { name: path, path } : [];
    });
}

/**
 * @param {string} pattern
 * @returns {Input[]}
 */
function matchesOf(pattern) {
  const { globSync } = require('tinyglobby');

  return globSync(pattern.replaceAll(sep, '/'), {
    absolute: isAbsolute(pattern),
    expandDirectories: false,
    ignore: pattern.includes('node_modules') ? [] : [ '**/node_modules/**' ]
  }).sort().map(path => ({ name: path, path }));
}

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

module.exports = { findInputs };
