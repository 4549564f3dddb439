'use strict';

const { projectGlobs } = require('../config/check.js');
const { projectFiles, realPath, statsOf } = require('../project/find-files.js');
const { readProjectFile } = require('../project/on-disk.js');
const { Project } = require('../project/project.js');
const { PROJECT_RULES } = require('../rule-names.js');

/** @import { Host } from '../config/check' */
/** @import { Settings } from '../config/read' */
/** @import { Input } from './inputs' */

/** The project of each input: the one that the settings give, or else the folder that was named. */
class Projects {

  /** @type {Map<string, Project>} */
  #byGlobs = new Map();

  /** @type {Map<Input, () => Project>} */
  #byInput = new Map();

  /** @type {Set<Input>} */
  #onDisk;

  /**
   * @param {{ inputs: Input[], folders: Input[][] }} found
   * @param {Settings} settings
   */
  constructor({ inputs, folders }, settings) {
    const needsProject = PROJECT_RULES.some(rule => settings[rule]);

    this.#onDisk = new Set(inputs.filter(({ path }) => path && statsOf(path)?.isFile()));

    // The name of standard input says which file it stands in for.
    const nameByRealPath = new Map(inputs.map(({ name, real }) => [ real ?? realPath(name), name ]));

    for (const globs of projectGlobs(settings)) {
      const files = projectFiles(globs).map(file => ({ ...file, name: nameByRealPath.get(realPath(file.path)) ?? file.path }));

      this.#byGlobs.set(JSON.stringify(globs), projectOf([ ...files, ...this.#onDisk ]));
    }

    // Where folders overlap, the larger one counts.
    for (const files of needsProject ? folders.toSorted((a, b) => a.length - b.length) : []) {

      /** @type {Project | undefined} */
      let project;

      files.forEach(input => this.#byInput.set(input, () => project ??= projectOf(files)));
    }
  }

  /** @type {(input: Input) => Host} */
  hostOf(input) {
    return {
      file: input.name,
      unchanged: this.#onDisk.has(input),
      projectFor: globs => globs ? this.#byGlobs.get(JSON.stringify(globs)) : this.#byInput.get(input)?.()
    };
  }

  /** The files of the settings' projects that cannot be read, by name. */
  get errors() {
    return new Map([ ...this.#byGlobs.values() ].flatMap(project => Object.entries(project.errors)));
  }
}

/** @param {{ name: string, path?: string, error?: unknown }[]} files */
function projectOf(files) {
  const project = new Project();

  for (const { name, path = name, error } of new Map(files.map(file => [ file.name, file ])).values()) {
    project.set(name, () => readProjectFile({ path, error }));
  }

  return project;
}

module.exports = { Projects };
