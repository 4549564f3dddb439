'use strict';

const { readdirSync, readFileSync } = require('node:fs');
const { join, sep } = require('node:path');

/** @typedef {{ name: string, path: string, bytes: Buffer, real: boolean }} CorpusFile */

const GENERATED = /^(scale|idioms)\//;

/**
 * @param {string} folder
 * @returns {CorpusFile[]}
 */
function readCorpus(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith('.bpmn')).sort();

  if (!names.length) {
    throw new Error(`${folder} holds no .bpmn file.`);
  }

  return names
    .map(name => name.replaceAll(sep, '/'))
    .map(name => ({ name, path: join(folder, name), bytes: readFileSync(join(folder, name)), real: !GENERATED.test(name) }));
}

module.exports = { readCorpus };
