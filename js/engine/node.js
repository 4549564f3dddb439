'use strict';

const { existsSync } = require('node:fs');
const { join } = require('node:path');

const { codedError, describeValue } = require('../errors.js');
const { addonNames } = require('./addon-names.js');

/** @typedef {import('./engine.js').Engine} Engine */

const ROOT = join(__dirname, '..', '..');

/** @type {Record<Engine['name'], () => Engine>} */
const LOADERS = {
  native() {
    let failure = new Error(`there is no addon for ${process.platform}-${process.arch}`);

    for (const file of addonNames().map(name => join(ROOT, 'dist', 'native', name)).filter(existsSync)) {
      try {
        const { call, checkAsync } = require(file);

        return { name: 'native', call, checkAsync };
      } catch (error) {
        failure = /** @type {Error} */ (error);
      }
    }

    throw failure;
  },

  portable() {
    const { call, load } = require('./portable.js');

    load();

    return { name: 'portable', call, checkAsync: require('./workers.js').checkAsync };
  }
};

/** @type {Engine | undefined} */
let loaded;

/**
 * Loads on first use, because bpmnlint hides the cause of an error that is thrown while a rule loads.
 *
 * @returns {Engine}
 */
function loadEngine() {
  return loaded ??= firstThatLoads(candidates());
}

/** @returns {Engine['name'][]} */
function candidates() {
  const forced = process.env.BPMN_SOUNDNESS_ENGINE;

  if (!forced) {
    return [ 'native', 'portable' ];
  }

  if (forced !== 'native' && forced !== 'portable') {
    throw codedError('NO_ENGINE', `BPMN_SOUNDNESS_ENGINE must be "native" or "portable", not ${describeValue(forced)}`);
  }

  return [ forced ];
}

/**
 * @param {Engine['name'][]} names
 * @returns {Engine}
 */
function firstThatLoads(names) {
  const causes = [];

  for (const name of names) {
    try {
      return LOADERS[name]();
    } catch (error) {
      causes.push(`${name}: ${/** @type {Error} */ (error).message.split('\n')[0]}`);
    }
  }

  const remedy = existsSync(join(ROOT, 'Cargo.toml'))
    ? `Run "npm run build" in ${ROOT}`
    : 'Install bpmnlint-plugin-soundness again; from a git URL, its "prepare" script must be allowed to run';
  const alternative = names.length === 1 ? ', or unset BPMN_SOUNDNESS_ENGINE' : '';

  throw codedError('NO_ENGINE', `No soundness engine could be loaded (${causes.join('; ')}). ${remedy}${alternative}.`);
}

module.exports = { loadEngine };
