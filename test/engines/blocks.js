// The pieces of a random diagram. Each draws with a pen, gives its node or its `[ first, last ]`, and is meant to end unless it slips.
const { form, passAll, twice } = require('./draw.js');

const juel = code => `\${${code}}`;
const flag = pen => pen.variable(pen.pick([ 'a', 'b' ]), [ false, true ]);
const outside = pen => pen.chance(0.5) ? [ 'timer' ] : [ 'message', pen.name('M') ];
const continuation = pen => pen.chance(0.2) ? { [pen.pick([ 'camunda:asyncBefore', 'camunda:asyncBefore', 'camunda:asyncAfter' ])]: true } : {};
const node = (pen, type, details) => pen.node(type, { ...details, with: { ...continuation(pen), ...details?.with } });
const maybeStep = pen => pen.chance(0.6) ? [ step(pen) ] : [];

function step(pen) {
  const type = pen.pick([ 'User', 'User', 'Ext', 'Auto', 'Auto', 'Auto', 'Catch', 'Receive' ]);

  return node(pen, type, { event: type === 'Catch' ? outside(pen) : type === 'Receive' ? [ 'message', pen.name('M') ] : undefined });
}

/** Puts blocks between a start and an end, and now and then an event subprocess beside them. */
function fill(pen, ...blocks) {
  pen.chain(pen.node('Start'), ...blocks, pen.node('End'));
  if (pen.chance(0.12)) handler(pen, outside(pen), pen.chance(0.4));
}

function handler(pen, event, keeps, endEvent) {
  pen.node('Handler', { body: pen.scope(inner => inner.chain(inner.node('Start', { event, keeps }), inner.block(0.2), inner.node('End', { event: endEvent }))) });
}

/** Two conditions of which just one holds. */
function opposites(pen) {
  if (pen.slip('gap')) return pen.chance(0.5) ? [ juel(`${pen.variable('x', [ 0, 1, 2 ])} < 1`), juel('x > 1') ] : [ juel(flag(pen)), juel(flag(pen)) ];

  const name = pen.chance(0.25) ? pen.variable('x', [ 0, 1, 2 ]) : flag(pen);
  const pairs = name === 'x' ? [ [ 'x > 1', 'x <= 1' ], [ 'x == 1', 'x != 1' ] ] : [ [ name, `!${name}` ], [ `${name} == false`, `${name} == true` ] ];
  const [ yes, no ] = pen.pick(pairs);

  return [ juel(yes), pen.chance(0.4) ? 'default' : juel(no) ];
}

function fork(pen, type, branches, conditions = [], joinType = type) {
  const split = type === 'Race' ? pen.node(type) : node(pen, type);
  const join = pen.node(pen.slip('wrong-join') ? pen.pick([ 'Xor', 'And', 'Or' ].filter(other => other !== joinType)) : joinType);

  branches.forEach(([ first, last ], i) => {
    pen.flow(split, first, conditions[i]);
    pen.flow(last, join);
  });

  return [ split, join ];
}

/** Where a path goes from a block's side, if not to `back`. */
function leave(pen, path, back) {
  if (back && !pen.slip('path-leaves')) return pen.chain(path, back);

  return pen.chain(path, pen.node('End', { event: pen.chance(0.25) ? [ 'terminate' ] : undefined }));
}

/** Adds a boundary event. A path that interrupts comes back behind the host. */
function watched(pen, host, event, keeps) {
  const path = pen.chain(pen.node('On', { on: host, event, keeps }), ...maybeStep(pen));

  if (keeps && !pen.slip('side-path-merges')) {
    leave(pen, path);

    return host;
  }

  const merge = pen.node(pen.chance(0.2) ? 'Or' : 'Xor');

  if (!keeps && pen.slip('path-loops-back')) {
    pen.chain(path, merge);

    return pen.chain(merge, host);
  }
  leave(pen, path, merge);

  return pen.chain(host, merge);
}

const choice = pen => fork(pen, 'Xor', [ pen.block(), pen.block() ], opposites(pen), pen.chance(0.15) ? 'Or' : 'Xor');
const parallel = pen => fork(pen, 'And', [ pen.block(), pen.block() ], [], pen.chance(0.3) ? 'Or' : 'And');
const race = pen => fork(pen, 'Race', [ 1, 2 ].map(() => pen.chain(pen.node('Catch', { event: outside(pen) }), pen.block(0.2))), [], 'Xor');
const subprocess = pen => node(pen, 'Sub', { body: pen.scope(inner => fill(inner, inner.block(0.7))) });

function inclusive(pen) {
  const conditions = pen.chance(0.7) ? [ juel(flag(pen)), undefined ] : opposites(pen);
  const second = pen.chance(0.5) ? pen.chain(pen.pick([ boundary, earlyExit, throwing ])(pen)) : pen.block();

  return fork(pen, 'Or', [ pen.block(0.6), second ], conditions);
}

function earlyExit(pen) {
  const [ stay, go ] = opposites(pen);
  const split = pen.node(pen.chance(0.8) ? 'Xor' : 'User');
  const [ first, last ] = pen.block();

  pen.flow(split, first, stay);
  pen.flow(split, pen.node('End', { event: pen.slip('plain-end') ? undefined : [ 'terminate' ] }), go);

  return [ split, last ];
}

function loop(pen) {
  const merge = pen.node(pen.slip('parallel-merge') ? 'And' : pen.chance(0.25) ? 'Or' : 'Xor');
  const [ split, exit ] = [ pen.node('Xor'), pen.node('Auto') ];

  if (pen.chance(0.5)) {
    const redo = pen.name('redo');

    pen.chain(merge, pen.block(0.6), node(pen, 'User', { inner: form(redo) }), split);
    pen.flow(split, merge, juel(redo));
  } else {
    const counter = pen.variable(pen.name('n'), [ 0, 2 ]);
    const written = pen.slip('wrong-counter') ? pen.name('count') : counter;

    pen.chain(merge, ...pen.chance(0.6) ? [ pen.block() ] : [], pen.node('Auto', { with: { 'camunda:expression': juel(`${counter} + 1`), 'camunda:resultVariable': written } }), split);
    pen.flow(split, merge, juel(`${counter} < 2`));
  }
  pen.flow(split, exit, 'default');

  return [ merge, exit ];
}

function boundary(pen) {
  const type = pen.pick([ 'User', 'Ext', 'Sub', 'Auto' ]);
  const host = type === 'Sub' ? subprocess(pen) : node(pen, type);
  const keeps = pen.chance(0.35);

  if (type === 'Auto' || pen.chance(0.5)) return watched(pen, host, keeps && pen.chance(0.3) ? [ 'timer', 'cycle' ] : outside(pen), keeps);
  if (keeps || pen.chance(0.5)) return watched(pen, host, [ 'conditional', juel(pen.variable(pen.name('k'), [ false ])) ], keeps);

  return watched(pen, host, [ 'error', pen.name('E') ]);
}

/** A subprocess or a called process that throws for some values, and what catches that. */
function throwing(pen) {
  const [ type, code ] = [ pen.pick([ 'error', 'escalation' ]), pen.name('E') ];
  const keeps = type === 'escalation' && pen.chance(0.5);
  const caught = [ type, pen.slip('wrong-code') ? `${code}x` : code ];
  const place = pen.pick([ 'boundary', 'handler', 'call' ]);

  function paint(inner) {
    const [ stay, go ] = opposites(inner);
    const split = inner.node('Xor');

    inner.chain(inner.node('Start'), inner.block(0.3), split);
    inner.flow(split, inner.node('End'), stay);
    inner.flow(split, inner.node('End', { event: [ type, code ] }), go);
    if (place === 'handler') handler(inner, caught, keeps);
  }

  const host = place === 'call' ? call(pen, paint) : node(pen, 'Sub', { body: pen.scope(paint) });

  return place === 'handler' ? host : watched(pen, host, caught, keeps);
}

function call(pen, paint = inner => fill(inner, inner.block(0.7))) {
  const calledElement = pen.name('child');

  pen.process(calledElement, paint);

  return node(pen, 'Call', { with: { calledElement }, inner: pen.slip('no-variables') ? '' : passAll });
}

function multiInstance(pen) {
  const inner = twice(pen.chance(0.5));

  return pen.chance(0.5) ? node(pen, 'User', { inner }) : node(pen, 'Sub', { inner, body: pen.scope(each => fill(each, each.block())) });
}

/** One branch waits for another, by a signal or a variable. Whether a signal comes in time is left to chance. */
function handshake(pen) {
  const ready = pen.chance(0.25) && pen.variable(pen.name('ready'), [ false ]);
  const event = ready ? [ 'conditional', juel(ready) ] : [ 'signal', pen.name('S') ];
  const sender = ready ? pen.node('Auto', { with: { 'camunda:resultVariable': ready } }) : pen.node('Throw', { event });
  const before = pen.slip('late-catch') ? [ pen.node('User') ] : pen.chance(0.3) ? [ pen.node('Auto') ] : [];
  const receiver = pen.chance(0.75) ? node(pen, 'Catch', { event }) : watched(pen, node(pen, 'User'), event, pen.chance(0.3));

  return fork(pen, 'And', [ pen.chain(...pen.chance(0.75) ? [ pen.block(0.2) ] : [], sender), pen.chain(...before, receiver) ]);
}

function signalHandler(pen) {
  const event = [ 'signal', pen.name('S') ];

  return node(pen, 'Sub', { body: pen.scope(inner => {
    fill(inner, ...maybeStep(inner), inner.node('Throw', { event }), inner.block(0.2));
    handler(inner, event, inner.chance(0.6), inner.slip('signal-echoes') ? event : undefined);
  }) });
}

function twoMessages(pen) {
  const name = pen.name('M');
  const names = [ name, pen.slip('same-message') ? name : pen.name('M') ];

  return fork(pen, 'And', names.map(name => pen.chain(...maybeStep(pen), node(pen, 'Receive', { event: [ 'message', name ] }))));
}

const sequence = pen => pen.chain(pen.block(0.7), pen.block(0.7));

const BLOCKS = [
  choice, choice, parallel, parallel, inclusive, inclusive, race, subprocess, earlyExit, loop, loop, boundary, boundary, boundary,
  throwing, throwing, call, multiInstance, handshake, handshake, signalHandler, twoMessages, sequence
];

module.exports = { BLOCKS, fill, step };
