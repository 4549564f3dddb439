'use strict';

const { once } = require('node:events');
const { join } = require('node:path');
const { Worker } = require('node:worker_threads');

const { codedError } = require('../errors.js');

/** As many as the threads on which Node runs the addon's checks. */
const MAX_WORKERS = 4;

/** @type {Worker[]} */
const idle = [];

/** @type {((value?: unknown) => void)[]} */
const waiting = [];
let busy = 0;

/**
 * Runs the portable engine off the event loop.
 *
 * @type {import('./engine.js').Engine['checkAsync']}
 */
async function checkAsync(form, input, options) {
  const request = [ form, typeof input === 'string' ? input : new Uint8Array(input), options ];

  if (busy < MAX_WORKERS) {
    busy++;
  } else {
    await new Promise(resolve => waiting.push(resolve));
  }

  try {
    return await ask(request);
  } catch (cause) {
    throw codedError('INTERNAL', /** @type {Error} */ (cause).message, { cause });
  } finally {
    const next = waiting.shift();

    if (next) {
      next();
    } else {
      busy--;
    }
  }
}

/**
 * A worker that fails ends, and is not used again.
 *
 * @param {unknown[]} request
 * @returns {Promise<string>}
 */
async function ask(request) {

  // The caller's own flags, such as --input-type, may not apply to a file.
  const worker = idle.pop() ?? new Worker(join(__dirname, 'worker.js'), { execArgv: [] });

  worker.ref();
  worker.postMessage(request);

  const [ json ] = await once(worker, 'message');

  worker.unref();
  idle.push(worker);

  return json;
}

module.exports = { checkAsync };
