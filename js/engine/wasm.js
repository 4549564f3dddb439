'use strict';

/** The smallest module: its magic number and version. */
const EMPTY_MODULE = [ 0, 97, 115, 109, 1, 0, 0, 0 ];

/** False where there is no WebAssembly, or a content security policy forbids it. */
function allowsWasm() {
  try {
    return Boolean(new WebAssembly.Module(new Uint8Array(EMPTY_MODULE)));
  } catch {
    return false;
  }
}

/** @param {string} base64 */
function bytesOf(base64) {
  if (globalThis.Buffer) {
    return globalThis.Buffer.from(base64, 'base64');
  }

  // `Uint8Array.from` with a callback takes ten times as long.
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);

  for (let index = 0; index < text.length; index++) {
    bytes[index] = text.charCodeAt(index);
  }

  return bytes;
}

/**
 * @param {string} base64 The module as text, which any bundler can carry and no fetch has to wait for.
 * @returns {() => import('./engine.js').Instance}
 */
function compile(base64) {
  const module = new WebAssembly.Module(bytesOf(base64));

  return () => /** @type {any} */ (new WebAssembly.Instance(module).exports);
}

module.exports = { allowsWasm, compile };
