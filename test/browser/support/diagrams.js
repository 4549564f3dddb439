'use strict';

const { read } = require('./browser.js');

/** Camunda 8: an exclusive split, a parallel join with no name, and a task behind it that never runs. */
const ORDER = read('examples/order.bpmn');

const SOUND = ORDER.replaceAll('parallelGateway', 'exclusiveGateway');

/** Sound, but no flow is taken when the amount is 100. */
const GAP = SOUND.replace('=approved', '=amount &lt; 100').replace('=not(approved)', '=amount &gt; 100');

/** "Reserve stock" calls the process of this id. */
const calling = id => SOUND
  .replace(/<bpmn:serviceTask( id="ReserveStock"[^]*?)<zeebe:taskDefinition[^>]*>([^]*?)<\/bpmn:serviceTask>/,
    `<bpmn:callActivity$1<zeebe:calledElement processId="${id}" propagateAllChildVariables="false" />$2</bpmn:callActivity>`);

const processNamed = id => SOUND.replaceAll('"Order"', `"${id}"`);

const withoutVersion = xml => xml.replace(/ modeler:executionPlatformVersion="[^"]*"/, '');

module.exports = { GAP, ORDER, SOUND, calling, processNamed, withoutVersion };
