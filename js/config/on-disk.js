'use strict';

const { lstatSync, readFileSync, statSync } = require('node:fs');

const { codedError } = require('../errors.js');
const { BASELINE_FILE, readBaseline, readSettings, SETTINGS_FILE } = require('./shared-files.js');

/** @import { RuleOptions } from '../index' */

/** @type {(name: string, read: typeof readSettings) => RuleOptions} */
function optionsIn(name, read) {
  let content;

  try {
    if (!lstatSync(name, { throwIfNoEntry: false })) {
      return {};
    }

    // Reading a pipe would never end.
    if (!statSync(name).isFile()) {
      throw new Error('it is not a regular file');
    }

    content = readFileSync(name);
  } catch (cause) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (cause);

    throw codedError('INVALID_CONFIG', `${name} cannot be read (${code ?? message})`, { cause });
  }

  return read(content, name);
}

/**
 * What the two files in the working directory give to every rule.
 *
 * @returns {RuleOptions}
 */
function sharedOptions(withBaseline = true) {
  return { ...optionsIn(SETTINGS_FILE, readSettings), ...withBaseline && optionsIn(BASELINE_FILE, readBaseline) };
}

module.exports = { sharedOptions };
