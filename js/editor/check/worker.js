'use strict';

// The script of the web worker. worker-client.js is the other end.

const { load } = require('../../engine/portable.js');
const { isLoaded, scriptName } = require('../../engine/script-builds.js');
const { JOBS } = require('./jobs.js');

if (!isLoaded()) {
  /** @type {any} */ (self).importScripts(scriptName());
}

// With no engine the worker must fail as a whole, so that the window takes over.
load();

self.addEventListener('message', (/** @type {MessageEvent<{ job: keyof typeof JOBS, input: any }>} */ { data: { job, input } }) => {
  self.postMessage({ hasBegun: true });

  try {
    self.postMessage({ value: JOBS[job](input) });
  } catch (error) {
    const { code = 'INTERNAL', message, line, column } = /** @type {import('../../index').SoundnessError} */ (error);

    self.postMessage({ error: { code, message, ...line && { line, column } } });
  }
});
