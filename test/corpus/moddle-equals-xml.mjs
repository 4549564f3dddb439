// node test/corpus/moddle-equals-xml.mjs <folder>: both ways in give the same report, fixes included.
import { isDeepStrictEqual } from 'node:util';

import { check } from '../../js/index.js';
import { conclude, corpusFiles } from './support/corpus.mjs';
import { importable } from './support/importable.mjs';

const differing = [];
let compared = 0;

for await (const { file, xml, definitions } of importable(corpusFiles())) {
  compared++;

  if (!isDeepStrictEqual(check(definitions), check(xml))) {
    differing.push(file);
  }
}

conclude('moddle tree and XML', compared, differing);
