'use strict';

const { createRule } = require('../js/create-rule.js');

module.exports = createRule('no-lost-writes');
