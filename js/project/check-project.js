'use strict';

const { callEngine, checkInBackground, engine } = require('../engine/call.js');
const { codedError, describeError, describeValue } = require('../errors.js');
const { formOf } = require('../input.js');
const { validateOptions } = require('../options.js');
const { link, withLinks } = require('./link.js');

/** @import { Failure, Options, ProjectReport, Report } from '../index' */
/** @typedef {{ report: Report, outline: string } | { error: Failure }} Outcome */

/** Keeps the threads busy, and bounds how many files the engine holds a copy of. */
const FILES_UNDER_WAY = 32;

/** @type {(files: unknown, options?: Options) => ProjectReport} */
function checkProject(files, options) {
  const entries = entriesOf(files);
  const valid = engineOptions(options);

  return finish(entries, valid, entries.map(([ , xml ]) => {
    try {
      return outcomeOf(callEngine('check', formOf(xml, [ 'text', 'bytes' ]), xml, valid).value);
    } catch (error) {
      return { error: describeError(error) };
    }
  }));
}

/** @type {(files: unknown, options?: Options) => Promise<ProjectReport>} */
async function checkProjectAsync(files, options) {
  const entries = entriesOf(files);
  const valid = engineOptions(options);
  const queue = entries.entries();

  /** @type {Outcome[]} */
  const outcomes = new Array(entries.length);

  await Promise.all(Array.from({ length: FILES_UNDER_WAY }, async () => {
    for (const [ index, [ , xml ] ] of queue) {
      try {
        outcomes[index] = outcomeOf(await checkInBackground(formOf(xml, [ 'text', 'bytes' ]), xml, valid));
      } catch (error) {
        outcomes[index] = { error: describeError(error) };
      }
    }
  }));

  return finish(entries, valid, outcomes);
}

/** @type {(files: unknown) => [ string, any ][]} */
function entriesOf(files) {

  // A Map or a Buffer would pass for a project with no diagram in it.
  if (Object.prototype.toString.call(files) !== '[object Object]') {
    const found = files instanceof Map ? 'a Map' : describeValue(files);

    throw codedError('INVALID_INPUT', `The files must be a plain object with the XML of each file by its name, not ${found}`);
  }

  // A missing engine fails here, and not for every file.
  engine();

  return Object.entries(/** @type {object} */ (files));
}

/**
 * A copy, since the caller may change its arrays while the checks run.
 *
 * @type {(options: unknown) => Options}
 */
const engineOptions = options => JSON.parse(JSON.stringify({ ...validateOptions(options), inProject: true }));

/** @type {(reply: Report & { outline?: string }) => Outcome} */
const outcomeOf = ({ outline = '', ...report }) => ({ report, outline });

/** @type {(entries: [ string, unknown ][], options: Options, outcomes: Outcome[]) => ProjectReport} */
function finish(entries, options, outcomes) {
  const named = outcomes.map((outcome, index) => ({ name: entries[index][0], ...outcome }));
  const links = link(named.map(file => [ file.name, 'outline' in file ? file.outline : undefined ]), options);

  return {
    files: Object.fromEntries(named.filter(file => 'report' in file).map(({ name, report }) => [ name, withLinks(report, links.get(name)) ])),
    errors: Object.fromEntries(named.filter(file => 'error' in file).map(({ name, error }) => [ name, error ]))
  };
}

module.exports = { checkProject, checkProjectAsync };
