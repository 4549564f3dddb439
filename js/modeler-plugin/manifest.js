'use strict';

// The plugin's index.js, which the Camunda Modeler reads.
module.exports = {
  name: 'BPMN soundness',
  script: './client.js',
  style: './client.css'
};
