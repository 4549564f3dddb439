const { readdirSync, readFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { parseArgs } = require('node:util');

const { compare } = require('./compare.js');
const { startEngine } = require('./engine.js');
const { generate } = require('./generate.js');
const { describeMove } = require('./moves.js');
const { sample, save } = require('./sample.js');

const USAGE = `node test/engines/cli.js [--engine camunda|operaton|flowable] [--states N] COMMAND
  seeds FIRST COUNT   compare random diagrams, and count the differences
  seed SEED...        save random diagrams, and run them
  run PATH...         run each file, or the files of each folder together`;

async function runSeeds(engine, [ first, count ], budget) {
  const seedsBy = {};

  for await (const { seed, outcome, differences, notes } of sample(engine, first, count, budget)) {
    for (const label of [ `outcome ${outcome}`, ...notes.map(note => `note ${note}`), ...differences.map(kind => `DIFFERENCE ${kind}`) ]) {
      (seedsBy[label] ??= []).push(seed);
    }
    if (differences.length) process.exitCode = 1;
  }

  for (const label of Object.keys(seedsBy).sort()) {
    console.log(String(seedsBy[label].length).padStart(6), label.padEnd(60), seedsBy[label].slice(0, 6).join(' '));
  }
  console.log(`${count} diagrams in ${process.uptime().toFixed(0)} s`);
}

async function runPath(engine, path, budget) {
  const paths = statSync(path).isDirectory() ? readdirSync(path).filter(name => name.endsWith('.bpmn')).map(name => join(path, name)) : [ path ];
  const files = Object.fromEntries(paths.map(file => [ file, readFileSync(file, 'utf8') ]));
  const { outcome, size, failures, reports, differences, notes } = await compare(engine, files, budget);

  console.log(`${path}: ${outcome} (${[ `${size} states`, ...notes ].join(', ')})`);
  for (const { outcome, kind, at, detail = '', run } of failures) {
    console.log(`  engine ${outcome}: ${kind} at ${at.join(', ')} ${detail.slice(0, 300)}`);
    for (const { move, trail } of run) console.log(`    ${describeMove(move)}: ${trail.slice(0, 40).join(' ')}`);
  }
  for (const { rule, kind, id, message, property, trace } of reports) {
    console.log(`  checker ${rule}: ${kind} at ${id}: ${message}`);
    if (trace && !property) console.log(`    ${trace.map(({ id }) => id).join(' ')}`);
  }
  for (const kind of differences) console.log(`  DIFFERENCE ${kind}`);
  if (differences.length) process.exitCode = 1;
}

async function main() {
  const options = { engine: { type: 'string', default: 'camunda' }, states: { type: 'string' } };
  const { values, positionals: [ command, ...args ] } = parseArgs({ options, allowPositionals: true });
  const numbers = args.map(Number);
  const budget = values.states && Number(values.states);
  const fits = command === 'run' || numbers.every(Number.isInteger) && (command === 'seed' || command === 'seeds' && args.length === 2);

  if (!args.length || !fits || values.states !== undefined && !(budget > 0)) throw USAGE;

  const engine = startEngine(values.engine);
  const saveSeed = seed => save(seed, generate(seed, engine.platform).files, engine.platform);

  try {
    if (command === 'seeds') return await runSeeds(engine, numbers, budget);
    for (const path of command === 'run' ? args : numbers.map(saveSeed)) await runPath(engine, path, budget);
  } finally {
    engine.stop();
  }
}

main().catch(error => {
  console.error(error);
  process.exitCode = 2;
});
