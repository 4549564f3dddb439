'use strict';

/** A module of one function, with one SIMD instruction. */
const PROBE = [ 0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11 ];

/** False where there is no WebAssembly with SIMD, or a content security policy forbids it. */
function allowsWasm() {
  try {
    return Boolean(new WebAssembly.Module(new Uint8Array(PROBE)));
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
