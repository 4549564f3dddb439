'use strict';

const { getSystemErrorMap } = require('node:util');

const EXIT = { sound: 0, findings: 1, unusable: 2 };

/**
 * A failed system call in plain words, without the call's name or a temporary path.
 *
 * @param {string} action such as `Cannot read the file`
 * @param {unknown} thrown
 * @returns {Error}
 */
function systemError(action, thrown) {
  const { code, errno = 0, message } = /** @type {NodeJS.ErrnoException} */ (thrown);

  return commandError(code ?? 'INTERNAL', `${action}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

/**
 * @param {string} code
 * @param {string} message
 * @returns {Error}
 */
function commandError(code, message) {
  return Object.assign(new Error(message), { code });
}

module.exports = { commandError, EXIT, systemError };
