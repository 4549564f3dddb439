'use strict';

const { call } = require('./portable.js');

/** @type {import('./engine.js').Engine} */
const engine = {
  name: 'portable',
  call,

  // A bundle has no script of its own to start a worker from, so the check runs on this thread.
  checkAsync: async (form, input, options) => call('check', form, input, options).json
};

module.exports = { loadEngine: () => engine };
