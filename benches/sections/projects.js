'use strict';

const { execFileSync } = require('node:child_process');
const { dirname } = require('node:path');

const { check, checkProject } = require('../../js/index.js');
const { peakBytes } = require('../harness/memory.js');
const { count, duration, size, table, times } = require('../harness/table.js');
const { race, timed } = require('../harness/timing.js');

/** @typedef {Record<string, Buffer>} Files */

const FILES = 240;
const STEPS = 12;
const OPTIONS = { fixes: false };

/** @param {number} number A name of its own for each, with no digit. */
const nameOf = number => `result${[ ...String(number).padStart(6, '0') ].map(digit => 'abcdefghij'[Number(digit)].repeat(2)).join('')}`;

/**
 * A process that works, calls others in turn, and may fail with a code of its own. Each fourth name in it is misspelt.
 *
 * @param {number} number
 * @param {string[]} targets
 */
function processFile(number, targets) {
  const steps = [
    ...Array.from({ length: STEPS }, (_, n) => [ `Task_${n}`, `<serviceTask id="Task_${n}" name="Step ${n}" camunda:type="external" camunda:topic="t${n}"
      camunda:resultVariable="${nameOf(number * STEPS + n - n % 4)}${n % 4 === 3 ? 'x' : ''}"/>` ]),
    ...targets.map((target, n) => [ `Call_${n}`, `<callActivity id="Call_${n}" calledElement="${target}"/>` ])
  ];
  const path = [ 'Start', ...steps.map(([ id ]) => id), 'Done' ];

  return Buffer.from(`<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:camunda="http://camunda.org/schema/1.0/bpmn" id="D">
<error id="Error" errorCode="FAILED_${number}"/>
<process id="process_${number}" isExecutable="true">
<startEvent id="Start"/><exclusiveGateway id="Done" default="Yes"/><endEvent id="End"/>
<endEvent id="Fail"><errorEventDefinition errorRef="Error"/></endEvent>
${steps.map(([ , xml ]) => xml).join('\n')}
${path.slice(1).map((to, n) => `<sequenceFlow id="Flow_${n}" sourceRef="${path[n]}" targetRef="${to}"/>`).join('\n')}
<sequenceFlow id="Yes" sourceRef="Done" targetRef="End"/>
<sequenceFlow id="No" sourceRef="Done" targetRef="Fail"><conditionExpression>\${failed}</conditionExpression></sequenceFlow>
</process></definitions>`);
}

/** @type {Record<string, (number: number, total: number) => string[]>} what each process calls */
const SHAPES = {
  'A tree of calls': (n, total) => [ 2 * n + 1, 2 * n + 2 ].filter(child => child < total).map(child => `process_${child}`),
  'A chain of calls': (n, total) => n + 1 < total ? [ `process_${n + 1}` ] : [],
  'A circle of calls': (n, total) => [ `process_${(n + 1) % total}` ],
  'Every call mistyped': (n, total) => [ `proces_${(n + 1) % total}` ]
};

/** @type {(shape: string, total: number) => Files} */
const generate = (shape, total) => Object.fromEntries(Array.from({ length: total }, (_, n) => [ `${n}.bpmn`, processFile(n, SHAPES[shape](n, total)) ]));

/**
 * What the files and their check add to a fresh Node process.
 *
 * @type {(shape: string, total: number) => number}
 */
const memoryOf = (shape, total) => Number(execFileSync(process.execPath, [ __filename, shape, String(total) ], { encoding: 'utf8' }));

/** @type {import('../run.js').Section} */
async function projects({ score, corpus }) {
  const folders = new Map();

  for (const { name, bytes } of corpus) {
    folders.set(dirname(name), Object.assign(folders.get(dirname(name)) ?? {}, { [name]: bytes }));
  }

  const withCalls = [ ...folders ].filter(([ , files ]) => Object.values(files).filter(bytes => bytes.includes('calledElement')).length >= 10);
  const row = table('A project against its files one by one', [ 'Project', 'Files', 'One by one', 'As a project', 'Ratio', 'Target' ]);

  for (const [ name, files ] of [ ...withCalls.map(([ folder, all ]) => [ `\`${folder}\``, all ]), [ 'A tree of calls', generate('A tree of calls', FILES) ] ]) {
    const readable = Object.keys(checkProject(files, OPTIONS).files).map(file => files[file]);
    const [ alone, together ] = await race([ timed(() => readable.map(bytes => check(bytes, OPTIONS))), timed(() => checkProject(files, OPTIONS)) ]);

    row(name, count(readable.length), duration(alone), duration(together), times(together / alone), score.atMost(together / alone, 1.2));
  }

  const growth = table(`From ${count(FILES)} files to ${count(10 * FILES)}`, [ 'Project', 'Time', 'Growth', 'Memory', 'Growth', 'Target' ]);

  for (const shape of Object.keys(SHAPES)) {
    const [ small, large ] = await race([ FILES, 10 * FILES ].map(total => generate(shape, total)).map(files => timed(() => checkProject(files, OPTIONS))));
    const [ less, more ] = [ FILES, 10 * FILES ].map(total => memoryOf(shape, total));

    growth(shape, duration(large), times(large / small), size(more), times(more / less), score.atMost(Math.max(large / small, more / less), 12));
  }
}

if (require.main === module) {
  checkProject(generate(process.argv[2], 2), OPTIONS);

  const before = process.memoryUsage.rss();

  checkProject(generate(process.argv[2], Number(process.argv[3])), OPTIONS);
  console.log(peakBytes() - before);
}

module.exports = { projects };
