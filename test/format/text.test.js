'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { formatReport } = require('../../js/format/text.js');

const elements = {
  start: { line: 3, column: 5, label: 'Order\nreceived', type: 'startEvent' },
  check: { line: 4, column: 5, label: 'Check order', type: 'userTask' },
  choice: { line: 5, column: 5, label: 'Approved?', type: 'exclusiveGateway' },
  yes: { line: 6, column: 5, label: 'yes', type: 'sequenceFlow' },
  join: { line: 7, column: 9, label: '', type: 'parallelGateway' }
};

const step = (id, takes = [], gives = []) => ({ id, takes, gives });
const reportOf = parts => ({ findings: [], undecided: [], notices: [], ...parts });
const deadlock = changes => reportOf({
  findings: [ { property: 'option-to-complete', id: 'join', message: 'Waits forever', related: [], fixes: [], ...changes } ]
});

test('a finding shows its place, message, trace by labels and fixes', () => {
  const report = deadlock({
    related: [ 'choice', 'check' ],
    trace: [ step('start'), step('check', [], [ 'check' ]), step('check', [ 'check' ]), step('choice', [], [ 'yes' ]) ],
    fixes: [ { title: 'Make it exclusive', makesSound: true }, { title: 'Make it inclusive', makesSound: false } ]
  });

  assert.equal(formatReport(report, { file: 'order.bpmn', elements }), [
    'order.bpmn:7:9: option-to-complete: Waits forever',
    '  at:      parallel gateway join',
    '  related: "Approved?", "Check order"',
    '  trace:   "Order received" → "Check order" → "Approved?" [yes]',
    '  fix:     Make it exclusive (makes the diagram sound)',
    '  fix:     Make it inclusive'
  ].join('\n'));
});

test('undecided properties and notices are shown, and a clean report is empty', () => {
  const report = reportOf({
    undecided: [ { property: 'safeness', id: 'constructor', message: 'Too large' } ],
    notices: [ { id: 'yes', message: 'Loose end' } ]
  });

  assert.equal(formatReport(report, { elements }),
    'safeness unknown: Too large\n  at:      constructor\n\n6:5: notice: Loose end\n  at:      "yes" (yes)');
  assert.equal(formatReport(reportOf({}), { elements }), '');
});

test('a long trace keeps its start and end, and is wrapped', () => {
  const trace = Array.from({ length: 100 }, (_, index) => step(`task${index}`));
  const text = formatReport(deadlock({ trace }), { elements });

  assert.match(text.replace(/\s+/g, ' '), /trace: task0 .* task9 → \(70 more\) → task80 .* task99$/);
  assert.deepEqual(text.split('\n').filter(line => line.length > 100), []);
});

test('control characters are spelt out wherever they come from', () => {
  const odd = 'a\x1b[2J\x9b\u202eb';
  const report = deadlock({ id: odd, message: odd, trace: [ step(odd) ], fixes: [ { title: odd } ] });
  const text = formatReport(report, { file: `${odd}\n`, elements: { [odd]: { line: 1, column: 1, label: odd } } });

  assert.equal(text.split('a\\u001b[2J\\u009b\\u202eb').length - 1, 6);
  assert.doesNotMatch(text.replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  assert.equal(text.split('\n').length, 4);
});

test('colour is used only when asked for', () => {
  assert.ok(formatReport(deadlock(), { elements, color: true }).includes('\x1b[31moption-to-complete\x1b[39m'));
  assert.ok(!formatReport(deadlock(), { elements }).includes('\x1b'));
});
