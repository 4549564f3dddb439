'use strict';

const { registerBpmnJSPlugin, registerClientPlugin } = require('camunda-modeler-plugin-helpers');

const { loadWindowEngine } = require('../editor/check/engine-in-scripts.js');
const { soundnessModule } = require('../editor/modules.js');
const { createExtension } = require('./extension.js');
const { openManualLinks } = require('./manual.js');
const { followLinting } = require('./panel/follow-linting.js');
const { lintPlugin } = require('./panel/lint-plugin.js');
const { ProblemsPanel } = require('./panel/problems-panel.js');

const { react } = /** @type {any} */ (window);

// Camunda 7 diagrams, then Camunda 8 diagrams.
registerClientPlugin(lintPlugin, 'lintRules.bpmn');
registerClientPlugin(lintPlugin, 'lintRules.cloud-bpmn');

registerBpmnJSPlugin({
  __depends__: [ soundnessModule ],
  __init__: [ 'soundnessPanel', followLinting ],
  soundnessPanel: [ 'type', ProblemsPanel ]
});

if (react) {
  registerClientPlugin(createExtension(react), 'client');
}

openManualLinks();

// For other plugins, whose `check()` cannot wait for the worker. A check that needs it reports a failure to load.
loadWindowEngine().catch(() => {});
