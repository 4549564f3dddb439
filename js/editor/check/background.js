'use strict';

const { createWorkerUrl, loadWindowEngine } = require('#editor-engine');
const { JOBS } = require('./jobs.js');
const { WorkerClient, WorkerLost } = require('./worker-client.js');

/** @import { WorkerConfig } from '../index.mjs' */

/**
 * All editors of a window share a worker. The key is its URL, or nothing for the default one.
 *
 * @type {Map<string | undefined, WorkerClient | undefined>}
 */
const clients = new Map();

/** @param {WorkerConfig} config */
function clientFor(config) {
  if (config === false || typeof Worker === 'undefined') {
    return undefined;
  }

  const key = config.url?.toString();

  if (!clients.has(key)) {
    const url = key ?? createWorkerUrl();

    clients.set(key, url ? new WorkerClient(url) : undefined);
  }

  return clients.get(key);
}

/**
 * Runs a job in the worker or, if there is none or it dies, in the window.
 *
 * @template {keyof typeof JOBS} Job
 * @param {Job} job
 * @param {Parameters<typeof JOBS[Job]>[0]} input
 * @param {{ worker?: WorkerConfig, signal?: AbortSignal, inWindow?: () => ReturnType<typeof JOBS[Job]> }} [settings]
 * @returns {Promise<ReturnType<typeof JOBS[Job]>>}
 */
async function inBackground(job, input, { worker = {}, signal, inWindow } = {}) {
  try {
    const client = clientFor(worker);

    if (client) {
      return await client.run(job, input, signal);
    }
  } catch (error) {
    if (!(error instanceof WorkerLost)) {
      throw error;
    }
  }

  await loadWindowEngine();
  signal?.throwIfAborted();

  return inWindow ? inWindow() : /** @type {any} */ (JOBS[job])(input);
}

module.exports = { inBackground };
