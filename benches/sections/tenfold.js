'use strict';

const { check } = require('../../js/index.js');
const { checking } = require('../harness/contestants.js');
const { count, duration, table, times } = require('../harness/table.js');
const { race } = require('../harness/timing.js');

/** @import { Report } from '../../js/index.js' */

/** @type {(source: string, target: string, flag?: string) => string} */
const flow = (source, target, flag) => `<sequenceFlow id="${source}-${target}" sourceRef="${source}" targetRef="${target}">${
  flag ? `<conditionExpression>\${${flag}}</conditionExpression>` : ''}</sequenceFlow>`;

/** @type {(size: number, part: (n: number) => string) => string} */
const repeated = (size, part) => Array.from({ length: size }, (_, n) => part(n)).join('\n');

/** @type {(content: string, roots?: string) => string} */
const onCamunda7 = (content, roots = '') => `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="D"
  xmlns:modeler="http://camunda.org/schema/modeler/1.0" modeler:executionPlatform="Camunda Platform">${roots}
  <process id="P" isExecutable="true">${content}</process></definitions>`;

/**
 * Each block starts an extra branch if its flag is set, and later waits for it if the flag is set.
 *
 * @param {number} size
 */
const questions = size => onCamunda7(`<startEvent id="d-1"/>${repeated(size, n => `
  <exclusiveGateway id="a${n}" default="a${n}-m${n}"/><parallelGateway id="f${n}"/><userTask id="e${n}"/><userTask id="m${n}"/>
  <exclusiveGateway id="c${n}" default="c${n}-d${n}"/><parallelGateway id="j${n}"/><exclusiveGateway id="d${n}"/>
  ${flow(`d${n - 1}`, `a${n}`)}${flow(`a${n}`, `f${n}`, `flag${n}`)}${flow(`a${n}`, `m${n}`)}${flow(`f${n}`, `e${n}`)}${flow(`f${n}`, `m${n}`)}
  ${flow(`m${n}`, `c${n}`)}${flow(`c${n}`, `j${n}`, `flag${n}`)}${flow(`c${n}`, `d${n}`)}${flow(`e${n}`, `j${n}`)}${flow(`j${n}`, `d${n}`)}`)}`);

/** @param {number} size */
const receivers = size => onCamunda7(`<startEvent id="start"/>${flow('start', 'each')}
  <subProcess id="each"><multiInstanceLoopCharacteristics/><startEvent id="r-1"/>
  ${repeated(size, n => `<receiveTask id="r${n}" messageRef="M${n}"/>${flow(`r${n - 1}`, `r${n}`)}`)}</subProcess>`,
repeated(size, n => `<message id="M${n}" name="m${n}"/>`));

/** @type {[ string, (size: number) => string, number, (report: Report, size: number) => boolean ][]} */
const MODELS = [
  [ 'Blocks that each ask their own flag twice', questions, 30, ({ sound }) => sound ],
  [ 'Receivers in one multi-instance', receivers, 100, ({ hazards }, size) => hazards.length === size ]
];

/** @type {import('../run.js').Section} */
async function tenfold({ score }) {
  const row = table('Ten times the variables or receivers, on Camunda 7', [ 'Model', 'Size', 'Decided rightly', 'Check', 'Ten times the size', 'Growth', 'Target' ]);

  for (const [ name, model, size, isRight ] of MODELS) {
    const sizes = [ size, 10 * size ];
    const [ small, large ] = await race(sizes.map(each => checking(model(each))));

    row(name, count(size), score.judge(sizes.every(each => isRight(check(model(each)), each))), duration(small), duration(large),
      times(large / small), score.atMost(large / small, 20));
  }
}

module.exports = { tenfold };
