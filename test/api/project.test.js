'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');

const { applyFix, assertSound, check, checkProject, checkProjectAsync, fix } = require('../..');
const { c7, c8, call, caller, catcher, errorEnd, errorStart, handler, onError, plain, proc, RECURSIVE, sub, thrower, triggered } = require('./executable.js');
const { DEADLOCK, parse } = require('./support.js');

const found = (files, options) => Object.entries(checkProject(files, options).files)
  .flatMap(([ file, { hazards } ]) => hazards.map(({ kind, id }) => `${file} ${kind} ${id}`));
const alone = (xml, options) => check(xml, options).hazards.map(({ kind, id }) => `${kind} ${id}`);
const only = (files, options) => {
  const [ hazard, ...more ] = Object.values(checkProject(files, options).files).flatMap(({ hazards }) => hazards);

  assert.deepEqual(more, []);

  return hazard;
};

describe('checkProject', () => {
  test('a file with no calls and no errors gets the report of check', async () => {
    const files = { 'a.bpmn': DEADLOCK, 'b.bpmn': Buffer.from(plain('b')), ['__proto__']: plain('c') };
    const expected = { files: { 'a.bpmn': check(DEADLOCK), 'b.bpmn': check(plain('b')), ['__proto__']: check(plain('c')) }, errors: {} };

    assert.deepEqual(checkProject(files), expected);
    assert.deepEqual(await checkProjectAsync(files), expected);
    assert.deepEqual(checkProject({}), { files: {}, errors: {} });
  });

  test('an unreadable file is listed, and may hold a target or a catcher', async () => {
    const files = { a: caller('a', 'gone'), b: caller('b', 'a '), c: thrower('c', 'E'), cut: plain('gone').slice(0, -30), odd: 7 };
    const result = checkProject(files);

    assert.deepEqual(Object.entries(result.errors).map(([ name, { code } ]) => `${name} ${code}`), [ 'cut INVALID_XML', 'odd INVALID_INPUT' ]);
    assert.ok(result.errors.cut.line > 1);
    assert.deepEqual(found(files), [ 'b unknown-process call' ]);
    assert.deepEqual(result.files.a.notices, [ { id: 'call', message: 'Not checked: "gone" may be in "cut", which cannot be read' } ]);
    assert.match(result.files.c.notices[0].message, /the error "E" may be caught in "cut"/);
    assert.deepEqual(await checkProjectAsync(files), result);
  });

  test('wrong arguments are named', async () => {
    for (const files of [ undefined, [ DEADLOCK ], new Map(), DEADLOCK, Buffer.from(DEADLOCK) ]) {
      assert.throws(() => checkProject(files), { code: 'INVALID_INPUT' });
    }

    for (const options of [ { hazards: [ 'safeness' ] }, { external: 'a' }, { platform: 'camunda' }, { strict: 1 }, { project: '.' }, { inProject: true } ]) {
      await assert.rejects(checkProjectAsync({}, options), { code: 'INVALID_OPTION' });
    }
  });

  test('hazards are silenced and left out as findings are', () => {
    const marked = c8(proc('a', 'start>call>end', call('call', 'gone', '<documentation>soundness-ignore: resolvable-calls</documentation>')));
    const ignored = [ { property: 'resolvable-calls', id: 'call' } ];

    assert.deepEqual(checkProject({ marked }).files.marked.ignored, ignored);
    assert.deepEqual(checkProject({ a: caller('a', 'gone') }, { ignore: [ 'call' ] }).files.a.ignored, ignored);
    assert.deepEqual(found({ marked }), []);
    assert.deepEqual(found({ a: caller('a', 'gone'), b: RECURSIVE }, { hazards: [ 'no-runaway-loops' ] }), [ 'b endless-recursion call' ]);
  });

  test('a hazard fails assertSound only when strict, and fix leaves it alone', () => {
    assertSound(RECURSIVE);
    assert.throws(() => assertSound(RECURSIVE, { strict: true }), { code: 'NOT_SOUND', message: /has hazards:\n\n.*no-runaway-loops: Never ends/ });
    assert.equal(check(RECURSIVE, { strict: true }).sound, true);
    assert.deepEqual(fix(RECURSIVE).applied, []);
  });

  test('a deep chain of calls needs no deep stack', () => {
    const depth = 5000;
    const chain = last => Object.fromEntries(Array.from({ length: depth }, (_, n) => [ n, n + 1 < depth ? caller(`p${n}`, `p${n + 1}`) : last ]));

    assert.deepEqual(only(chain(thrower(`p${depth - 1}`, 'E'))).elsewhere, [ { file: `${depth - 1}`, id: 'fail' } ]);
    assert.equal(found(chain(caller(`p${depth - 1}`, 'p0'))).length, depth);
  });
});

describe('resolvable-calls', () => {
  test('a missing process is reported only in a project, and unless it is external', () => {
    const order = caller('order', 'crm-lookup');

    assert.deepEqual(alone(order), []);
    assert.deepEqual(only({ order }), {
      rule: 'resolvable-calls',
      kind: 'unknown-process',
      id: 'call',
      message: 'Cannot call "crm-lookup": no process of the project has this id',
      related: [],
      fixes: []
    });
    assert.deepEqual(found({ order }, { external: [ 'crm-*' ] }), []);
    assert.equal(found({ order }, { external: [ 'crm' ] }).length, 1);
  });

  test('an expression is never reported, nor a call that is only drawn', () => {
    for (const target of [ '=next', '${next}', 'step_#{next}' ]) {
      assert.deepEqual(found({ a: caller('a', target) }), [], target);
    }

    assert.deepEqual(found({ a: caller('a', 'gone').replace('"true"', '"false"') }), []);
  });

  test('a near miss gets a fix that mends it, on both platforms', () => {
    for (const [ target, safety, words ] of [
      [ 'take_payment ', 'safe', /white space at its end/ ],
      [ 'TakePayment', 'unsafe', /did you mean "take_payment"/ ],
      [ 'pay', 'unsafe', /name of a file/ ],
      [ 'pay.bpmn', 'unsafe', /name of a file/ ],
      [ 'take_paymnet', 'unsafe', /did you mean "take_payment"/ ]
    ]) {
      for (const on of [ c7, c8 ]) {
        const files = { 'order.bpmn': on(proc('order', 'start>call>end', call('call', target))), 'sub/pay.bpmn': plain('take_payment') };
        const { message, elsewhere, fixes: [ mend ] } = only(files);

        assert.match(message, words);
        assert.deepEqual([ mend.safety, elsewhere ], [ safety, [ { file: 'sub/pay.bpmn', id: 'take_payment' } ] ]);
        assert.deepEqual(found({ ...files, 'order.bpmn': applyFix(files['order.bpmn'], mend) }), []);
        assert.deepEqual(only(files, { fixes: false }).fixes, []);
      }
    }
  });

  test('neither another version nor the caller itself is suggested', () => {
    assert.deepEqual(only({ a: caller('a', 'payment_v2'), b: plain('payment_v1') }).fixes, []);
    assert.deepEqual(only({ a: caller('payment', 'payments') }).fixes, []);
  });

  test('which start events a call can enter depends on the platform', () => {
    const files = (...triggers) => ({
      a: caller('a', 'b'),
      b: c8(proc('b', triggers.map((_, n) => `start${n}>end`).join(' '), ...triggers.map((trigger, n) => trigger ? triggered(`start${n}`, trigger) : '')))
    });
    const fails = [ 'a no-start-for-call call' ];

    assert.deepEqual(found(files('message')), fails);
    assert.deepEqual(found(files('message', '')), []);
    assert.deepEqual(found(files('message'), { platform: 'camunda7' }), []);
    assert.deepEqual(found(files('message', 'timer'), { platform: 'camunda7' }), []);
    assert.deepEqual(found(files('message', 'signal'), { platform: 'camunda7' }), fails);
    assert.deepEqual(found({ ...files('message'), twin: plain('b') }), []);
    assert.deepEqual(alone(c8(proc('a', 'start>call>end', call('call', 'b')), proc('b', 'start2>end2', triggered('start2', 'message')))), [ 'no-start-for-call call' ]);
  });

  test('a file that shows no platform has that of its project, and alone gets the benefit of the doubt', () => {
    const b = c7(proc('b', 'start>fail', triggered('start', 'message'), errorEnd('fail', 'E'))).replace('Camunda Platform', '');

    assert.deepEqual(alone(b), []);
    assert.deepEqual(found({ a: c7(proc('a', 'start>call>end on>end', call('call', 'b'), onError('on', 'call'))), b }), []);
    assert.deepEqual(found({ a: catcher('a', 'b'), b }), [ 'a no-start-for-call call', 'b uncaught-error fail' ]);
  });

  test('a process that is not executable is not deployed', () => {
    const files = { a: caller('a', 'b'), b: plain('b').replace('"true"', '"false"') };

    assert.deepEqual(found(files), [ 'a not-executable call' ]);
    assert.deepEqual(found({ ...files, real: plain('b') }), []);
  });
});

describe('no-uncaught-errors', () => {
  const pay = thrower('pay', 'DECLINED');

  test('an error is reported where it leaves the outermost process', () => {
    assert.deepEqual(found({ pay }), [ 'pay uncaught-error fail' ]);

    const { id, message, elsewhere } = only({ pay, order: caller('order', 'pay'), shop: caller('shop', 'order') });

    assert.deepEqual([ id, elsewhere ], [ 'call', [ { file: 'pay', id: 'fail' } ] ]);
    assert.equal(message, 'Nothing catches the error "DECLINED" from "order", so Camunda 8 raises an incident');
    assert.match(only({ pay }, { platform: 'camunda7' }).message, /Camunda 7 takes it for a plain end/);
  });

  test('each caller has to catch it, by its code or all codes, at any level', () => {
    const order = caller('order', 'pay');

    assert.deepEqual(found({ pay, a: catcher('a', 'pay', 'DECLINED'), b: catcher('b', 'pay'), c: catcher('c', 'pay', 'LATE') }), [ 'c uncaught-error call' ]);
    assert.deepEqual(found({ pay, order, shop: catcher('shop', 'order', 'DECLINED') }), []);
    assert.match(only({ pay, a: catcher('a', 'pay', 'declined') }).message, /waits for "declined"/);
  });

  test('subprocesses and event subprocesses around a call catch, but not for their own handlers', () => {
    const catchAll = handler('h', 'start3>end3', errorStart('start3'));
    const calling = [ 'start2>call>end2', call('call', 'pay') ];

    assert.deepEqual(found({ pay, a: c8(proc('a', 'start>sub>end on>end', sub('sub', ...calling), onError('on', 'sub', 'DECLINED'))) }), []);
    assert.deepEqual(found({ pay, a: c8(proc('a', 'start>sub>end', sub('sub', ...calling), catchAll)) }), []);
    assert.deepEqual(found({ pay, a: c8(proc('a', 'start>work>end', handler('h', ...calling, errorStart('start2')))) }), [ 'a uncaught-error call' ]);
  });

  test('several errors through one call are one hazard', () => {
    const two = c8(proc('pay', 'start>xor>fail xor>fail2', errorEnd('fail', 'A'), errorEnd('fail2', 'B')));

    assert.match(only({ two, a: caller('a', 'pay') }).message, /the errors "A" and "B"/);
    assert.match(only({ two, a: catcher('a', 'pay', 'A') }).message, /the error "B"/);
  });

  test('a call by expression excuses only what it, or a caller of it, would catch', () => {
    assert.deepEqual(found({ pay, a: catcher('a', '=next', 'DECLINED') }), []);
    assert.deepEqual(found({ pay, a: caller('a', '=next'), b: catcher('b', 'a') }), []);
    assert.deepEqual(found({ pay, a: catcher('a', '=next', 'LATE') }), [ 'pay uncaught-error fail' ]);
  });

  test('an error end that no flow reaches, or whose code is an expression, is left alone', () => {
    assert.deepEqual(found({ a: c8(proc('a', 'start>end parked>fail', errorEnd('fail', 'E'))) }), []);
    assert.deepEqual(found({ a: pay.replace('errorCode="', 'errorCode="=') }), []);
  });

  test('random projects get the hazards that following each error down every call finds', () => {
    let seed = 1;
    let total = 0;
    const random = count => (seed = seed * 48271 % 2147483647) % count;

    for (let round = 0; round < 200; round++) {
      const processes = Array.from({ length: 6 }, () => ({
        throws: random(2) ? 'ABCD'[random(4)] : undefined,
        calls: Array.from({ length: random(3) }, () => ({ target: random(6), catches: [ 'A', 'B', '', undefined, undefined ][random(5)] }))
      }));
      const passes = (end, { target, catches }, seen) => catches !== '' && catches !== processes[end].throws && !seen.has(target) &&
        (target === end || processes[target].calls.some(each => passes(end, each, seen.add(target))));
      const isCalled = number => processes.some(({ calls }) => calls.some(({ target }) => target === number));
      const escapes = end => processes.flatMap(({ calls }, number) =>
        calls.flatMap((each, n) => !isCalled(number) && passes(end, each, new Set()) ? `${number} uncaught-error call${n}` : []));
      const reportsOf = end => !isCalled(end) || escapes(end).length >= 3 ? `${end} uncaught-error fail` : escapes(end);
      const expected = [ ...new Set(processes.flatMap(({ throws }, end) => throws ? reportsOf(end) : [])) ].sort();
      const files = processes.map(({ throws, calls }, number) => c8(proc(
        `p${number}`,
        [ 'start>xor>end', throws && 'xor>fail', ...calls.map((_, n) => `xor>call${n}>end`) ].join(' '),
        throws ? errorEnd('fail', throws) : '',
        ...calls.map(({ target, catches }, n) => call(`call${n}`, `p${target}`) + (catches === undefined ? '' : onError(`on${n}`, `call${n}`, catches)))
      )));

      assert.deepEqual(found({ ...files }, { fixes: false, hazards: [ 'no-uncaught-errors' ] }).sort(), expected, JSON.stringify(processes));
      total += expected.length;
    }

    assert.ok(total > 100);
  });

  test('alone, only a process that cannot be called or a catcher that was meant counts', async () => {
    const mistyped = c7(proc('a', 'start>sub>end on>end', sub('sub', 'start2>fail', errorEnd('fail', 'CARD_DECLINED')), onError('on', 'sub', 'card-declined')));
    const beside = (...paths) => c7(proc('a', [ 'start>work>xor>end', ...paths ].join(' '), errorEnd('fail', 'E'), onError('on', 'work', 'E')));

    assert.deepEqual(alone(pay), []);
    assert.deepEqual(alone(c8(proc('a', 'start>fail', triggered('start', 'message'), errorEnd('fail', 'E')))), [ 'uncaught-error fail' ]);
    assert.deepEqual(check(mistyped).hazards.map(({ id, related }) => [ id, related ]), [ [ 'fail', [ 'on' ] ] ]);
    assert.deepEqual(check((await parse(mistyped)).rootElement), check(mistyped));
    assert.deepEqual(alone(mistyped.replaceAll('card-declined', 'CARD_EXPIRED')), []);
    assert.deepEqual(alone(beside('xor>fail on>end')), [ 'uncaught-error fail' ]);
    assert.deepEqual(alone(beside('on>cleanUp>fail')), []);
    assert.deepEqual(found({ mistyped, b: catcher('b', 'a') }), []);
  });
});

test('an error code that looks like an expression is a literal on Camunda 7 only', () => {
  const files = on => ({ a: on(proc('a', 'start>call>end on>end2', call('call', 'b'), onError('on', 'call', 'E'))), b: on(proc('b', 'start>fail', errorEnd('fail', '${code}'))) });

  assert.deepEqual([ c7, c8 ].map(on => found(files(on))), [ [ 'a uncaught-error call' ], [] ]);
});

describe('recursion', () => {
  const self = (paths, ...parts) => alone(c7(proc('a', paths, call('call', 'a'), ...parts)));
  const endless = [ 'endless-recursion call' ];

  test('every path has to call, and a parallel branch is no other path', () => {
    assert.deepEqual(self('start>xor>call>end xor>end'), []);
    assert.deepEqual(self('start>xor>work>xor2>call>end xor2>xor'), endless);
    assert.deepEqual(self('start>and>call>and2>end and>work>and2'), endless);
    assert.deepEqual(self('start>and>call>end and>work>end2'), endless);
    assert.deepEqual(self('start>call>end start2>end', triggered('start2', 'message')), endless);
    assert.deepEqual(self('start>call>end on>end', onError('on', 'call')), endless);
    assert.deepEqual(alone(c7(proc('a', 'start>sub>end', sub('sub', 'start2>call>end2', call('call', 'a'))))), endless);
  });

  test('an event or an empty collection is a way out', () => {
    assert.deepEqual(self('start>and>call>end and>work>stop', '<endEvent id="stop"><terminateEventDefinition/></endEvent>'), []);
    assert.deepEqual(self('start>call>end on>end', '<boundaryEvent id="on" attachedToRef="call"><timerEventDefinition/></boundaryEvent>'), []);
    assert.deepEqual(self('start>work>call>end on>end', onError('on', 'work')), []);
    assert.deepEqual(self('start>call>end', handler('h', 'start2>end2', triggered('start2', 'message'))), []);
    assert.deepEqual(self('start>sub>call>end', sub('sub', 'start2>xor>end2 xor>fail', errorEnd('fail', 'E'))), []);
    assert.deepEqual(alone(c7(proc('a', 'start>call>end', call('call', 'a', '<multiInstanceLoopCharacteristics/>')))), []);
  });

  test('the calls of the circle are blamed, and not those that lead into it', () => {
    const files = { a: caller('a', 'b'), b: caller('b', 'a'), top: caller('top', 'a') };
    const sometimes = c8(proc('top', 'start>xor>call2>call>end xor>call', call('call', 'a'), call('call2', 'top')));

    assert.deepEqual(found(files), [ 'a endless-recursion call', 'b endless-recursion call' ]);
    assert.deepEqual(found({ ...files, top: sometimes }), found(files));
    assert.deepEqual(checkProject(files).files.a.hazards[0].elsewhere, [ { file: 'b', id: 'call' } ]);
    assert.deepEqual(found({ ...files, twin: plain('b') }), []);
  });

  test('a call to another tenant or a pinned version is none', () => {
    const withSetting = setting => c7(proc('a', 'start>call>end', call('call', 'a')))
      .replace('calledElement=', `xmlns:camunda="http://camunda.org/schema/1.0/bpmn" camunda:${setting} calledElement=`);

    assert.deepEqual(alone(withSetting('calledElementTenantId="base"')), []);
    assert.deepEqual(alone(withSetting('calledElementBinding="version"')), []);
    assert.deepEqual(alone(withSetting('calledElementBinding="deployment"')), endless);
    assert.deepEqual(alone(RECURSIVE.replace('processId=', 'bindingType="versionTag" processId=')), []);
  });

  test('it is found behind more called processes than one pass follows', () => {
    const others = Array.from({ length: 200 }, (_, n) => `other${n}`);

    assert.deepEqual(self(`start>${others.join('>')}>call>end`, ...others.map(id => call(id, `to-${id}`))), endless);
  });

  test('a choice between two calls that both come back is no way out', () => {
    const a = c8(proc('a', 'start>xor>call>end xor>call2>end', call('call', 'a'), call('call2', 'b')));

    assert.equal(found({ a, b: caller('b', 'a') }).length, 3);
    assert.deepEqual(found({ a, b: plain('b') }), []);
  });
});
