// node test/corpus/portable-equals-native.mjs <folder>: the addon, WebAssembly and plain JavaScript reply with the same bytes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

import { loadEngine } from '../../js/engine/node.js';
import { conclude, corpusFiles } from './support/corpus.mjs';

const require = createRequire(import.meta.url);

/** A portable engine of its own, which has picked its build. */
function loadPortable() {
  delete require.cache[require.resolve('../../js/engine/portable.js')];

  const engine = require('../../js/engine/portable.js');

  engine.load();

  return engine;
}

const native = loadEngine();
const files = corpusFiles();
const wasm = loadPortable();

assert.equal(native.name, 'native');
assert.ok(!(require.resolve('#portable-build') in require.cache));

const { WebAssembly } = globalThis;

delete globalThis.WebAssembly;

const plain = loadPortable();

Object.assign(globalThis, { WebAssembly });

const differing = files.filter(file => [ 'check', 'fix' ].some(operation => {
  const [ a, ...others ] = [ native, wasm, plain ].map(engine => engine.call(operation, 'bytes', readFileSync(file), '{}'));

  return !a.json.startsWith('{"value"') || others.some(b => a.json !== b.json || Buffer.compare(a.xml ?? Buffer.alloc(0), b.xml) !== 0);
}));

conclude('portable and native engine', files.length, differing);
