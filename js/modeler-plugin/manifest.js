'use strict';

// The plugin's index.js, which the Camunda Modeler reads.
module.exports = {
  name: 'BPMN soundness',
  menu: './menu.js',
  script: './client.js',
  style: './client.css'
};
