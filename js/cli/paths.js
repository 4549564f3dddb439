'use strict';

const { existsSync } = require('node:fs');
const { dirname, isAbsolute, join, relative, sep } = require('node:path');

/**
 * A path with forward slashes, as diffs and SARIF want it.
 *
 * @param {string} folder
 * @param {string} file
 * @returns {string | undefined} Nothing if the file is outside of the folder.
 */
function pathWithin(folder, file) {
  const path = relative(folder, file).replaceAll(sep, '/');

  return path.startsWith('../') || isAbsolute(path) ? undefined : path;
}

/** The root of the Git repository around the working directory, or else that directory. */
function repositoryRoot() {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) {
      return folder;
    }

    if (folder === dirname(folder)) {
      return process.cwd();
    }
  }
}

module.exports = { pathWithin, repositoryRoot };
