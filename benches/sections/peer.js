'use strict';

const { check } = require('../../js/index.js');
const { checking } = require('../harness/contestants.js');
const { measureMemory } = require('../harness/memory.js');
const { raceWithPeer } = require('../harness/peer.js');
const { count, duration, percent, size, skipped, table, times } = require('../harness/table.js');
const { race } = require('../harness/timing.js');
const { blocks, parallel } = require('../shapes.js');

const PAPER_MODELS = [ [ 5, 1 ], [ 10, 1 ], [ 15, 1 ], [ 16, 1 ], [ 17, 1 ], [ 20, 1 ], [ 5, 3 ], [ 5, 5 ], [ 3, 10 ], [ 3, 20 ] ];
const EVERY_STATE = { reduce: false, maxStates: 100_000_000 };
const EXTRA_STATES = 10;

/**
 * A time means nothing if the answer is wrong, so this insists on it.
 *
 * @param {string | Buffer} xml
 * @param {import('../../js/index.js').Options} [options]
 */
function statesOfSound(xml, options) {
  const { sound, stats } = check(xml, options);

  if (!sound) {
    throw new Error('A sound model was not found sound.');
  }

  return stats.states;
}

/** @type {import('../run.js').Section} */
async function unreduced({ score }) {
  const row = table('Every state: n branches of m tasks, `reduce: false`', [
    'n × m', 'States', `(m+1)ⁿ + at most ${EXTRA_STATES}`, 'Ours', 'Peer', 'Speed-up', 'Target'
  ]);
  let memory = { ours: 0, theirs: 0 };

  for (const [ branches, tasks ] of PAPER_MODELS) {
    const xml = parallel(branches, { tasks });
    const states = statesOfSound(xml, EVERY_STATE);
    const extra = states - (tasks + 1) ** branches;
    const { ours, theirs, theirPeak } = await raceWithPeer(checking(xml, EVERY_STATE), xml);
    const targets = [ ...branches >= 15 ? [ 20 ] : [], ...branches === 20 ? [ 50 ] : [] ];

    row(`${branches} × ${tasks}`, count(states), score.judge(extra >= 0 && extra <= EXTRA_STATES), duration(ours), duration(theirs),
      times(theirs / ours), targets.map(target => score.atLeast(theirs / ours, target)).join('; '));

    if (branches === 20) {
      memory = { ours: measureMemory(xml, EVERY_STATE).peak, theirs: theirPeak };
    }
  }

  const share = memory.ours / memory.theirs;

  table('Peak memory of the whole process, `reduce: false`', [ 'n × m', 'Ours', 'Peer', 'Share', 'Target' ])(
    '20 × 1', size(memory.ours), size(memory.theirs), percent(share), score.atMost(share, 0.1, percent));
}

/** @type {import('../run.js').Section} */
async function reduced({ score }) {
  const row = table('Default mode: n branches of m tasks', [ 'n × m', 'Time', 'States', `Target: n·m + ${EXTRA_STATES}` ]);

  for (const [ branches, tasks ] of PAPER_MODELS) {
    const xml = parallel(branches, { tasks });
    const states = statesOfSound(xml);
    const [ time ] = await race([ checking(xml) ]);

    row(`${branches} × ${tasks}`, duration(time), count(states), score.atMost(states, branches * tasks + EXTRA_STATES, count));
  }
}

/** @type {import('../run.js').Section} */
async function peer({ score, corpus }) {
  const row = table('Default mode against the peer', [ 'Model', 'Ours', 'Peer', 'Speed-up', 'Target' ]);

  /** @type {(name: string, targets: number[]) => { name: string, xml: Buffer, targets: number[] }[]} */
  const fromCorpus = (name, targets) => corpus.filter(file => file.name === name).map(({ bytes }) => ({ name: `\`${name}\``, xml: bytes, targets }));

  for (const { name, xml, targets } of [
    { name: '500 blocks', xml: blocks(500), targets: [ 3 ] },
    { name: '500 blocks with layout', xml: blocks(500, { layout: true }), targets: [ 3 ] },
    ...fromCorpus('scale/blocks-500.bpmn', [ 3 ]),
    ...fromCorpus('paper/e020.bpmn', [ 10, 30 ])
  ]) {
    statesOfSound(xml);

    const { ours, theirs } = await raceWithPeer(checking(xml), xml);

    row(name, duration(ours), duration(theirs), times(theirs / ours), targets.map(target => score.atLeast(theirs / ours, target)).join('; '));
  }

  if (!corpus.length) {
    skipped('the paper\'s model e020');
  }
}

module.exports = { unreduced, reduced, peer };
