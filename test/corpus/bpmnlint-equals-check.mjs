// node test/corpus/bpmnlint-equals-check.mjs <folder>: the real bpmnlint command prints what check() finds.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';

import { check } from '../../js/index.js';
import { conclude, corpusFiles } from './support/corpus.mjs';
import { importable } from './support/importable.mjs';

const expected = new Map();

for await (const { file, xml } of importable(corpusFiles())) {
  const { findings, hazards, undecided } = check(xml, { fixes: false });

  expected.set(file, [ ...findings, ...hazards, ...undecided ].map(({ id, property, rule }) => `${id} soundness/${property ?? rule}`).sort());
}

const { stdout } = spawnSync(process.execPath, [ 'node_modules/bpmnlint/bin/bpmnlint.js', ...expected.keys() ], {
  cwd: fileURLToPath(new URL('../..', import.meta.url)),
  encoding: 'utf8',
  maxBuffer: Infinity,
  stdio: [ 'ignore', 'pipe', 'inherit' ]
});

const printed = new Map([ ...expected.keys() ].map(file => [ file, [] ]));
let rows;

for (const line of stripVTControlCharacters(stdout).split('\n')) {
  const words = line.trim().split(/\s+/);

  if (printed.has(line)) {
    rows = printed.get(line);
  } else if (words.at(-1).startsWith('soundness/')) {
    rows.push(`${words[0]} ${words.at(-1)}`);
  }
}

conclude('bpmnlint and check()', expected.size, [ ...expected.keys() ].filter(file => !isDeepStrictEqual(printed.get(file).sort(), expected.get(file))));
