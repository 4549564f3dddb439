'use strict';

// One generator per shape: size in, XML out. For example `timers(30, { loop: true, fault: 'deadlock' })`.
// The paper's n branches of m tasks are `parallel(n, { tasks: m })`.

const { FAULTS, SHAPES } = require('./models/fragments.js');
const { Scope, withDescendants } = require('./models/graph.js');
const { toXml } = require('./models/xml.js');

/**
 * @typedef {keyof typeof SHAPES} Shape
 * @typedef {import('./models/graph.js').Fragment} Fragment
 * @typedef {import('./models/graph.js').Model} Model
 *
 * @typedef {object} Variant
 * @property {number} [tasks] the length of a branch
 * @property {boolean} [layout] add layout data
 * @property {boolean} [loop] put the shape in a loop that has an exit
 * @property {Shape} [inside] put the shape in place of the first task of this one
 * @property {number} [outerSize] the size of that shape; by default the same
 * @property {keyof typeof FAULTS} [fault] put this in place of the shape's middle task
 */

/**
 * @param {Shape} shape
 * @param {number} size
 * @param {Variant} [variant]
 * @returns {string}
 */
function generate(shape, size, { tasks, layout = false, loop = false, inside, outerSize = size, fault } = {}) {

  /** @type {Model} */
  const model = { processes: [], messages: [] };
  const root = new Scope(model).pool();

  /** @type {(scope: Scope) => Fragment} */
  const build = scope => {
    const fragment = SHAPES[shape](scope, size, tasks);

    return loop ? repeat(scope, fragment) : fragment;
  };

  root.prefix = inside ? 'outer_' : '';
  root.enclose('', inside ? SHAPES[inside](root, outerSize) : build(root));

  if (inside) {
    replace(tasksOf(model)[0], '', build);
  }

  if (fault) {
    const own = tasksOf(model).filter(({ task }) => !task.id.startsWith('outer_'));

    replace(own[Math.floor(own.length / 2)], 'fault_', FAULTS[fault]);
  }

  return toXml(model, layout);
}

/** @type {(scope: Scope, body: Fragment) => Fragment} */
function repeat(scope, body) {
  const loop = scope.chain(scope.add('exclusiveGateway', 'loopEntry'), body, scope.add('exclusiveGateway', 'loopExit'));

  scope.chain(loop.exit, loop.entry);

  return loop;
}

/** @param {Model} model */
function tasksOf(model) {
  return withDescendants(model.processes).flatMap(scope => scope.nodes.filter(({ tag }) => tag === 'task').map(task => ({ scope, task })));
}

/**
 * Puts a fragment in place of a task. The task becomes a subprocess around it if something depends on its being an
 * activity: it has a boundary event, or starts a branch of an ad-hoc subprocess.
 *
 * @param {{ scope: Scope, task: import('./models/graph.js').Node }} place
 * @param {string} prefix
 * @param {(scope: Scope) => Fragment} build
 */
function replace({ scope, task }, prefix, build) {
  const incoming = scope.flows.filter(({ target }) => target === task);

  scope.prefix = prefix;

  if (!incoming.length || scope.nodes.some(({ host }) => host === task)) {
    task.tag = 'subProcess';
    task.inside = scope.child();
    task.inside.enclose('Inner', build(task.inside));

    return;
  }

  const { entry, exit } = build(scope);

  scope.nodes.splice(scope.nodes.indexOf(task), 1);
  incoming.forEach(flow => flow.target = entry);
  scope.flows.filter(({ source }) => source === task).forEach(flow => flow.source = exit);
}

module.exports = /** @type {Record<Shape, (size: number, variant?: Variant) => string>} */ (Object.fromEntries(
  Object.keys(SHAPES).map(shape => [ shape, generate.bind(null, /** @type {Shape} */ (shape)) ])
));
