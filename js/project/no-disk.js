'use strict';

/**
 * A browser has no files to read, so each diagram is checked alone.
 *
 * @type {(globs: string[] | undefined) => import('./project.js').Project | undefined}
 */
const projectOnDisk = () => undefined;

module.exports = { projectOnDisk };
