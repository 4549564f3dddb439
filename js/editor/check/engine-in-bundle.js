'use strict';

// In an integrator's bundle, the engine is at hand, and there is no file to start a worker from.

const { wasm } = require('../../engine/builds.js');
const { allowsWasm } = require('../../engine/wasm.js');

/** @returns {string | undefined} Nothing under a policy that forbids WebAssembly, which a blob would inherit. */
function createWorkerUrl() {
  return allowsWasm()
    ? URL.createObjectURL(new Blob([ 'self.soundnessWasm = "', wasm(), '";', require('#worker-source') ], { type: 'text/javascript' }))
    : undefined;
}

module.exports = { createWorkerUrl, hasWindowEngine: () => true, loadWindowEngine: async () => {} };
