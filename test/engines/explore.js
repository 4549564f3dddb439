// Runs a deployment in every order and with every value, and says how it can fail.
const { eventOf, is } = require('./model.js');

const BOUNDS = { states: 400, starts: 64, depth: 60 };

/** Follows the `allowed` steps from a state, depth first so that a search that is cut short still sees ends. */
async function search(states, first, budget, allowed = () => true) {
  const steps = new Map();
  const seen = new Set();

  async function visit(state, depth) {
    seen.add(state);
    if (state.ended || steps.size >= budget || depth >= BOUNDS.depth) return;
    steps.set(state, (await states.stepsFrom(state)).filter(allowed));
    for (const { to } of steps.get(state)) if (to && !seen.has(to)) await visit(to, depth + 1);
  }

  await visit(first, 0);

  return { steps, seen: [ ...seen ], complete: [ ...seen ].every(state => state.ended || steps.has(state)) };
}

/** The shortest run to each state. */
function runsFrom(start, steps) {
  const runs = new Map([ [ start.to, [ start ] ] ]);

  for (const [ state, run ] of runs) {
    for (const step of steps.get(state) ?? []) if (step.to && !runs.has(step.to)) runs.set(step.to, [ ...run, step ]);
  }

  return runs;
}

/** The states from which every run goes on for ever. */
function circling(steps) {
  const states = new Set(steps.keys());

  for (let size; size !== states.size;) {
    size = states.size;
    for (const state of [ ...states ].reverse()) {
      if (!steps.get(state).length || steps.get(state).some(({ to }) => !states.has(to))) states.delete(state);
    }
  }

  return states;
}

/** A join that waits for a stuck catch event is not the cause. */
function hangOf(model, { at }) {
  const elements = at.map(model.element);
  const waitsFor = type => elements.some(element => eventOf(element, type));
  const kind = waitsFor('Signal') ? 'signal' : waitsFor('Conditional') ? 'condition' : elements.every(element => is(element, 'Gateway')) ? 'join' : 'wait';

  return { outcome: 'hangs', kind, at };
}

/** Gives the worst `outcome`, the shortest run to each kind of failure, and the elements that some run `passed`. */
async function explore(states, budget = BOUNDS.states) {
  if (states.refusal) {
    return { outcome: 'refused', complete: true, size: 0, failures: [ { outcome: 'refused', kind: 'refused', at: [], detail: states.refusal, run: [] } ] };
  }

  const { model } = states;
  const starts = model.starts.slice(0, BOUNDS.starts);
  const failures = new Map();
  const passed = new Set();
  let complete = starts.length === model.starts.length;
  let size = 0;

  function note(failure, run) {
    if (failure && run.length < (failures.get(failure.kind)?.run.length ?? Infinity)) failures.set(failure.kind, { ...failure, run });
  }

  function noteStep(step, run) {
    step.trail.forEach(id => passed.add(id));
    note(step.failure, [ ...run, step ]);
  }

  for (const [ i, variables ] of starts.entries()) {
    const start = await states.start(variables);

    noteStep(start, []);
    if (start.failure) continue;

    // One start may take twice its share of what is left, since most take less.
    const found = await search(states, start.to, (budget - size) * Math.min(1, 2 / (starts.length - i)));
    const runs = runsFrom(start, found.steps);
    const endless = circling(found.steps);

    size += found.steps.size;
    complete &&= found.complete;
    for (const [ state, steps ] of found.steps) {
      steps.forEach(step => noteStep(step, runs.get(state)));
      if (!steps.length) note(hangOf(model, state), runs.get(state));
      if (endless.has(state)) note({ outcome: 'hangs', kind: 'loop-that-waits', at: state.at }, runs.get(state));
    }
  }

  const outcome = [ 'throws', 'hangs' ].find(outcome => [ ...failures.values() ].some(failure => failure.outcome === outcome)) ?? 'ends';

  return { outcome, complete, size, failures: [ ...failures.values() ], passed };
}

module.exports = { BOUNDS, explore, search };
