'use strict';

const fs = require('node:fs');
const path = require('node:path');

const { projectGlobs } = require('../config/check.js');
const { presetSettings, withOptions } = require('../config/read.js');
const { realPath } = require('../project/find-files.js');
const { projectOnDisk } = require('../project/on-disk.js');
const { createCheckRoute } = require('./check-route.js');
const { readPageFiles } = require('./page-files.js');
const { Refusal } = require('./refusal.js');

/** @import { IncomingMessage } from 'node:http' */
/** @import { Options } from '../index' */
/** @import { Settings } from '../config/read' */
/** @import { Content } from './page-files' */
/** @typedef {{ methods: string[], answer: (request: IncomingMessage, query: URLSearchParams) => Content | Promise<Content> }} Route */

/**
 * @param {unknown} value
 * @returns {Content}
 */
function json(value) {
  return { type: 'application/json; charset=utf-8', body: JSON.stringify(value) };
}

/**
 * Read for each request, so that a reload shows what is on disk.
 *
 * @param {string} file
 * @returns {Content}
 */
function diagram(file) {
  try {
    return { type: 'application/xml', body: fs.readFileSync(file) };
  } catch (error) {
    throw new Refusal(404, 'NOT_FOUND', `${path.basename(file)} can no longer be read (${/** @type {NodeJS.ErrnoException} */ (error).code}).`);
  }
}

/**
 * The project as it now is on disk, in the form that `hostFrom` takes.
 *
 * @param {string | undefined} file
 * @param {Settings} rules
 */
function describeProject(file, rules) {
  const projects = projectGlobs(rules).map(globs => /** @type {const} */ ([ JSON.stringify(globs), projectOnDisk(globs) ]));
  const real = file && realPath(file);

  return {
    file: projects.flatMap(([ , project ]) => project?.names ?? []).find(name => realPath(name) === real),
    outlines: Object.fromEntries(projects)
  };
}

/**
 * @param {string | undefined} file
 * @param {Options} options
 * @param {Settings} [rules]
 * @returns {(request: IncomingMessage) => Promise<Content>}
 */
function createRouter(file, options, rules) {
  const check = createCheckRoute(rules ?? withOptions(presetSettings('all'), options));

  /** @type {Map<string, Route>} */
  const routes = new Map([ [ '/check', { methods: [ 'POST' ], answer: async (request, query) => json(await check(request, query)) } ] ]);

  /** @type {(pathname: string, answer: Route['answer']) => unknown} */
  const get = (pathname, answer) => routes.set(pathname, { methods: [ 'GET', 'HEAD' ], answer });

  readPageFiles().forEach((content, pathname) => get(pathname, () => content));
  get('/settings', () => json({ file: file && path.basename(file), options, rules, project: rules && describeProject(file, rules) }));

  if (file) {
    get('/file', () => diagram(file));
  }

  return async request => {
    const [ pathname, ...query ] = (request.url ?? '').split('?');
    const route = routes.get(pathname);

    if (!route) {
      throw new Refusal(404, 'NOT_FOUND', `There is nothing at ${pathname}. The page is at /, and the check at POST /check.`);
    }

    if (!route.methods.includes(request.method ?? '')) {
      throw new Refusal(405, 'METHOD_NOT_ALLOWED', `Use ${route.methods[0]} for ${pathname}.`, { Allow: route.methods.join(', ') });
    }

    return route.answer(request, new URLSearchParams(query.join('?')));
  };
}

module.exports = { createRouter, json };
