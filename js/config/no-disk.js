'use strict';

/**
 * A browser has no working directory.
 *
 * @type {() => import('../index.js').RuleOptions}
 */
const sharedOptions = () => ({});

module.exports = { sharedOptions };
