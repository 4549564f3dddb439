'use strict';

const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const { dirname, join } = require('node:path');

const { commandError, systemError } = require('./failures.js');

// The engine's limit.
const MAX_BYTES = 128 * 1024 * 1024;

/**
 * Reads a file or, given no path, standard input. It stops once the engine is sure to refuse the size.
 *
 * @param {string} [path]
 * @returns {Promise<Buffer>}
 */
async function readInput(path) {
  try {
    const stats = path === undefined ? undefined : fs.statSync(path);

    // Not through the thread pool, where it would queue behind the checks.
    if (path && stats?.isFile() && stats.size <= MAX_BYTES) {
      return fs.readFileSync(path);
    }

    const chunks = [];
    let size = 0;

    for await (const chunk of path === undefined ? process.stdin : fs.createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;

      if (size > MAX_BYTES) {
        break;
      }
    }

    return Buffer.concat(chunks);
  } catch (error) {
    throw systemError('Cannot read the file', error);
  }
}

/**
 * Replaces a file in one step, through any symlink, with its mode and owner. On failure it stays as it was.
 *
 * @param {string} path
 * @param {Buffer} before what was read
 * @param {Buffer} after
 * @param {string} [what] for the error
 */
function replaceFile(path, before, after, what = 'the fixed file') {
  try {
    const stats = fs.statSync(path);

    if (!stats.isFile()) {
      throw commandError('NOT_A_FILE', 'it is not a regular file');
    }

    // A rename would replace a read-only file too.
    fs.accessSync(path, fs.constants.W_OK);

    if (!fs.readFileSync(path).equals(before)) {
      throw commandError('FILE_CHANGED', 'it changed while it was being checked');
    }

    const target = fs.realpathSync(path);
    const draft = join(dirname(target), `.bpmn-soundness-${randomUUID()}.tmp`);

    try {
      writeLike(draft, after, stats);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch (error) {
    throw systemError(`Cannot write ${what}`, error);
  }
}

/**
 * @param {string} path of a new file
 * @param {Buffer} content
 * @param {fs.Stats} original whose mode and owner it gets
 */
function writeLike(path, content, { mode, uid, gid }) {
  const file = fs.openSync(path, 'wx', 0o600);

  try {
    fs.writeFileSync(file, content);

    try {
      fs.fchownSync(file, process.getuid?.() === 0 ? uid : -1, gid);
    } catch {

      // Only a member can give a file to a group, and some file systems have no owners.
    }

    fs.fchmodSync(file, mode);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

module.exports = { readInput, replaceFile };
