'use strict';

/**
 * Loaded late, since the command needs it only for a project with globs.
 *
 * @type {(globs: string | string[], options?: { dot: boolean }) => (path: string) => boolean}
 */
const picomatch = (globs, options) => require('picomatch/posix')(globs, options);

const DIAGRAM_NAME = /\.(bpmn|bpmn2|bpmn20\.xml)$/i;

/** Where Maven, Gradle, npm and the IDEs put their copies of the diagrams. */
const BUILD_OUTPUT = [ 'bin', 'build', 'dist', 'out', 'target' ];

/** @param {string} path */
const isDiagram = path => DIAGRAM_NAME.test(path);

/** @param {string} path with forward slashes, from the folder that stands for its diagrams */
const isHidden = path => path.split('/').some(name => name.startsWith('.') || name === 'node_modules');

/**
 * Below `src`, a folder called `build` holds sources.
 *
 * @param {string} path with forward slashes, from the folder that stands for its diagrams
 */
function isOutsideSources(path) {
  return isHidden(path) || BUILD_OUTPUT.includes(path.split('/').find(name => name === 'src' || BUILD_OUTPUT.includes(name)) ?? '');
}

/**
 * Whether a file that the glob matches counts. `models/**` is not meant to take in the README.
 *
 * @param {string} glob
 * @param {string} path
 */
function isMeantBy(glob, path) {
  return (!glob.endsWith('*') || isDiagram(path)) && (glob.includes('node_modules') || !path.split('/').includes('node_modules'));
}

/** @param {string} entry */
const withoutDotSlash = entry => entry.replace(/^(\.(\/+|$))+/, '').replace(/\/+$/, '');

/**
 * @param {string} folder
 * @param {string} path
 * @returns {string | undefined} The rest of the path, if it lies in the folder.
 */
function below(folder, path) {
  return !folder ? path : path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}

/**
 * @param {string[]} globs
 * @returns {(path: string) => boolean} Whether an entry with `!` leaves the path out.
 */
function exclusionMatcher(globs) {
  const excluded = globs.filter(glob => glob.startsWith('!')).map(glob => withoutDotSlash(glob.slice(1))).filter(Boolean);
  const matcherOf = (/** @type {string[]} */ entries) => picomatch(entries.flatMap(glob => [ glob, `${glob}/**` ]), { dot: true });
  const [ matches, matchesAnywhere ] = [ excluded, excluded.filter(glob => glob.startsWith('**')) ].map(matcherOf);

  // No glob's `**` stands for `..`.
  return path => matches(path) || matchesAnywhere(path.replace(/^(\.\.\/)+/, '')) ||
    excluded.some(entry => entry === path || below(entry, path) !== undefined);
}

module.exports = { exclusionMatcher,  isDiagram, isHidden, isMeantBy, isOutsideSources };
