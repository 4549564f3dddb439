'use strict';

const { registerBpmnJSPlugin, registerClientPlugin } = require('camunda-modeler-plugin-helpers');

const { soundnessModule } = require('../editor/modules.js');
const { lintPlugin } = require('./lint-plugin.js');

/** @import { SoundnessSummary } from '../editor/index.mjs' */

/**
 * The Problems panel lists the findings already, so the summary starts as a small verdict.
 *
 * @param {SoundnessSummary} summary
 */
function foldSummary(summary) {
  summary.toggle(false);
}

foldSummary.$inject = [ 'soundnessSummary' ];

// Camunda 7 diagrams, then Camunda 8 diagrams.
registerClientPlugin(lintPlugin, 'lintRules.bpmn');
registerClientPlugin(lintPlugin, 'lintRules.cloud-bpmn');

registerBpmnJSPlugin({ __depends__: [ soundnessModule ], __init__: [ foldSummary ] });
