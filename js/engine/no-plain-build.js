'use strict';

// Takes the place of the plain JavaScript engine in a bundle with the condition "soundness-wasm-only".

const { codedError } = require('../errors.js');

module.exports = () => {
  throw codedError('NO_ENGINE', 'WebAssembly does not compile here, and the condition "soundness-wasm-only" has left the plain JavaScript engine out of this bundle.');
};
