'use strict';

const { diagramsIn, matchesOf, realPath, statsOf } = require('../project/find-files.js');
const { isHidden } = require('../project/globs.js');
const { commandError, systemError } = require('./failures.js');

/**
 * @typedef {object} Input
 * @property {string} name as it is shown
 * @property {string} [path] standard input has none
 * @property {string} [real] the path without links
 * @property {Error} [error] why the argument or folder gives no file
 */

/**
 * The files that the arguments stand for, in their order, and each once however it is reached.
 *
 * @param {string[]} paths
 * @param {string} stdinName
 * @returns {{ inputs: Input[], folders: Input[][] }} With the files of each argument that is a folder.
 */
function findInputs(paths, stdinName) {
  const groups = paths.map(path => path === '-' ? { isFolder: false, files: [ { name: stdinName } ] } : expand(path));

  /** @type {Map<string | undefined, Input>} */
  const byRealPath = new Map();

  /** @param {Input} file */
  const firstOfItsKind = file => {
    const real = file.path && realPath(file.path);
    const input = byRealPath.get(real) ?? { ...file, real };

    byRealPath.set(real, input);

    return input;
  };

  const folders = groups.map(({ files }) => files.map(firstOfItsKind)).filter((_, index) => groups[index].isFolder);

  return { inputs: [ ...byRealPath.values() ], folders };
}

/**
 * What exists is never read as a glob, so `order [old].bpmn` is a file name.
 *
 * @param {string} path
 * @returns {{ isFolder: boolean, files: Input[] }}
 */
function expand(path) {
  const stats = statsOf(path);

  if (stats?.isDirectory()) {
    const files = diagramsIn(path, isHidden)
      .map(({ path: found, error }) => ({ ...fileAt(found), error: error ? systemError('Cannot read the folder', error) : undefined }));

    return { isFolder: true, files: orFail(path, files, 'The folder holds no .bpmn file') };
  }

  return { isFolder: false, files: !stats && /[*?[{(]/.test(path) ? orFail(path, matchesOf(path).map(fileAt), 'No file matches') : [ fileAt(path) ] };
}

/** @type {(path: string) => Input} */
const fileAt = path => ({ name: path, path });

/** @type {(path: string, inputs: Input[], message: string) => Input[]} */
const orFail = (path, inputs, message) => inputs.length ? inputs : [ { ...fileAt(path), error: commandError('NO_FILES', message) } ];

module.exports = { findInputs };
