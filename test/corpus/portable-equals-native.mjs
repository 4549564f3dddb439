// node test/corpus/portable-equals-native.mjs <folder>: both engines reply with the same bytes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import { loadEngine } from '../../js/engine/node.js';
import portable from '../../js/engine/portable.js';
import { conclude, corpusFiles } from './support/corpus.mjs';

const native = loadEngine();
const files = corpusFiles();

assert.equal(native.name, 'native');

const differing = files.filter(file => [ 'check', 'fix' ].some(operation => {
  const [ a, b ] = [ native, portable ].map(engine => engine.call(operation, 'bytes', readFileSync(file), '{}'));

  return !a.json.startsWith('{"value"') || a.json !== b.json || Buffer.compare(a.xml ?? Buffer.alloc(0), b.xml) !== 0;
}));

conclude('portable and native engine', files.length, differing);
