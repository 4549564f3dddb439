// The states of a deployment and the steps between them. The engine makes each step once, when it is first asked for.
const { readModel } = require('./model.js');
const { leavesOf, movesIn } = require('./moves.js');

const MAX_FIRINGS = 2;

const EXCEPTIONS = {
  'unset-variable': /Cannot resolve identifier|Unknown property used in expression/,
  'no-flow': /No outgoing sequence flow|No conditional sequence flow/,
  'no-boolean': /condition expression returns/,
  'message': /MismatchingMessageCorrelation/,
  'unknown-process': /no processes deployed|Process definition .* was not found|no deployed process definition/,
  'uncaught-error': /No catching boundary event|No matching parent execution for error/,
  'async-leave': /no sequence flow could be found for async leave/
};

/** The same for two states that differ only in their ids and in the age of their tokens. */
function keyOf({ tokens, waits, variables }, parent) {
  return tokens.filter(token => token.parent === parent).map(({ id, node, active, flags }) => [
    node, active, flags,
    waits.filter(({ token }) => token === id).map(({ kind, node, name }) => `${kind} ${node} ${kind === 'timer' ? '' : name}`).sort(),
    variables.filter(({ token }) => token === id).map(({ name, value }) => `${name}=${value}`).sort(),
    `(${keyOf({ tokens, waits, variables }, id)})`
  ].join('|')).sort().join();
}

function failureOf({ error, runaway, trail }, move) {
  const kind = runaway ? 'runaway' : move.betweenInstances ? 'message-between-instances'
    : Object.keys(EXCEPTIONS).find(kind => EXCEPTIONS[kind].test(error)) ?? 'exception';

  return { outcome: 'throws', kind, at: [ trail.at(-1) ?? move.node ], detail: error };
}

/** Gives `{ refusal }`, or the states. A step is `{ move, trail }` with the state `to` that it leads to, or a `failure`. */
async function deploy(engine, files) {
  const empty = await engine.deploy(files);

  if (empty.error) return { refusal: empty.error };

  const model = await readModel(files, engine.platform);
  const known = new Map();

  // Only these can happen again and again with no token moving on.
  function repeats({ kind, node }) {
    const { cancelActivity, isInterrupting, eventDefinitions } = model.element(node);

    return (cancelActivity === false || isInterrupting === false) && (kind === 'timer' ? eventDefinitions[0].timeCycle : [ 'message', 'signal', 'evaluate' ].includes(kind));
  }

  async function step(from, moves, fired) {
    const view = await engine.make(from, moves);
    const [ move ] = moves;

    if (view.error) return { move, trail: view.trail, failure: failureOf(view, move) };

    // An event that has stopped listening counts anew.
    fired = fired.filter(node => [ ...view.waits, ...view.tokens ].some(wait => wait.node === node)).sort();

    const key = keyOf(view) + fired;
    const at = leavesOf(model, view).map(({ node }) => node);

    if (!known.has(key)) known.set(key, { view, fired, at, ended: !view.tokens.length });

    return { move, trail: view.trail, to: known.get(key) };
  }

  const starts = new Map();

  return {
    model,

    /** The step that starts all processes with the given variables. */
    async start(variables) {
      const moves = model.roots.map(({ id }) => ({ kind: 'start', node: id, target: id, variables }));

      if (!moves.length) throw new Error('There is no executable process that the outside starts');
      if (!starts.has(variables)) starts.set(variables, await step(empty.saved, moves, []));

      return starts.get(variables);
    },

    async stepsFrom(state) {
      if (state.steps) return state.steps;

      const { view, fired } = state;
      const steps = [];

      for (const move of movesIn(model, view)) {
        if (!repeats(move)) steps.push(await step(view.saved, [ move ], fired));
        else if (fired.filter(node => node === move.node).length < MAX_FIRINGS) steps.push(await step(view.saved, [ move ], [ ...fired, move.node ]));
      }

      return state.steps = steps;
    }
  };
}

module.exports = { deploy };
