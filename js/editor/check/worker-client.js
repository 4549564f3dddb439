'use strict';

const { codedError } = require('../../errors.js');

/**
 * @typedef {object} Request
 * @property {{ job: string, input: unknown }} message
 * @property {AbortSignal} [signal]
 * @property {(value: any) => void} resolve
 * @property {(error: unknown) => void} reject
 */

/** A worker can be gone with no event, so one that does not confirm a request is given up. */
const CONFIRM_WITHIN_MS = 8000;

/** A new worker has to warm up again, so a job that nobody waits for may first try to finish. */
const ABANDONED_JOB_MS = 400;

/** After this many lost workers in a row, no other is started. */
const MAX_LOSSES = 2;

/** The worker did not start, or died. The job itself is not at fault. */
class WorkerLost extends Error {}

/** Runs jobs in one worker, one after another. */
class WorkerClient {

  /** @type {Request[]} */
  #waiting = [];
  /** @type {Request | undefined} */
  #running;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #silence;
  #losses = 0;
  #url;

  /** @param {string} url */
  constructor(url) {
    this.#url = url;
  }

  /**
   * @param {string} job
   * @param {unknown} input
   * @param {AbortSignal} [signal]
   * @returns {Promise<any>}
   */
  run(job, input, signal) {
    return new Promise((resolve, reject) => {
      const request = { message: { job, input }, signal, resolve, reject };

      signal?.addEventListener('abort', () => {
        reject(signal.reason);
        setTimeout(() => this.#running === request && this.#replaceWorker(), ABANDONED_JOB_MS);
      });

      this.#waiting.push(request);
      this.#sendNext();
    });
  }

  #sendNext() {
    while (!this.#running && this.#waiting.length) {
      const request = /** @type {Request} */ (this.#waiting.shift());

      if (this.#losses >= MAX_LOSSES) {
        request.reject(new WorkerLost());
      } else if (!request.signal?.aborted) {
        this.#send(request);
      }
    }
  }

  /** @param {Request} request */
  #send(request) {
    this.#running = request;
    this.#silence = setTimeout(() => this.#lose(), CONFIRM_WITHIN_MS);

    try {
      this.#worker ??= Object.assign(new Worker(this.#url), {
        onmessage: (/** @type {MessageEvent} */ { data }) => this.#receive(data),
        onerror: (/** @type {Event} */ event) => {
          event.preventDefault();
          this.#lose();
        }
      });
      this.#worker.postMessage(request.message);
    } catch {
      this.#lose();
    }
  }

  /** @param {{ hasBegun?: true, value?: unknown, error?: import('../../index').SoundnessError }} reply */
  #receive({ hasBegun, value, error }) {
    clearTimeout(this.#silence);

    if (hasBegun) {
      return;
    }

    if (error) {
      const { code, message, ...place } = error;

      this.#running?.reject(codedError(code, message, place));
    } else {
      this.#running?.resolve(value);
    }

    this.#losses = 0;
    this.#running = undefined;
    this.#sendNext();
  }

  #lose() {
    this.#losses++;
    this.#running?.reject(new WorkerLost());
    this.#replaceWorker();
  }

  #replaceWorker() {
    clearTimeout(this.#silence);

    if (this.#worker) {
      Object.assign(this.#worker, { onmessage: null, onerror: null }).terminate();
    }

    this.#worker = this.#running = undefined;
    this.#sendNext();
  }
}

module.exports = { WorkerClient, WorkerLost };
