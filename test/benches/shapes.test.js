'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { BpmnModdle } = require('bpmn-moddle');

const generators = require('../../benches/shapes.js');
const { check } = require('../../js/index.js');

const BROKEN_BY_DESIGN = { unsynchronised: [ 'proper-completion', 'safeness' ], lateDeadlock: [ 'option-to-complete' ] };

function violations(xml) {
  return Object.entries(check(xml, { fixes: false }).properties).filter(([ , { status } ]) => status !== 'holds').map(([ name ]) => name).sort();
}

for (const [ shape, generate ] of Object.entries(generators)) {
  test(`${shape} has its verdict, also when nested`, () => {
    assert.deepEqual(violations(generate(3)), BROKEN_BY_DESIGN[shape] ?? []);
    assert.deepEqual(violations(generate(2, { inside: 'timers' })), BROKEN_BY_DESIGN[shape] ?? []);
  });

  test(`${shape} takes a loop and a fault`, () => {
    const blamed = fault => check(generate(2, { fault }), { fixes: false }).findings.map(({ id }) => id).join();

    assert.match(generate(2, { loop: true }), /sourceRef="loopExit" targetRef="loopEntry"/);
    assert.match(blamed('doubling'), /fault_join/);
  });

  test(`${shape} imports without warnings, with layout for every node and flow`, async () => {
    const { warnings, elementsById } = await new BpmnModdle().fromXML(generate(3, { layout: true, loop: true, inside: 'pools', fault: 'deadlock' }));
    const undrawn = Object.values(elementsById).filter(element => element.$instanceOf('bpmn:FlowElement') && !elementsById[`${element.id}_di`]);

    assert.deepEqual([ warnings, undrawn ], [ [], [] ]);
  });
}

test('each planted fault breaks its property', () => {
  assert.ok(violations(generators.blocks(6, { fault: 'deadlock' })).includes('option-to-complete'));
  assert.deepEqual(violations(generators.blocks(6, { fault: 'endlessLoop' })), [ 'option-to-complete' ]);
});

test('n branches of m tasks have (m+1)^n states between the gateways', () => {
  const states = (branches, tasks) => check(generators.parallel(branches, { tasks }), { reduce: false }).stats.states;

  assert.equal(states(5, 3) - states(3, 2), 4 ** 5 - 3 ** 3);
});
