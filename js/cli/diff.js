'use strict';

const { decode } = require('../format/decode.js');
const { printable } = require('../format/printable.js');
const { formatHunks } = require('./hunks.js');
const { pathWithin } = require('./paths.js');

/**
 * A unified diff in the form that `git apply` and `patch -p1` take, as text whatever the file's encoding.
 *
 * @param {string} file
 * @param {Buffer} before
 * @param {Buffer} after
 * @returns {string}
 */
function unifiedDiff(file, before, after) {
  const path = pathWithin('', file) ?? file.replace(/^\//, '');

  // A tab tells `patch` where a name with spaces ends.
  const name = printable(path) + (path.includes(' ') ? '\t' : '');

  return `--- a/${name}\n+++ b/${name}\n${formatHunks(textOf(before), textOf(after))}`;
}

/**
 * With the byte order mark of a UTF-8 file, or a change in its first lines would not apply.
 *
 * @param {Buffer} bytes
 */
function textOf(bytes) {
  return (bytes[0] === 0xef ? '\ufeff' : '') + decode(bytes);
}

module.exports = { unifiedDiff };
