'use strict';

// The two builds of the portable engine, as scripts that set a global. The page, the Modeler plugin and
// their worker use this in place of builds.js, so that they fetch only the one that they run.

const { allowsWasm } = require('./wasm.js');

const scope = /** @type {{ soundnessWasm?: string, soundnessPlain?: ReturnType<import('./engine.js').Builds['plain']> }} */ (globalThis);

/** @type {(what: string) => never} */
function missing(what) {
  throw new Error(`${what} has not been loaded`);
}

module.exports = {
  wasm: () => scope.soundnessWasm ?? missing('engine-wasm.js'),
  plain: () => scope.soundnessPlain ?? missing('engine-plain.js'),
  isLoaded: () => Boolean(scope.soundnessWasm ?? scope.soundnessPlain),

  /** The best script that may run here. */
  scriptName: () => allowsWasm() ? 'engine-wasm.js' : 'engine-plain.js'
};
