import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** @typedef {import('node:child_process').SpawnSyncOptions} SpawnOptions */

/**
 * Ends the script with a message for the user, and no stack trace.
 *
 * @param {string} message
 * @returns {never}
 */
export function stop(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * Runs a command in the project's root, and stops if it fails.
 *
 * @param {string} command
 * @param {string[]} args
 * @param {SpawnOptions} [options]
 * @returns {string} What it printed, if `options` pipes that.
 */
export function run(command, args, options) {

  // Standard output is kept clear for the caller: `npm pack --json` prints its result there.
  const { status, error, stdout } = spawnSync(command, args, { cwd: root, stdio: [ 'ignore', 2, 2 ], maxBuffer: Infinity, ...options });

  if (status !== 0) {
    stop(`Failed: ${[ command, ...args.slice(0, 4) ].join(' ')}${error ? ` (${error.message})` : ''}`);
  }

  return String(stdout ?? '');
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {string | undefined} What it printed, or nothing if it is missing or fails.
 */
export function ask(command, args) {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: 'utf8' });

  return status === 0 ? stdout.trim() : undefined;
}
