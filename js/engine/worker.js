'use strict';

const { parentPort } = require('node:worker_threads');

const { call } = require('./portable.js');

parentPort?.on('message', ([ form, input, options ]) => parentPort?.postMessage(call('check', form, input, options).json));
