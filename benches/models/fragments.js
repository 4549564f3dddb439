'use strict';

/**
 * @typedef {import('./graph.js').Scope} Scope
 * @typedef {import('./graph.js').Fragment} Fragment
 * @typedef {(scope: Scope, size: number, tasks?: number) => Fragment} Builder
 */

/**
 * @param {Scope} scope
 * @param {[ string, string ]} kinds of the split and the join, such as `parallel`
 * @param {string} name
 * @param {number} count
 * @param {(index: number) => Fragment} branch
 * @returns {Fragment}
 */
function fan(scope, [ splitKind, joinKind ], name, count, branch) {
  const entry = scope.add(`${splitKind}Gateway`, `split${name}`);
  const exit = scope.add(`${joinKind}Gateway`, `join${name}`);

  for (let index = 0; index < count; index++) {
    scope.chain(entry, branch(index), exit);
  }

  return { entry, exit };
}

/** @type {(scope: Scope, name: string, count: number) => Fragment} */
const tasksInRow = (scope, name, count) =>
  scope.chain(...Array.from({ length: count }, (_, index) => scope.add('task', `t${name}_${index}`)));

/** @type {(scope: Scope, kinds: [ string, string ], name: string, branches: number, tasks: number) => Fragment} */
const fanOfTasks = (scope, kinds, name, branches, tasks) =>
  fan(scope, kinds, name, branches, index => tasksInRow(scope, `${name && `${name}_`}${index}`, tasks));

/** @type {[ string, string ]} */
const PARALLEL = [ 'parallel', 'parallel' ];

/**
 * The shapes whose state spaces explode. `tasks` is the length of a branch.
 *
 * @satisfies {Record<string, Builder>}
 */
const SHAPES = {
  parallel: (scope, size, tasks = 1) => fanOfTasks(scope, PARALLEL, '', size, tasks),

  // In turn: three tasks, a choice of two, two in parallel.
  blocks: (scope, size) => Array.from({ length: size }, (_, index) => {
    const kind = [ '', 'exclusive', 'parallel' ][index % 3];

    return kind ? fanOfTasks(scope, [ kind, kind ], `${index}`, 2, 1) : tasksInRow(scope, `${index}`, 3);
  }).reduce((row, block) => scope.chain(row, block)),

  // Parallel branches meet in an exclusive gateway.
  unsynchronised: (scope, size, tasks = 1) =>
    scope.chain(fanOfTasks(scope, [ 'parallel', 'exclusive' ], '', size, tasks), scope.add('task', 'last')),

  // One more branch, which may leave without reaching the join.
  lateDeadlock(scope, size, tasks = 3) {
    const block = fanOfTasks(scope, PARALLEL, '', size, tasks);
    const choice = scope.add('exclusiveGateway', 'choice');

    scope.chain(block.entry, choice, scope.add('task', 'stay'), block.exit);
    scope.chain(choice, scope.add('task', 'leave'), scope.add('endEvent', 'left'));

    return block;
  },

  inclusive: (scope, size, tasks = 1) => fanOfTasks(scope, [ 'inclusive', 'inclusive' ], '', size, tasks),

  // Each parallel task may time out.
  timers: (scope, size) => fan(scope, PARALLEL, '', size, index => {
    const host = scope.add('task', `t${index}`);
    const merge = scope.add('exclusiveGateway', `merge${index}`);

    scope.chain(scope.add('boundaryEvent', `on${index}`, { event: 'timer', host }), scope.add('task', `late${index}`), merge);

    return scope.chain(host, merge);
  }),

  // Parallel branches in a subprocess that may time out.
  cancelled(scope, size, tasks = 3) {
    const inside = scope.child();
    const host = scope.add('subProcess', 'sub', { inside });

    inside.enclose('Sub', fanOfTasks(inside, PARALLEL, '', size, tasks));
    scope.chain(scope.add('boundaryEvent', 'on', { event: 'timer', host }), scope.add('task', 'late'), scope.add('endEvent', 'gaveUp'));

    return scope.chain(host);
  },

  // One more branch, which ends all the others.
  terminated(scope, size, tasks = 3) {
    const block = fanOfTasks(scope, PARALLEL, '', size, tasks);

    scope.chain(block.entry, scope.add('intermediateCatchEvent', 'wait', { event: 'timer' }), scope.add('endEvent', 'stop', { event: 'terminate' }));

    return block;
  },

  // Each parallel branch starts a pool of its own and waits for its answer.
  pools: (scope, size, tasks = 2) => fan(scope, PARALLEL, '', size, index => {
    const partner = scope.pool();
    const send = scope.add('sendTask', `send${index}`);
    const receive = scope.add('receiveTask', `receive${index}`);
    const { entry, exit } = partner.chain(
      partner.add('startEvent', `asked${index}`, { event: 'message' }),
      fanOfTasks(partner, PARALLEL, `p${index}`, 3, tasks),
      partner.add('endEvent', `answer${index}`, { event: 'message' })
    );

    scope.message(send, entry);
    scope.message(exit, receive);

    return scope.chain(send, receive);
  }),

  adhoc(scope, size, tasks = 2) {
    const inside = scope.child();

    for (let index = 0; index < size; index++) {
      tasksInRow(inside, `${index}`, tasks);
    }

    return scope.chain(scope.add('adHocSubProcess', 'adhoc', { inside }));
  }
};

/** @satisfies {Record<string, (scope: Scope) => Fragment>} */
const FAULTS = {
  deadlock: scope => fanOfTasks(scope, [ 'exclusive', 'parallel' ], '', 2, 1),

  doubling: scope => fanOfTasks(scope, [ 'parallel', 'exclusive' ], '', 2, 1),

  endlessLoop(scope) {
    const choice = scope.add('exclusiveGateway', 'choice');
    const merge = scope.add('exclusiveGateway', 'merge');

    scope.chain(choice, merge, scope.add('task', 'spin'), merge);

    return scope.chain(choice, scope.add('task', 'pass'));
  }
};

module.exports = { FAULTS, SHAPES };
