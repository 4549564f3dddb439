'use strict';

const { createRule } = require('../js/create-rule.js');

module.exports = createRule('consistent-variable-names');
