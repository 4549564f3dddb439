'use strict';

const { parseArgs } = require('node:util');

const { GAPS, PLATFORMS, RECEIVERS } = require('../options.js');
const { HAZARD_RULES, PROPERTIES } = require('../rule-names.js');

/**
 * @typedef {object} Call what the command line asks for
 * @property {'check' | 'serve' | 'install-modeler-plugin' | 'help' | 'version'} command
 * @property {string[]} paths
 * @property {import('../index.js').Options} options only those that a flag sets
 * @property {string} [config]
 * @property {string[]} [project]
 * @property {boolean} strict
 * @property {'use' | 'ignore' | 'update'} baseline
 * @property {'check' | 'fix' | 'diff'} mode
 * @property {'text' | 'json' | 'sarif'} format
 * @property {string} stdinName
 * @property {boolean} [color]
 * @property {string} [host]
 * @property {number} [port]
 */

class UsageError extends Error {}

const OPTION_FLAGS = /** @type {const} */ ({
  'properties': { type: 'string', multiple: true },
  'ignore': { type: 'string', multiple: true },
  'receivers': { type: 'string' },
  'gaps': { type: 'string' },
  'max-states': { type: 'string' },
  'no-reduce': { type: 'boolean' },
  'no-fixes': { type: 'boolean' },
  'hazards': { type: 'string', multiple: true },
  'no-hazards': { type: 'boolean' },
  'platform': { type: 'string' },
  'external': { type: 'string', multiple: true },
  'changing': { type: 'string', multiple: true },
  'project': { type: 'string', multiple: true },
  'config': { type: 'string', short: 'c' },
  'no-baseline': { type: 'boolean' },
  'strict': { type: 'boolean' }
});

const FILE_FLAGS = /** @type {const} */ ({
  'fix': { type: 'boolean' },
  'diff': { type: 'boolean' },
  'update-baseline': { type: 'boolean' },
  'unsafe-fixes': { type: 'boolean' },
  'format': { type: 'string', short: 'f' },
  'stdin-filename': { type: 'string' },
  'color': { type: 'boolean' },
  'no-color': { type: 'boolean' }
});

const SERVER_FLAGS = /** @type {const} */ ({ host: { type: 'string' }, port: { type: 'string' } });

const FLAGS = /** @type {const} */ ({
  ...OPTION_FLAGS,
  ...FILE_FLAGS,
  ...SERVER_FLAGS,
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' }
});

const FLAGS_OF_COMMAND = {
  'check': { ...OPTION_FLAGS, ...FILE_FLAGS },
  'serve': { ...OPTION_FLAGS, ...SERVER_FLAGS },
  'install-modeler-plugin': {}
};

/**
 * @param {string[]} args
 * @returns {Call}
 */
function parseArguments(args) {
  const [ first ] = args;
  const named = first === 'serve' || first === 'install-modeler-plugin' ? first : undefined;
  const { values, positionals } = parseFlags(named ? args.slice(1) : args);

  /** @type {Call} */
  const call = {
    command: values.help ? 'help' : values.version ? 'version' : named ?? 'check',
    paths: positionals,
    options: {
      properties: list(values.properties)?.map(name => oneOf('properties', name, PROPERTIES)),
      ignore: list(values.ignore),
      receivers: values.receivers === undefined ? undefined : oneOf('receivers', values.receivers, RECEIVERS),
      gaps: values.gaps === undefined ? undefined : oneOf('gaps', values.gaps, GAPS),
      maxStates: wholeNumber('max-states', values['max-states'], 1, Number.MAX_SAFE_INTEGER),
      reduce: values['no-reduce'] ? false : undefined,
      fixes: values['no-fixes'] ? false : undefined,
      hazards: values['no-hazards'] ? [] : list(values.hazards)?.map(name => oneOf('hazards', name, HAZARD_RULES)),
      platform: values.platform === undefined ? undefined : oneOf('platform', values.platform, PLATFORMS),
      external: list(values.external),
      changing: list(values.changing),
      unsafeFixes: values['unsafe-fixes']
    },
    config: values.config,
    project: values.project,
    strict: values.strict ?? false,
    baseline: values['update-baseline'] ? 'update' : values['no-baseline'] ? 'ignore' : 'use',
    mode: values.diff ? 'diff' : values.fix ? 'fix' : 'check',
    format: oneOf('format', values.format ?? 'text', /** @type {const} */ ([ 'text', 'json', 'sarif' ])),
    stdinName: values['stdin-filename'] ?? '<stdin>',
    color: values['no-color'] ? false : values.color,
    host: values.host,
    port: wholeNumber('port', values.port, 0, 65535)
  };

  rejectConflicts(call, Object.keys(values));

  return call;
}

/** @param {string[]} args */
function parseFlags(args) {
  const config = { args, options: FLAGS, allowPositionals: true };

  for (const token of parseArgs({ ...config, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option' && !Object.hasOwn(FLAGS, token.name)) {
      throw new UsageError(`Unknown option ${token.rawName}`);
    }
  }

  try {
    return parseArgs(config);
  } catch (error) {
    throw new UsageError(/** @type {Error} */ (error).message.split('\n')[0]);
  }
}

/**
 * @param {Call} call
 * @param {string[]} given the names of the flags
 */
function rejectConflicts({ command, paths, options, config, project, mode, format, host }, given) {
  if (command === 'help' || command === 'version') {
    return;
  }

  const stray = given.find(flag => !(flag in FLAGS_OF_COMMAND[command]));
  const besideUpdate = given.includes('update-baseline') && given.find(flag => [ 'fix', 'diff', 'format', 'no-baseline' ].includes(flag));
  const conflict =
    stray && `--${stray} does not go with ${command === 'check' ? 'checking files' : command}` ||
    command !== 'check' && paths.length > 1 && `${command} takes one path at most` ||
    besideUpdate && `--${besideUpdate} does not go with --update-baseline` ||
    host === '' && '--host takes an address' ||
    config === '' && '--config takes a file' ||
    project?.includes('') && '--project takes a glob or a folder' ||
    given.includes('hazards') && given.includes('no-hazards') && '--hazards does not go with --no-hazards' ||
    mode !== 'check' && options.fixes === false && `--${mode} does not go with --no-fixes` ||
    mode === 'diff' && format === 'sarif' && '--diff does not go with --format sarif' ||
    mode === 'fix' && paths.includes('-') && paths.length > 1 && '--fix prints standard input when fixed, so - must be the only input';

  if (conflict) {
    throw new UsageError(conflict);
  }
}

/** @param {string[] | undefined} values of a flag that may be repeated, each with commas between its items */
function list(values) {
  return values?.flatMap(value => value.split(',')).map(item => item.trim());
}

/**
 * @template {string} T
 * @param {string} flag
 * @param {string} value
 * @param {readonly T[]} choices
 * @returns {T}
 */
function oneOf(flag, value, choices) {
  const choice = choices.find(candidate => candidate === value);

  if (!choice) {
    throw new UsageError(`--${flag} takes ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not "${value}"`);
  }

  return choice;
}

/**
 * @param {string} flag
 * @param {string | undefined} value
 * @param {number} least
 * @param {number} most
 */
function wholeNumber(flag, value, least, most) {
  if (value === undefined) {
    return undefined;
  }

  const number = value.trim() ? Number(value) : NaN;

  if (!Number.isInteger(number) || number < least || number > most) {
    throw new UsageError(`--${flag} takes a whole number from ${least} to ${most}, not "${value}"`);
  }

  return number;
}

module.exports = { parseArguments, UsageError };
