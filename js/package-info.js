'use strict';

// Not read from package.json, which Rollup cannot bundle without a plugin. A test keeps the two in step.
module.exports = { name: 'bpmnlint-plugin-soundness', version: '0.1.0' };
