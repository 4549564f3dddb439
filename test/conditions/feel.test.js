'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { check } = require('../../js/index.js');
const { executable, flow } = require('./support.js');

function randomConditions(seed) {
  const below = limit => (seed = seed * 48271 % 2147483647) % limit;
  const pick = (...items) => items[below(items.length)];
  const number = () => 1 + below(3);
  const range = () => `${pick('[', '(', ']')}${pick(1, 2)}..${pick(2, 3)}${pick(']', ')')}`;
  const text = () => pick('"x"', '"y"');

  // feelin lets `in` take all that follows, so each has brackets.
  const simple = () => pick(
    'flag', '(flag != true and flag != false)', `flag ${pick('=', '!=')} ${pick(true, false, null)}`,
    `order.sum ${pick('<', '<=', '=', '!=', '>=', '>')} ${number()}`, `${number()} ${pick('<', '>=')} order.sum`,
    `(order.sum in ${range()})`, `(order.sum in (${number()}, ${pick('<', '>=')} ${number()}))`, `(order.sum between ${pick(1, 2)} and 3)`,
    `kind ${pick('=', '!=')} ${pick(text(), null)}`, `(kind in (${text()}, ${text()}))`, `list contains([${text()}], kind)`
  );

  const condition = depth => depth === 0 ? simple() : pick(
    simple,
    () => `not(${condition(depth - 1)})`,
    () => `(if ${condition(depth - 1)} then ${pick('true else false', 'false else true')})`,
    () => `${condition(depth - 1)} ${pick('and', 'or')} ${condition(depth - 1)}`,
    () => `(${condition(depth - 1)}) and (${condition(depth - 1)})`
  )();

  return [ condition(2), condition(2), condition(1) ];
}

/** Those of `nullable` can be null too. */
function* allValues(nullable) {
  const orNull = name => nullable.includes(name) ? [ null ] : [];

  for (const flag of [ true, false, ...orNull('flag') ]) {
    for (const kind of [ 'x', 'y', 'z', ...orNull('kind') ]) {
      for (const sum of [ 0, 1, 1.5, 2, 2.5, 3, 4, ...orNull('order.sum') ]) {
        yield { flag, kind, order: { sum } };
      }
    }
  }
}

const NAMES = [ 'flag', 'kind', 'order.sum' ];

test('feelin agrees on which flows can be taken, alone and together, and on each gap', async () => {
  const { evaluate } = await import('feelin');
  const seen = { dead: 0, gap: 0, together: 0, onlyForNull: 0 };

  for (let seed = 1; seed <= 200; seed++) {
    const conditions = randomConditions(seed * 7919);
    const answersFor = values => evaluate(`[${conditions.join(', ')}]`, values).value.map(answer => answer === true);
    const answersWith = nullable => [ ...allValues(nullable) ].map(answersFor);
    const tested = NAMES.filter(name => new RegExp(`${name} !?= null`).test(conditions));
    const [ answers, withAnyNull ] = [ tested, NAMES ].map(answersWith);
    const neverIn = rows => [ 0, 1, 2 ].filter(index => !rows.some(row => row[index])).map(index => `or-t${index}`);
    const { hazards, sound } = check(executable(`
      <startEvent id="start"/><inclusiveGateway id="or"/><task id="t0"/><task id="t1"/><task id="t2"/><endEvent id="end"/>
      ${flow('start', 'or')}${flow('t0', 'end')}${flow('t1', 'end')}
      ${conditions.map((condition, index) => flow('or', `t${index}`, `=${condition}`)).join('')}
    `), { platform: 'camunda8', fixes: false });

    const dead = neverIn(withAnyNull);
    const needsNull = neverIn(answers).length > dead.length;
    const gap = hazards.find(({ id }) => id === 'or')?.values;

    assert.deepEqual(hazards.filter(({ id }) => id !== 'or').map(({ id }) => id), dead, conditions.join('; '));
    assert.ok(needsNull || sound === !answers.some(([ first, second ]) => first && second), conditions.join('; '));

    if (gap) {
      assert.deepEqual(answersFor({ flag: true, kind: 'x', ...gap, order: { sum: 'order.sum' in gap ? gap['order.sum'] : 0 } }), [ false, false, false ], conditions.join('; '));
    }

    seen.dead += dead.length;
    seen.gap += Boolean(gap);
    seen.together += !sound;
    seen.onlyForNull += needsNull;
  }

  assert.ok(Object.values(seen).every(count => count >= 5), JSON.stringify(seen));
});
