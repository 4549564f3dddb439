'use strict';

// Times `check` on the files whose paths come in as JSON. A process of its own, since a process has one engine.

const { readFileSync } = require('node:fs');

const { check } = require('../../js/index.js');
const { race, timed } = require('./timing.js');

async function main() {

  /** @type {string[]} */
  const paths = JSON.parse(readFileSync(0, 'utf8'));
  const contestants = paths.map(path => readFileSync(path)).map(bytes => timed(() => check(bytes)));
  const firsts = [];
  const results = [];

  for (const contestant of contestants) {
    firsts.push(await contestant(1));
  }

  for (const [ index, contestant ] of contestants.entries()) {
    const [ median ] = await race([ contestant ], 'light');

    results.push({ first: firsts[index], median });
  }

  console.log(JSON.stringify(results));
}

main();
