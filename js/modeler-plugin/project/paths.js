'use strict';

// The Modeler's window has no `node:path`. Paths are kept with forward slashes, which Windows takes too.

/** @param {string} path */
function normalize(path) {
  return /^([a-z]:[\\/]|\\\\)/i.test(path) ? path.replaceAll('\\', '/').replace(/^[a-z]:/, drive => drive.toUpperCase()) : path;
}

/**
 * @param {string} file
 * @returns {string[]} Nearest first, each with a slash at its end.
 */
function foldersAbove(file) {
  return [ ...file.matchAll(/\//g) ].map(({ index }) => file.slice(0, index + 1)).reverse();
}

/**
 * @param {string} folder with a slash at its end
 * @param {string} path
 */
function relative(folder, path) {
  const folders = foldersAbove(folder);
  const up = folders.findIndex(above => path.startsWith(above));

  return up < 0 ? path : '../'.repeat(up) + path.slice(folders[up].length);
}

/**
 * @param {string} folder with a slash at its end
 * @param {string} path
 */
function resolve(folder, path) {
  const names = folder.split('/').slice(0, -1);

  for (const name of path.split('/').filter(part => part && part !== '.')) {
    if (name !== '..') {
      names.push(name);
    } else if (names.length > 1) {
      names.pop();
    }
  }

  return names.join('/') || '/';
}

module.exports = { foldersAbove, normalize, relative, resolve };
