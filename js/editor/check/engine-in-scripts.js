'use strict';

// For the page and the Modeler plugin, the worker and the engine are scripts beside the running one.

const { isLoaded, scriptName } = require('../../engine/script-builds.js');
const { codedError } = require('../../errors.js');

/** Known only while the script first runs. */
const OWN_URL = /** @type {HTMLScriptElement | null} */ (document.currentScript)?.src || document.baseURI;

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {string} name */
const besideScript = name => new URL(name, OWN_URL).href;

async function loadWindowEngine() {
  const src = besideScript(scriptName());

  await (loading ??= new Promise(resolve => {
    document.head.append(Object.assign(document.createElement('script'), { src, onload: resolve, onerror: resolve }));
  }));

  if (!isLoaded()) {
    loading = undefined;

    throw codedError('NO_ENGINE', `No worker starts, and ${src} does not load.`);
  }
}

module.exports = { besideScript, createWorkerUrl: () => besideScript('worker.js'), hasWindowEngine: isLoaded, loadWindowEngine };
