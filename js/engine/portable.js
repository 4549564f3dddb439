'use strict';

const builds = require('#portable-builds');
const { codedError } = require('../errors.js');
const { compile } = require('./wasm.js');

/** An instance's memory never shrinks, so one that a large diagram has grown is let go. */
const MAX_KEPT_BYTES = 64 << 20;

/** @type {import('./engine.js').Instance | undefined} */
let kept;

/** @type {(() => import('./engine.js').Instance) | undefined} */
let instantiate;

/** WebAssembly where it compiles. Plain JavaScript is several times slower, and the last resort. */
function load() {
  try {
    return instantiate ??= compile(builds.wasm());
  } catch {
    return instantiate = builds.plain();
  }
}

/** @type {import('./engine.js').Engine['call']} */
function call(...request) {
  const instance = kept ?? load()();

  // A trap leaves the memory in an unknown state.
  kept = undefined;

  try {
    const reply = exchange(instance, request);

    kept = instance.memory.buffer.byteLength <= MAX_KEPT_BYTES ? instance : undefined;

    return reply;
  } catch (cause) {
    throw codedError('INTERNAL', `The portable engine ran out of memory or hit a bug: ${cause}`, { cause });
  }
}

/**
 * @param {import('./engine.js').Instance} instance
 * @param {(string | Uint8Array)[]} request
 */
function exchange(instance, request) {
  request.forEach((value, part) => {
    const bytes = typeof value === 'string' ? new TextEncoder().encode(value) : value;
    const address = instance.reserve(part, bytes.length) >>> 0;

    new Uint8Array(instance.memory.buffer).set(bytes, address);
  });

  instance.run();

  /** @param {number} part */
  const view = part => new Uint8Array(instance.memory.buffer, instance.address(part) >>> 0, instance.size(part));

  return { json: new TextDecoder().decode(view(0)), xml: view(1).slice() };
}

module.exports = { call, load };
