'use strict';

/**
 * A bundle holds no pages, and no link is better than one that does not open.
 *
 * @type {typeof import('./node.js').documentationUrl}
 */
const documentationUrl = () => undefined;

module.exports = { documentationUrl };
