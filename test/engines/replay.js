// Makes the engine follow the trace of a hazard, and sees whether it fails there.
const { BOUNDS, search } = require('./explore.js');
const { ancestors, hostOf, is } = require('./model.js');

/**
 * Gives the steps with which the engine can have taken just the flows of the trace.
 * Each transaction must take the next of them and no others, in any order. Only the last one may run on beyond the trace.
 */
async function follow(states, elements, trace) {

  // The engine takes a flow behind `asyncAfter` only with its job, which a trace does not show.
  // It takes none out of an event-based gateway, and a trace shows one instance of a multi-instance for all.
  const counts = id => elements[id] && is(elements[id], 'SequenceFlow') && !elements[id].sourceRef.asyncAfter
    && !elements[id].sourceRef.$attrs['flowable:asyncLeave'] && !is(elements[id].sourceRef, 'EventBasedGateway')
    && !ancestors(elements[id]).some(outer => outer.loopCharacteristics);
  const seen = new Map();
  const ends = [];
  let budget = 10 * BOUNDS.states;

  async function visit(step, before) {
    const taken = step.trail.filter(counts);
    const left = [ ...before ];

    for (const flow of taken) if (left.includes(flow)) left.splice(left.indexOf(flow), 1);

    const beyond = taken.length > before.length - left.length;
    const finishes = !left.length && (before.length || step.move.kind === 'start');

    if (beyond && !finishes) return;
    if (taken.length && left.length && !taken.includes(before[0])) return;
    if (!left.length) ends.push(step);
    if (!step.to || seen.get(step.to)?.includes(left.join()) || --budget < 0) return;

    seen.set(step.to, [ ...seen.get(step.to) ?? [], left.join() ]);
    for (const next of await states.stepsFrom(step.to)) await visit(next, left);
  }

  for (const variables of states.model.starts) await visit(await states.start(variables), trace.flatMap(({ gives }) => gives).filter(counts));

  return { ends, complete: budget >= 0 };
}

/** Whether the instance cannot end any more, and a token stays at the element. A timeout around the element is no excuse. */
async function hangsFrom(states, { to }, element) {
  const rescues = ({ move }) => ancestors(element).includes(hostOf(states.model.element(move.node)));
  const { seen, complete } = await search(states, to, BOUNDS.states, step => !rescues(step));

  return { fails: complete && !seen.some(({ ended }) => ended) && seen.some(({ at }) => at.includes(element.id)), complete };
}

async function throwsFrom(states, step, kinds) {
  const { steps, complete } = await search(states, step.to, BOUNDS.states);

  return { fails: [ ...steps.values() ].flat().some(({ failure }) => kinds.includes(failure?.kind)), complete };
}

/** Gives 'fails', 'does-not-fail', 'cannot-be-followed' or 'undecided'. `kinds` are the failures that the hazard's rule is about. */
async function replay(states, file, { id, trace }, kinds) {
  const elements = states.model.elementsIn[file];
  const followed = await follow(states, elements, trace);
  let { complete } = followed;

  for (const step of followed.ends) {
    const result = step.failure ? { fails: kinds.includes(step.failure.kind), complete: true }
      : kinds.includes('join') ? await hangsFrom(states, step, elements[id]) : await throwsFrom(states, step, kinds);

    if (result.fails) return 'fails';
    complete &&= result.complete;
  }

  return !complete ? 'undecided' : followed.ends.length ? 'does-not-fail' : 'cannot-be-followed';
}

module.exports = { replay };
