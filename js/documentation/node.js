'use strict';

const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

/**
 * The rule's page in the installed package, which opens with no network.
 *
 * @param {string} rule
 * @returns {string | undefined}
 */
const documentationUrl = rule => pathToFileURL(join(__dirname, '..', '..', 'docs', 'rules', `${rule}.md`)).href;

module.exports = { documentationUrl };
