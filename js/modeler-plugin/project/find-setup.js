'use strict';

const { projectGlobs } = require('../../config/check.js');
const { presetSettings, readConfig, withOptions } = require('../../config/read.js');
const { BASELINE_FILE, readBaseline, readSettings, SETTINGS_FILE } = require('../../config/shared-files.js');
const { globsOf } = require('../../options.js');
const { foldersAbove, normalize, relative, resolve } = require('./paths.js');

/** @import { Settings } from '../../config/read' */
/** @import { Setup } from '../../editor/check/checker' */
/** @import { FileIndex, FileSystem } from './file-index' */

/**
 * @param {string} name
 * @param {string} file
 * @param {FileSystem} fileSystem
 * @returns {Promise<{ folder: string, contents: string } | undefined>} The nearest file of that name, beside or above.
 */
async function findAbove(name, file, fileSystem) {
  for (const folder of foldersAbove(file)) {
    try {
      return { folder, contents: (await fileSystem.readFile(folder + name)).contents };
    } catch (error) {
      const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
      const [ cause ] = /\b(EACCES|EISDIR|EPERM)\b/.exec(`${code} ${message}`) ?? [];

      if (cause) {
        throw new Error(`${folder}${name} cannot be read (${cause})`, { cause: error });
      }
    }
  }
}

/**
 * A config that says nothing of our rules is for other tools, and does not switch the plugin off.
 *
 * @param {{ folder: string, contents: string }} config
 */
function rulesIn({ folder, contents }) {
  const rules = readConfig(contents, `${folder}.bpmnlintrc`);

  return Object.keys(rules).length || /soundness\\?\//.test(contents) ? rules : undefined;
}

/**
 * The rules of the nearest `.bpmnlintrc`, with the options of the nearest `soundness.json` and baseline.
 *
 * @param {string} file
 * @param {FileSystem} fileSystem
 * @returns {Promise<{ rules?: Settings, folder?: string }>} `folder` is where the globs of their project start.
 */
async function findRules(file, fileSystem) {
  const [ config, settings, baseline ] = await Promise.all([ '.bpmnlintrc', SETTINGS_FILE, BASELINE_FILE ].map(name => findAbove(name, file, fileSystem)));
  const own = config && rulesIn(config);
  const folder = (own ? config : settings)?.folder;
  const shared = {
    ...settings && readSettings(settings.contents, settings.folder + SETTINGS_FILE),
    ...baseline && readBaseline(baseline.contents, baseline.folder + BASELINE_FILE)
  };

  if (settings && folder && settings.folder !== folder) {
    shared.project = globsOf(shared)?.map(glob => glob.replace(/^(!?)(.*)/s, (_, not, rest) => not + (relative(folder, resolve(settings.folder, rest)) || '.')));
  }

  return { folder, rules: settings || baseline ? withOptions(own ?? presetSettings('recommended'), {}, shared) : own };
}

/**
 * The files that each list of globs names.
 *
 * @param {string[][]} lists
 * @param {{ folder: string, file: string, index: FileIndex }} place
 * @returns {Promise<Setup['project']>}
 */
async function projectOf(lists, { folder, file, index }) {
  const listings = await Promise.all(lists.map(globs => index.list({ folder, globs, file })));
  const outlines = await Promise.all(listings.map(async ({ files }, at) =>
    [ JSON.stringify(lists[at]), await Promise.all(files.map(async listed => [ listed.name, await index.outline(listed) ])) ]));

  return { file: listings.find(({ ownName }) => ownName)?.ownName ?? relative(folder, file), outlines: Object.fromEntries(outlines) };
}

/**
 * The rules and the project for a file: those of the nearest files of settings, and otherwise the process
 * application. It throws if one of them cannot be used.
 *
 * @param {string} path
 * @param {{ fileSystem: FileSystem, index: FileIndex, onProject: (rules?: Settings) => void }} host
 *   `onProject` gets the rules before a project is read, which takes a while
 * @returns {Promise<Setup>}
 */
async function findSetup(path, { fileSystem, index, onProject }) {
  const file = normalize(path);
  const { rules, folder } = await findRules(file, fileSystem);

  if (folder && rules && projectGlobs(rules).length) {
    onProject(rules);

    return { rules, project: await projectOf(projectGlobs(rules), { folder, file, index }) };
  }

  const application = await findAbove('.process-application', file, fileSystem);

  if (!application) {
    return { rules };
  }

  const preset = presetSettings('project');
  const inApplication = Object.fromEntries(Object.entries(rules ?? preset).map(([ rule, { level, options } ]) =>
    [ rule, { level, options: { ...preset[/** @type {keyof Settings} */ (rule)]?.options, ...options } } ]));

  onProject(rules);

  return { rules: inApplication, project: await projectOf(projectGlobs(inApplication), { folder: application.folder, file, index }) };
}

module.exports = { findSetup };
