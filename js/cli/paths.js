'use strict';

const { isAbsolute, relative, sep } = require('node:path');

/**
 * A path from the working directory, with forward slashes, as diffs and SARIF want it.
 *
 * @param {string} file
 * @returns {string}
 */
function relativePath(file) {
  return relative('', file).replaceAll(sep, '/');
}

/**
 * @param {string} file
 * @returns {boolean}
 */
function isOutsideWorkingDirectory(file) {
  const path = relativePath(file);

  return path.startsWith('../') || isAbsolute(path);
}

module.exports = { relativePath, isOutsideWorkingDirectory };
