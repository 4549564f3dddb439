'use strict';

const { structuredPatch } = require('diff');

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
  const encoding = encodingOf(before);
  const { hunks } = structuredPatch('', '', decode(before, encoding), decode(after, encoding), '', '', { context: 3 });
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
 * The engine has accepted the file by now, so this need only tell apart the encodings that it reads.
 *
 * @param {Buffer} bytes
 */
function encodingOf(bytes) {
  if (bytes[0] === 0xfe || bytes[0] === 0) {
    return 'utf-16be';
  }

  if (bytes[0] === 0xff || bytes[1] === 0) {
    return 'utf-16le';
  }

  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 4096))?.[1];
  const { encoding } = new TextDecoder(declared);

  return encoding.startsWith('utf') ? 'utf-8' : encoding;
}

/** @type {(bytes: Buffer, encoding: string) => string} */
function decode(bytes, encoding) {

  // Unless it streams, Node 20 reads windows-1252 as ISO-8859-1, and loses the euro sign.
  return new TextDecoder(encoding, { ignoreBOM: encoding === 'utf-8' }).decode(bytes, { stream: true });
}

module.exports = { unifiedDiff };
