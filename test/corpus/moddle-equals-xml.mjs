// node test/corpus/moddle-equals-xml.mjs <folder>: both ways in give the same report, fixes included, with each
// of Camunda's moddle extensions and with neither.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';

import { check } from '../../js/index.js';
import { conclude, corpusFiles } from './support/corpus.mjs';
import { importable } from './support/importable.mjs';

const require = createRequire(import.meta.url);
const differing = [];
let compared = 0;

for (const vendor of [ undefined, 'camunda', 'zeebe' ]) {
  const packages = vendor ? { [vendor]: require(`${vendor}-bpmn-moddle/resources/${vendor}.json`) } : {};
  const files = corpusFiles().filter(file => !vendor || readFileSync(file, 'utf8').includes(`xmlns:${vendor}`));

  for await (const { file, xml, definitions } of importable(files, packages)) {
    compared++;

    if (!isDeepStrictEqual(check(definitions), check(xml))) {
      differing.push(`${file} (${vendor ?? 'no'} extension)`);
    }
  }
}

conclude('moddle tree and XML', compared, differing);
