'use strict';

const { check } = require('../../js/index.js');
const { checking, parsing } = require('../harness/contestants.js');
const { count, duration, percent, skipped, table, times } = require('../harness/table.js');
const { race, sum } = require('../harness/timing.js');
const { Scope } = require('../models/graph.js');
const { toXml } = require('../models/xml.js');

/** @import { HazardRule } from '../../js/index.js' */
/** @import { Model, Node } from '../models/graph.js' */

const BRANCHES = 20;

/** @type {HazardRule[]} */
const OTHER_RULES = [ 'no-dead-branches', 'complete-conditions', 'no-runaway-loops', 'resolvable-calls', 'no-uncaught-errors' ];

/**
 * Where each branch's timer leads, and whether Camunda 7 can then hang.
 *
 * @type {[ string, boolean, (scope: Scope, index: number, join: Node) => Node | undefined ][]}
 */
const TIMERS = [
  [ 'Back into its branch', false, () => undefined ],
  [ 'Into the join', false, (scope, index, join) => join ],
  [ 'To a terminate end', false, (scope, index) => scope.add('endEvent', `stop${index}`, { event: 'terminate' }) ],
  [ 'To an end of its own', true, (scope, index) => scope.add('endEvent', `left${index}`) ],
  [ 'The same, on the first branch only', true, (scope, index) => index ? undefined : scope.add('endEvent', 'left') ]
];

/**
 * An executable inclusive block of user tasks, each with a flag and a timer of its own.
 *
 * @param {typeof TIMERS[number][2]} targetOfTimer
 */
function block(targetOfTimer) {

  /** @type {Model} */
  const model = { processes: [], messages: [] };
  const scope = new Scope(model).pool();
  const [ entry, exit ] = [ 'split', 'join' ].map(id => scope.add('inclusiveGateway', id));

  for (let index = 0; index < BRANCHES; index++) {
    const [ host, merge ] = [ scope.add('userTask', `task${index}`), scope.add('exclusiveGateway', `merge${index}`) ];

    scope.chain(entry, host, merge, exit);
    scope.chain(scope.add('boundaryEvent', `on${index}`, { event: 'timer', host }), targetOfTimer(scope, index, exit) ?? merge);
  }

  scope.enclose('', { entry, exit });

  return toXml(model, true)
    .replace('<process ', '<process isExecutable="true" ')
    .replace(/sourceRef="split" targetRef="(\w+)">/g, (flow, task) => `${flow}<conditionExpression>\${${task}}</conditionExpression>`);
}

/** @type {import('../run.js').Section} */
async function engines({ score, corpus }) {
  const options = /** @type {const} */ ({ platform: 'camunda7' });
  const row = table(`An inclusive block of ${BRANCHES} branches with a timer on each, on Camunda 7`,
    [ 'The timers lead', 'Hangs', 'Decided rightly', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);

  for (const [ name, hangs, targetOfTimer ] of TIMERS) {
    const xml = block(targetOfTimer);
    const { sound, hazards, notices } = check(xml, options);
    const isRight = sound && !notices.length && hazards.some(({ rule }) => rule === 'no-engine-hangs') === hangs;
    const [ checked, parsed ] = await race([ checking(xml, options), parsing(xml) ]);

    row(name, hangs ? 'Yes' : 'No', score.judge(isRight), duration(checked), duration(parsed),
      times(checked / parsed), score.atMost(checked / parsed, 10));
  }

  const files = corpus.filter(({ bytes }) => hasPlatform(bytes));

  if (!files.length) {
    return skipped('what `no-engine-hangs` and `no-message-races` add');
  }

  const timings = [];

  for (const { bytes } of files) {
    timings.push(await race([ checking(bytes, { hazards: OTHER_RULES }), checking(bytes) ], 'light'));
  }

  const [ without, withBoth ] = [ sum(timings.map(([ time ]) => time)), sum(timings.map(([ , time ]) => time)) ];

  table('What `no-engine-hangs` and `no-message-races` add', [ 'Files with a platform', 'Without', 'With', 'Added', 'Target' ])(
    count(files.length), duration(without), duration(withBoth), percent(withBoth / without - 1),
    score.atMost(withBoth / without - 1, 0.05, percent));
}

/** @param {Buffer} bytes */
function hasPlatform(bytes) {
  try {
    return check(bytes, { fixes: false }).platform !== 'none';
  } catch {
    return false;
  }
}

module.exports = { engines };
