'use strict';

const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');

const { sharedOptions } = require('../config/on-disk.js');
const { presetSettings, readConfig, withOptions } = require('../config/read.js');
const { defaultLevel } = require('../format/text.js');
const { systemError } = require('./failures.js');

/** @import { RuleName } from '../index' */
/** @import { Settings } from '../config/read' */
/** @import { Level } from '../rule-names' */
/** @import { Call } from './arguments' */

/**
 * The rules that are on, with their options and with the level that decides the exit status.
 *
 * @param {Call} call
 * @returns {Settings}
 */
function settingsOf({ config, options, project, strict, baseline }) {
  const rules = config === undefined ? presetSettings('all') : readConfig(readConfigFile(config), config, loadConfig);

  return Object.fromEntries(Object.entries(withOptions(rules, { ...options, project }, sharedOptions(baseline !== 'ignore')))
    .map(([ rule, setting ]) => [ rule, strict ? { ...setting, level: 'error' } : setting ]));
}

/** @type {(settings: Settings) => (rule: RuleName) => Level} */
const levelsOf = settings => rule => settings[rule]?.level ?? defaultLevel(rule);

/** @param {string} path */
function readConfigFile(path) {
  try {
    return readFileSync(path);
  } catch (error) {
    throw systemError(`Cannot read the config ${path}`, error);
  }
}

/**
 * A team's own plugin may extend our configs. It is looked for where bpmnlint looks.
 *
 * @type {import('../config/read.js').LoadConfig}
 */
function loadConfig(pkg, name) {
  const load = createRequire(join(process.cwd(), 'package.json'));

  /** @param {string} id */
  const loadIfThere = id => {
    try {
      return load(id);
    } catch (error) {
      if (![ 'MODULE_NOT_FOUND', 'ERR_PACKAGE_PATH_NOT_EXPORTED' ].includes(/** @type {NodeJS.ErrnoException} */ (error).code ?? '')) {
        throw error;
      }
    }
  };

  const root = loadIfThere('./package.json')?.name === pkg ? '.' : pkg;
  const config = loadIfThere(root)?.configs?.[name] ?? loadIfThere(`${root}/config/${name}`);

  if (!config) {
    throw new Error(`it extends the config "${name}" of ${pkg}, which is not installed`);
  }

  return config;
}

module.exports = { levelsOf, settingsOf };
