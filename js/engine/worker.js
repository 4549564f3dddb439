'use strict';

const { parentPort } = require('node:worker_threads');

const { call } = require('./portable.js');

parentPort?.on('message', ([ operation, form, input, argument ]) => parentPort?.postMessage(call(operation, form, input, argument).json));
