'use strict';

const { check } = require('../../js/index.js');
const { checking, parsing } = require('../harness/contestants.js');
const { measureMemory } = require('../harness/memory.js');
const { count, duration, size, table, times } = require('../harness/table.js');
const { race } = require('../harness/timing.js');
const generators = require('../shapes.js');

const SIZES = /** @type {[ import('../shapes.js').Shape, number ][]} */ (Object.entries({
  parallel: 1000,
  blocks: 5000,
  unsynchronised: 100,
  lateDeadlock: 100,
  inclusive: 50,
  timers: 30,
  cancelled: 30,
  terminated: 30,
  pools: 20,
  adhoc: 50
}));

/** @type {Record<string, import('../shapes.js').Variant>} */
const VARIANTS = {
  'In a loop': { loop: true },
  'In `parallel`': { inside: 'parallel', outerSize: 30 },
  'In `timers`': { inside: 'timers', outerSize: 30 },
  'Deadlock': { fault: 'deadlock' },
  'Doubling': { fault: 'doubling' },
  'Endless loop': { fault: 'endlessLoop' }
};

// Resident memory cannot show less, since the allocator holds about this much in reserve.
const SMALLEST_MEMORY = 1e6;

/** @type {(xml: string) => boolean} */
const isDecided = xml => !check(xml, { fixes: false }).undecided.length;

/** @type {import('../run.js').Section} */
async function shapes({ score }) {
  const row = table('Shapes whose state spaces explode', [ 'Shape', 'Size', 'States', 'Decided', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);

  for (const [ shape, width ] of SIZES) {
    const xml = generators[shape](width);
    const { stats, undecided } = check(xml, { fixes: false });
    const [ checked, parsed ] = await race([ checking(xml), parsing(xml) ]);

    row(`\`${shape}\``, count(width), count(stats.states), score.judge(!undecided.length), duration(checked), duration(parsed),
      times(checked / parsed), score.atMost(checked / parsed, 2));
  }
}

/** @type {import('../run.js').Section} */
async function growth({ score }) {
  const row = table('The same shapes at ten times the size', [ 'Shape', 'Size', 'Decided', 'Time', 'Growth', 'Target', 'Memory', 'Growth', 'Target' ]);

  for (const [ shape, width ] of SIZES) {
    const models = [ width, width * 10 ].map(each => generators[shape](each));
    const [ time, largeTime ] = await race(models.map(xml => checking(xml)));
    const [ memory, largeMemory ] = models.map(xml => Math.max(measureMemory(xml).added, SMALLEST_MEMORY));

    row(`\`${shape}\``, count(width * 10), score.judge(isDecided(models[1])),
      duration(largeTime), times(largeTime / time), score.atMost(largeTime / time, 20),
      size(largeMemory), times(largeMemory / memory), score.atMost(largeMemory / memory, 20));
  }
}

/** @type {import('../run.js').Section} */
async function variants({ score }) {
  const row = table('In a loop, nested, or with one fault: check ÷ parse', [ 'Shape', ...Object.keys(VARIANTS), 'All decided' ]);

  for (const [ shape, width ] of SIZES) {
    const cells = [];

    for (const variant of Object.values(VARIANTS)) {
      const xml = generators[shape](width, variant);
      const [ checked, parsed ] = isDecided(xml) ? await race([ checking(xml), parsing(xml) ], 'light') : [];

      cells.push(checked ? times(checked / parsed) : 'unknown');
    }

    row(`\`${shape}\``, ...cells, score.judge(!cells.includes('unknown')));
  }
}

/** @type {import('../run.js').Section} */
async function budget({ score }) {
  const row = table('Until the default budget runs out, `reduce: false`', [ 'Model', 'States', 'Time', 'Target', 'Memory', 'Target' ]);
  const options = { reduce: false, fixes: false };

  for (const [ shape, width ] of SIZES.filter(([ name ]) => [ 'parallel', 'inclusive', 'timers', 'pools' ].includes(name))) {
    const xml = generators[shape](width);
    const [ time ] = await race([ checking(xml, options) ]);
    const { added } = measureMemory(xml, options);

    row(`\`${shape}\`, ${count(width)}`, count(check(xml, options).stats.states),
      duration(time), score.atMost(time, 1000, duration), size(added), score.atMost(added, 256e6, size));
  }
}

module.exports = { shapes, growth, variants, budget };
