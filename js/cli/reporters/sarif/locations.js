'use strict';

const { pathToFileURL } = require('node:url');

const { decode } = require('../../../format/decode.js');
const { placeOf } = require('../../../format/elements.js');
const { realPath } = require('../../../project/find-files.js');
const { pathWithin, repositoryRoot } = require('../../paths.js');

/** @import { Source } from '../../examine' */

/** Code scanning wants paths from the root of the repository, and the end of each region. */
class Locations {
  #root = repositoryRoot();

  /** @type {WeakMap<Source, string[]>} */
  #lines = new WeakMap();

  /** @param {string} file */
  uriOf(file) {
    const path = pathWithin(this.#root, file) ?? pathWithin(this.#root, realPath(file));

    return path?.split('/').map(encodeURIComponent).join('/') ?? pathToFileURL(file).href;
  }

  /**
   * @param {string} file
   * @param {{ line?: number, column?: number }} [place]
   */
  ofFile(file, { line, column = 1 } = {}) {
    const region = line && { startLine: line, startColumn: column, endLine: line, endColumn: column + 1 };

    return { physicalLocation: { artifactLocation: { uri: this.uriOf(file) }, ...region && { region } } };
  }

  /**
   * The element's start tag.
   *
   * @param {Source} source
   * @param {string} id
   */
  ofElement(source, id) {
    const { line = 1, column = 1 } = placeOf(source.elements, id);
    const lines = this.#lines.get(source) ?? decode(source.xml).split(/\r\n?|\n/);
    const region = { startLine: line, startColumn: column, ...endOfTag(lines, line, column) };

    this.#lines.set(source, lines);

    return { physicalLocation: { artifactLocation: { uri: this.uriOf(source.file) }, region }, logicalLocations: [ { name: id, kind: 'element' } ] };
  }
}

/**
 * The place after the `>`. One in a quoted value does not count.
 *
 * @param {string[]} lines
 * @param {number} line
 * @param {number} column
 */
function endOfTag(lines, line, column) {
  let quote = '';

  for (let row = line - 1, start = column - 1; row < lines.length; row++, start = 0) {
    for (let index = start; index < lines[row].length; index++) {
      const character = lines[row][index];

      if (quote) {
        quote = character === quote ? '' : quote;
      } else if (character === '"' || character === '\'') {
        quote = character;
      } else if (character === '>') {
        return { endLine: row + 1, endColumn: index + 2 };
      }
    }
  }

  return { endLine: line, endColumn: column + 1 };
}

module.exports = { Locations };
