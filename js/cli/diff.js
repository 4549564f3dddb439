'use strict';

const { structuredPatch } = require('diff');

const { decode } = require('../format/decode.js');
const { printable } = require('../format/printable.js');
const { relativePath, isOutsideWorkingDirectory } = require('./paths.js');

/**
 * A unified diff in the form that `git apply` and `patch -p1` take, as text whatever the file's encoding.
 *
 * @param {string} file
 * @param {Buffer} before
 * @param {Buffer} after
 * @returns {string}
 */
function unifiedDiff(file, before, after) {
  const { hunks } = structuredPatch('', '', textOf(before), textOf(after), '', '', { context: 3 });
  const path = isOutsideWorkingDirectory(file) ? file.replace(/^\//, '') : relativePath(file);

  // A tab tells `patch` where a name with spaces ends.
  const name = printable(path) + (path.includes(' ') ? '\t' : '');

  return [
    `--- a/${name}`,
    `+++ b/${name}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [ `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`, ...lines ]),
    ''
  ].join('\n');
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
