'use strict';

const assert = require('node:assert/strict');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { check, checkProject, configs, fix } = require('../js/index.js');

const read = path => readFileSync(join(__dirname, '..', path), 'utf8');

const EXAMPLES = {
  'approval.bpmn': [],
  'claim.bpmn': [ 'option-to-complete Join' ],
  'onboarding.bpmn': [],
  'order.bpmn': [ 'option-to-complete Join' ],
  'quote.bpmn': [ 'option-to-complete ReceiveQuote' ],
  'refund.bpmn': [ 'safeness Flow_Merge_PayRefund', 'proper-completion RefundPaid' ],
  'reminder.bpmn': [ 'option-to-complete Again' ]
};

const BLAMED_IN_PICTURE = {
  'safeness': 'Flow_Join_ChargeCard',
  'option-to-complete': 'Join',
  'proper-completion': 'End',
  'no-dead-activities': 'Notify',
  'no-dead-branches': 'Flow_Size_Board',
  'complete-conditions': 'Size',
  'no-runaway-loops': 'Enough',
  'resolvable-calls': 'Pay',
  'no-uncaught-errors': 'Pay',
  'no-message-races': 'Owner',
  'no-engine-hangs': 'Join',
  'no-ineffective-elements': 'Late',
  'consistent-variable-names': 'Still_to_End',
  'no-unset-variables': 'Ship',
  'no-lost-writes': 'Remind'
};

for (const name of readdirSync(join(__dirname, '../examples')).filter(file => file.endsWith('.bpmn'))) {
  test(`the example ${name} has the fault that it is meant to show`, () => {
    const xml = read(`examples/${name}`);
    const faults = check(xml).findings.filter(({ property }) => property !== 'no-dead-activities');

    assert.deepEqual(faults.map(({ property, id }) => `${property} ${id}`), EXAMPLES[name]);
    assert.equal(fix(xml, { unsafeFixes: true }).report.sound, true);
  });
}

test('the example approval.bpmn has a flow that is never taken', () => {
  assert.deepEqual(check(read('examples/approval.bpmn')).hazards.map(({ message }) => message), [
    'Never taken: "large order" comes first and takes every amount above 1000 too'
  ]);
});

for (const rule of Object.keys(configs.all.rules)) {
  test(`the page on ${rule} shows a wrong and a right diagram, and the real message`, () => {
    const page = read(`docs/rules/${rule}.md`);
    const [ wrong, right ] = [ 'wrong', 'right' ].map(side => checkProject({ side: read(`docs/rules/pictures/${rule}-${side}.bpmn`) }).files.side);
    const found = [ ...wrong.findings, ...wrong.hazards ].filter(each => (each.property ?? each.rule) === rule);

    assert.deepEqual(found.map(({ id }) => id), [ BLAMED_IN_PICTURE[rule] ?? found[0]?.id ]);
    assert.ok(page.includes(found[0].message), found[0].message);
    assert.deepEqual([ right.sound, right.hazards ], [ true, [] ]);

    for (const picture of [ `pictures/${rule}-wrong.png`, `pictures/${rule}-right.png` ]) {
      assert.ok(page.includes(`(${picture})`) && existsSync(join(__dirname, '../docs/rules', picture)), picture);
    }
  });
}
