'use strict';

// The two builds of the portable engine, as modules. Each is large, so neither is loaded before it is asked for.

/** @type {import('./engine.js').Builds} */
module.exports = {
  wasm: () => require('#portable-wasm'),
  plain: () => require('#portable-build')
};
