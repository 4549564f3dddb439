'use strict';

const { describeValue } = require('../errors.js');
const { validateRuleConfig } = require('../options.js');
const { name: PACKAGE } = require('../package-info.js');
const { configs } = require('../presets.js');
const { RULES } = require('../rule-names.js');
const { readJson, requireObject, requireUtf8 } = require('./json-file.js');

/** @import { RuleName, RuleOptions } from '../index' */
/** @import { Level } from '../rule-names' */
/** @typedef {Partial<Record<RuleName, { level: Level, options: RuleOptions }>>} Settings the rules that are on */
/** @typedef {(pkg: string, name: string) => unknown} LoadConfig gives another plugin's config, or nothing to skip it */

/** In the order of the numbers that stand for them. */
const LEVELS = /** @type {const} */ ([ 'off', 'warn', 'error', 'info' ]);

/**
 * What a `.bpmnlintrc` says about our rules. It is read as bpmnlint reads it, whose own reader is asynchronous and
 * loads every plugin.
 *
 * @param {string | Uint8Array} content
 * @param {string} name what errors call the file
 * @param {LoadConfig} [loadConfig]
 * @returns {Settings}
 */
function readConfig(content, name, loadConfig = () => undefined) {
  return readJson(content, name, config => settingsOf(entriesOf(config, 'bpmnlint', loadConfig, [])));
}

/** @type {(preset: keyof typeof configs) => Settings} */
const presetSettings = preset => settingsOf(new Map(Object.entries(configs[preset].rules)));

/**
 * @param {Settings} settings
 * @param {RuleOptions} overrides which win over each rule's own options
 * @param {RuleOptions} [defaults]
 * @returns {Settings}
 */
function withOptions(settings, overrides, defaults) {
  const given = Object.fromEntries(Object.entries(overrides).filter(([ , value ]) => value !== undefined));

  return Object.fromEntries(Object.entries(settings)
    .map(([ rule, { level, options } ]) => [ rule, { level, options: { ...defaults, ...options, ...given } } ]));
}

/** @type {(scope: string | undefined, name: string) => string} */
const packageOf = (scope = '', name) => scope + (name === 'bpmnlint' || name.startsWith('bpmnlint-plugin-') ? name : `bpmnlint-plugin-${name}`);

/**
 * The entry of each of our rules. A later one replaces an earlier one whole.
 *
 * @param {unknown} config
 * @param {string} owner the package of the rules that have no prefix
 * @param {LoadConfig} loadConfig
 * @param {string[]} chain the configs that led here
 * @returns {Map<string, unknown>}
 */
function entriesOf(config, owner, loadConfig, chain) {
  const { extends: parents = [], rules } = requireObject(config, chain.length ? `"${chain.at(-1)}"` : 'the config');
  const entries = new Map([ parents ].flat().flatMap(parent => [ ...inheritedEntries(parent, loadConfig, chain) ]));

  for (const [ name, value ] of Object.entries(requireObject(rules ?? {}, '"rules"'))) {
    const [ , scope, plugin, rule ] = /^(?:(@[^/]+\/)?([^@/][^/]*)\/)?([^/]+)$/.exec(name) ?? [];

    if (rule && (plugin ? packageOf(scope, plugin) : owner) === PACKAGE) {
      entries.set(rule, value);
    }
  }

  return entries;
}

/** @type {(parent: unknown, loadConfig: LoadConfig, chain: string[]) => Map<string, unknown>} */
function inheritedEntries(parent, loadConfig, chain) {
  const [ whole, scope, plugin, name ] = typeof parent === 'string' && /^(?:plugin:(@[^/]+\/)?([^@/][^/]*)\/|bpmnlint:)([^/]+)$/.exec(parent) || [];

  if (!whole) {
    throw new Error(`"extends" takes names such as "plugin:soundness/recommended", not ${describeValue(parent)}`);
  }

  if (chain.includes(whole)) {
    throw new Error(`"${whole}" extends itself`);
  }

  const pkg = packageOf(scope, plugin ?? 'bpmnlint');

  if (pkg === PACKAGE && !Object.hasOwn(configs, name)) {
    throw new Error(`there is no config ${describeValue(whole)}; use one of: ${Object.keys(configs).join(', ')}`);
  }

  const config = pkg === PACKAGE ? configs[/** @type {keyof typeof configs} */ (name)] : pkg !== 'bpmnlint' && loadConfig(pkg, name);

  return config ? entriesOf(config, pkg, loadConfig, [ ...chain, whole ]) : new Map();
}

/** @type {(entries: Map<string, unknown>) => Settings} */
function settingsOf(entries) {
  return Object.fromEntries([ ...entries ].flatMap(([ rule, value ]) => {
    const [ given, options ] = Array.isArray(value) ? value : [ value ];
    const level = LEVELS.find((word, number) => [ word, String(number) ].includes(String(given).toLowerCase()));

    if (level === 'off') {
      return [];
    }

    try {
      if (!RULES.some(known => known === rule)) {
        throw new Error(`There is no such rule; use one of: ${RULES.join(', ')}`);
      }

      if (!level) {
        throw new Error(`The level must be "off", "info", "warn" or "error", not ${describeValue(given)}`);
      }

      validateRuleConfig(options);
      requireUtf8(options);
    } catch (error) {
      throw new Error(`${describeValue(`soundness/${rule}`)}: ${/** @type {Error} */ (error).message}`);
    }

    return [ [ rule, { level, options: options ?? {} } ] ];
  }));
}

module.exports = { presetSettings, readConfig, withOptions };
