'use strict';

const { check } = require('../../js/index.js');
const { checking, moddle, parsing } = require('../harness/contestants.js');
const { count, duration, percent, skipped, table } = require('../harness/table.js');
const { race, sum, timed } = require('../harness/timing.js');

const FLOWS = 200;
const VARIABLES = 40;

/** Tokens pile up in these, which the section `hardest` measures. */
const PILES = /bulk_processor/;

/**
 * The conditions of a wide split, by the number of the flow. The numbers come from a fixed sequence.
 *
 * @type {Record<string, (flow: number, below: (limit: number) => number) => string>}
 */
const CONDITIONS = {
  'one value each': flow => `v${flow % VARIABLES} = ${Math.floor(flow / VARIABLES)}`,
  'three ranges each': (_, below) => [ 0, 1, 2 ].map(() => `v${below(VARIABLES)} ${below(2) ? '&gt;' : '&lt;='} ${below(10)}`).join(' and '),
  'three flags each': (_, below) => [ 0, 1, 2 ].map(() => `v${below(VARIABLES)} = ${below(2) === 1}`).join(' and ')
};

/**
 * A block of Camunda 8 with a task on each branch, and no default flow.
 *
 * @param {string} gateway
 * @param {typeof CONDITIONS[string]} condition
 */
function wideSplit(gateway, condition) {
  let seed = 1;

  /** @type {(limit: number) => number} */
  const below = limit => (seed = seed * 48271 % 2147483647) % limit;

  const branches = Array.from({ length: FLOWS }, (_, flow) => `<task id="T${flow}"/>
    <sequenceFlow id="In${flow}" sourceRef="Split" targetRef="T${flow}">
    <conditionExpression xsi:type="tFormalExpression">=${condition(flow, below)}</conditionExpression></sequenceFlow>
    <sequenceFlow id="Out${flow}" sourceRef="T${flow}" targetRef="Join"/>`);

  return `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:modeler="http://camunda.org/schema/modeler/1.0" id="D" modeler:executionPlatform="Camunda Cloud">
    <process id="P" isExecutable="true"><startEvent id="Start"/><${gateway}Gateway id="Split"/><${gateway}Gateway id="Join"/>
    <sequenceFlow id="First" sourceRef="Start" targetRef="Split"/>${branches.join('\n')}</process></definitions>`;
}

/** @type {import('../run.js').Section} */
async function conditions({ score }) {
  const row = table(`One split with ${FLOWS} flows over ${VARIABLES} variables`, [ 'Conditions', 'Gateway', 'Compared', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);

  for (const [ name, condition ] of Object.entries(CONDITIONS)) {
    for (const gateway of [ 'exclusive', 'inclusive' ]) {
      const xml = wideSplit(gateway, condition);
      const [ ours, theirs ] = await race([ checking(xml), parsing(xml) ]);
      const compared = check(xml, { fixes: false }).notices.length ? 'too many cases' : 'in full';

      row(name, gateway, compared, duration(ours), duration(theirs), percent(ours / theirs), score.atMost(ours / theirs, 1, percent));
    }
  }
}

/** @type {import('../run.js').Section} */
async function production({ score, corpus }) {
  const files = corpus.filter(({ path }) => /\bproduction\b/.test(path) && !PILES.test(path));

  if (!files.length) {
    return skipped('the files of a folder named "production"');
  }

  /** @type {number[][]} */
  const results = [];

  for (const { bytes } of files) {
    results.push(await race([ checking(bytes), parsing(bytes) ], 'light'));
  }

  const texts = files.map(({ bytes }) => bytes.toString());
  const methods = {
    'Each file in turn with its parse': [ 0, 1 ].map(column => sum(results.map(result => result[column]))),
    'All files in a row': await race([
      timed(() => files.forEach(({ bytes }) => check(bytes, { fixes: false }))),
      timed(async () => {
        for (const text of texts) {
          await moddle.fromXML(text);
        }
      })
    ])
  };
  const row = table(`${count(files.length)} production files, all rules`, [ 'Timed', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);

  for (const [ name, [ ours, theirs ] ] of Object.entries(methods)) {
    row(name, duration(ours), duration(theirs), percent(ours / theirs), score.atMost(ours / theirs, 0.1, percent));
  }
}

module.exports = { conditions, production };
