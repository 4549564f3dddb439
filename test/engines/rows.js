// Diagrams for the rows of docs/engines.md, by their first column. Each comes with what Camunda 7 does:
// 'ends' or its only kind of failure, then `+id` for what some run passes and `-id` for what none does.
const { draw, form, passAll, scope, twice } = require('./draw.js');

const main = (chains, nodes, variables = {}) => ({ 'main.bpmn': draw('main', scope(chains, nodes), variables) });
const child = (chains, nodes) => ({ 'child.bpmn': draw('child', scope(chains, nodes)) });
const sub = (chains, nodes) => ({ body: scope(chains, nodes) });
const event = (type, name, more) => ({ event: [ type, name ], ...more });
const call = (calledElement, inner) => ({ with: { calledElement }, inner });
const send = name => ({ with: { 'camunda:expression': `\${execution.processEngineServices.runtimeService.correlateMessage('${name}')}` } });
const split = (first, second, variables) => main(`Start -> Xor [${first}] -> End1; Xor [${second}] -> End2`, {}, variables);

const BEFORE = { with: { 'camunda:asyncBefore': true } };
const SIGNAL = { Throw: event('signal', 'S'), Catch: event('signal', 'S') };
const BOTH = { a: [ false, true ] };
const NULL = { x: [ null ] };

const leaves = (first, second) => main(`Start -> And -> ${first}; And -> ${second}; Auto1 -> Or -> End1; Auto2 -> Xor [\${a}] -> Or; Xor [default] -> End2`, {}, BOTH);
const inLoop = (block, nodes) => main(`Start -> Xor1 -> And1 -> User1 -> And2 -> User2 -> Xor2 [\${redo}] -> Xor1; Xor2 [default] -> End; And1 -> ${block} -> And2`,
  { User2: { inner: form('redo') }, ...nodes }, BOTH);
const BLOCK = 'Or1 [${a}] -> User3 -> Or2; Or1 -> User4 -> Or2';

// Only a second token out of `node` gets past And9, so it shows that the node was left twice.
const countTwo = node => `${node} -> And9 -> End9; User9 -> And9; Start -> Xor9 [\${false}] -> User9; Xor9 [default] -> End8`;

const compensated = { On: event('compensate', undefined, { on: 'User', handler: 'Auto' }), Auto: { with: { isForCompensation: true } } };
const reply = continuation => ({
  ...main('Start -> Auto -> Receive -> End', { Auto: send('Request'), Receive: event('message', 'Reply') }),
  ...child('Start2 -> Auto2 -> End2', { Start2: event('message', 'Request', continuation), Auto2: send('Reply') })
});

const ROWS = {
  'Parallel join': [ [ 'ends +End9', main(`Start -> And -> Xor; And -> Xor; ${countTwo('Xor')}`) ] ],
  'Inclusive join': [ [ 'ends +End', main(`Start -> ${BLOCK} -> End`, {}, BOTH) ] ],
  'The awaited token leaves': [ [ 'join', leaves('Auto1', 'User -> Auto2') ], [ 'ends', leaves('User -> Auto1', 'Auto2') ] ],
  'An inclusive block beside another branch, in a loop': [
    [ 'join', inLoop(BLOCK) ],
    [ 'ends', inLoop('Sub', { Sub: sub(`Start2 -> ${BLOCK} -> End2`) }) ]
  ],
  'Two tokens on one flow of an inclusive join': [
    [ 'ends +End -End2', main('Start -> And -> Xor; And -> Xor -> Or -> End; And -> User -> End2; User -> Or', { End: event('terminate') }) ]
  ],
  'A path to an inclusive join through a boundary event': [
    [ 'join +End9', main(`Start -> And -> Or; And -> User -> End; On -> Or; ${countTwo('Or')}`, { On: event('timer', undefined, { on: 'User' }) }) ]
  ],
  'Order of parallel branches': [
    [ 'ends +End1 -End2', main('Start -> And -> Auto -> End1; And -> End2', { End1: event('terminate') }) ],
    [ 'ends +End2', main('Start -> And -> End2; And -> Auto -> End1', { End1: event('terminate') }) ]
  ],

  'Several are true at an exclusive gateway': [
    [ 'ends +End1 -End2', main('Start -> Xor [${true}] -> End1; Xor [${true}] -> End2', { Xor: { inner: '<outgoing>Xor_End2</outgoing><outgoing>Xor_End1</outgoing>' } }) ]
  ],
  'A flow with none, at an exclusive gateway': [
    [ 'ends +End1 -End2', main('Start -> Xor -> End1; Xor [${true}] -> End2') ],
    [ 'refused', main('Start -> Xor -> End1; Xor -> End2') ],
    [ 'refused', main('Start -> Xor -> End1; Xor [default] -> End2') ]
  ],
  'A flow with none, at an inclusive gateway': [ [ 'ends +End1 +End2 -End3', main('Start -> Or [${true}] -> End1; Or -> End2; Or [default] -> End3') ] ],
  'One on the default flow': [
    [ 'refused', main('Start -> Xor [${false}] -> End1; Xor [${false}] -> End2', { Xor: { with: { default: 'Xor_End2' } } }) ],
    [ 'ends +End2', main('Start -> Or [${false}] -> End1; Or [${false}] -> End2', { Or: { with: { default: 'Or_End2' } } }) ]
  ],
  'Out of a task or an event': [
    [ 'ends +End1 +End2 -End3 -End4', main('Start -> User [${true}] -> End1; User -> End2; User [${false}] -> End3; User [default] -> End4') ],
    [ 'ends +End2', main('Start -> User [${false}] -> End1; User [default] -> End2') ],
    [ 'ends +End1 -End2', main('Start [${true}] -> End1; Start [${false}] -> End2') ]
  ],
  'Out of a parallel gateway': [ [ 'ends +End1 +End2', main('Start -> And [${false}] -> End1; And -> End2') ] ],
  'None is true, and there is no default': [ [ 'no-flow', split('${false}', '${false}') ] ],
  'One gives no boolean': [ [ 'no-boolean', split('true', 'default') ] ],
  'A variable is null': [
    [ 'no-boolean', split('${x}', 'default', NULL) ],
    [ 'ends +End1', split('${!x}', 'default', NULL) ],
    [ 'no-flow', split('${x > 5}', '${x <= 5}', NULL) ]
  ],
  'A variable is unset': [ [ 'unset-variable', split('${x}', 'default') ], [ 'unset-variable', split('${empty x}', 'default') ] ],

  'A message comes before its receiver waits': [ [ 'message +Auto2', reply() ], [ 'ends +End', reply(BEFORE) ] ],
  'One name twice in one scope': [
    [ 'refused', main('Start -> Receive -> End1; On -> End2', { Receive: event('message', 'M'), On: event('message', 'M', { on: 'Receive' }) }) ]
  ],
  'One name awaited twice at once, elsewhere': [
    [ 'message', main('Start -> And -> Receive -> End1; And -> Catch -> End2', { Receive: event('message', 'M'), Catch: event('message', 'M') }) ]
  ],
  'A message throw with no implementation': [
    [ 'ends +End1 -Catch_End2', main('Start -> And -> Catch -> End2; And -> Throw -> End1', { Catch: event('message', 'M'), Throw: event('message', 'M'), End1: event('terminate') }) ]
  ],
  'A signal comes before its catcher waits': [
    [ 'signal', main('Start -> And -> Throw -> End1; And -> Catch -> End2', SIGNAL) ],
    [ 'ends', main('Start -> And -> Catch -> End2; And -> User -> Throw -> End1', SIGNAL) ]
  ],

  'Uncaught error': [ [ 'join', main('Start -> And1 -> And2 -> End1; And1 -> Xor [${a}] -> And2; Xor [default] -> End2', { End2: event('error', 'E') }, BOTH) ] ],
  'Error in a called process': [ [ 'E', 'ends +End2 -End1' ], [ 'Other', 'ends +End1 -End2' ] ].map(([ code, expected ]) => [ expected, {
    ...main('Start -> Call -> End1; On -> End2', { Call: call('child'), On: event('error', code, { on: 'Call' }) }),
    ...child('Start2 -> End3', { End3: event('error', 'E') })
  } ]),
  'Terminate end': [
    [ 'ends +End', main('Start -> Sub -> End', { Sub: sub('Start2 -> End2', { End2: event('terminate') }) }) ],
    [ 'ends +End', { ...main('Start -> Call -> End', { Call: call('child') }), ...child('Start2 -> End2', { End2: event('terminate') }) } ],
    [ 'ends +End3', main('Start -> Sub -> End', {
      Sub: { inner: twice(true), ...sub('Start2 -> Xor [${loopCounter == 0}] -> End2; Xor [default] -> End3', { End2: event('terminate') }) }
    }) ]
  ],
  'Call of a process that is not deployed': [ [ 'unknown-process', main('Start -> Call -> End', { Call: call('missing') }) ] ],
  'Variables of a called process': [ [ 'unset-variable' ], [ 'ends', passAll ] ].map(([ expected, mapping ]) => [ expected, {
    ...main('Start -> Call -> End', { Call: call('child', mapping) }, BOTH),
    ...child('Start2 -> Xor [${a}] -> End2; Xor [default] -> End3')
  } ]),
  'A loop with no wait state': [ [ 'runaway +End', main('Start -> Xor1 -> Auto -> Xor2 [${a}] -> Xor1; Xor2 [default] -> End', {}, BOTH) ] ],
  'A process calls itself': [ [ 'runaway', main('Start -> Call -> End', { Call: call('main') }) ] ],
  'Compensation': [
    [ 'ends +Auto', main('Start -> User -> Throw -> End', { ...compensated, Throw: event('compensate') }) ],
    [ 'ends -Auto', main('Start -> Throw -> User -> End', { ...compensated, Throw: event('compensate') }) ],
    [ 'ends +Throw -Auto', main('Start -> Sub -> End; On2 -> Throw -> End', {
      Sub: sub('Start2 -> User -> User2 -> End2', compensated), On2: event('timer', undefined, { on: 'Sub' }), Throw: event('compensate')
    }) ]
  ],
  'A non-interrupting timer cycle': [
    [ 'join +End9', main(`Start -> User -> End; ${countTwo('On')}`, { On: event('timer', 'cycle', { on: 'User', keeps: true }) }) ]
  ],
  'A link with no catch in its scope': [
    [ 'refused', main('Start -> Sub -> End1; Catch -> End2', { Sub: sub('Start2 -> Throw', { Throw: event('link', 'L') }), Catch: event('link', 'L') }) ]
  ],
  'Standard loop marker': [ [ 'ends', main('Start -> Auto -> End', { Auto: { inner: '<standardLoopCharacteristics><loopCondition>${true}</loopCondition></standardLoopCharacteristics>' } }) ] ],
  'Complex gateway, ad-hoc subprocess': [ [ 'refused', main('Start -> Complex -> End') ], [ 'refused', main('Start -> Adhoc -> End') ] ],

  '`asyncAfter` on a split': [
    [ 'join', main('Start -> And -> User -> End1; And -> Or1 [${true}] -> Auto1 -> Or2 -> End2; Or1 [${false}] -> Auto2 -> Or2', { And: { with: { 'camunda:asyncAfter': true } } }) ]
  ],
  '`asyncBefore` on a catch event': [
    [ 'signal', main('Start -> And -> Catch -> End2; And -> User -> Throw -> End1', { ...SIGNAL, Catch: event('signal', 'S', BEFORE) }) ]
  ],
  'A signal to the interrupting event subprocess of its own scope': [
    [ 'ends -User2', main('Start -> Throw -> User -> End', { Throw: SIGNAL.Throw, Handler: sub('Start2 -> User2 -> End2', { Start2: SIGNAL.Catch }) }) ]
  ],
  'An interrupting event subprocess starts': [
    [ 'signal', main('Start -> Throw -> Sub -> End; On -> End', {
      Throw: SIGNAL.Throw,
      On: event('timer', undefined, { on: 'Sub' }),
      Sub: sub('Start2 -> User -> End2', { Handler: sub('Start3 -> Catch -> End3', { Start3: event('message', 'M'), Catch: SIGNAL.Catch }) })
    }) ]
  ],
  'A boundary event on an activity that never waits': [ [ 'ends -End2', main('Start -> Auto -> End1; On -> End2', { On: event('timer', undefined, { on: 'Auto' }) }) ] ],
  'Conditional events': [ [ 'runaway', main('Start -> Xor -> User -> End; On -> Xor', { On: event('conditional', '${a}', { on: 'User' }) }, BOTH) ] ]
};

module.exports = { ROWS };
