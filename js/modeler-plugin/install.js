'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.join(__dirname, '../..');
const BUILT_PLUGIN = path.join(ROOT, 'dist/camunda-modeler-plugin');

/**
 * Adds the plugin's large files, which the tarball holds only once, with the page and the docs.
 *
 * @param {string} target
 */
function copySharedFiles(target) {
  for (const file of [ 'engine-wasm.js', 'engine-plain.js' ]) {
    fs.cpSync(path.join(ROOT, 'dist/page', file), path.join(target, file));
  }

  for (const file of fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith('.png'))) {
    fs.cpSync(path.join(ROOT, 'docs', file), path.join(target, 'docs', file));
  }
}

/**
 * Where every Camunda Modeler of this user looks for plugins.
 *
 * @param {{ platform: string, env: NodeJS.ProcessEnv }} [system]
 * @param {string} [home]
 */
function userPluginsFolder({ platform, env } = process, home = os.homedir()) {
  const appData = {
    win32: env.APPDATA || path.join(home, 'AppData', 'Roaming'),
    darwin: path.join(home, 'Library', 'Application Support')
  }[platform] ?? (env.XDG_CONFIG_HOME || path.join(home, '.config'));

  return path.join(appData, 'camunda-modeler', 'resources', 'plugins');
}

/**
 * Copies the plugin into a folder of plugins, over an earlier version. Nothing is deleted.
 *
 * @param {{ folder?: string }} [settings]
 * @returns {string} the plugin's own folder
 */
function installPlugin({ folder } = {}) {
  if (!fs.existsSync(BUILT_PLUGIN)) {
    throw Object.assign(new Error('The plugin has not been built. Run "npm run build".'), { code: 'NOT_BUILT' });
  }

  const target = path.resolve(folder || userPluginsFolder(), 'bpmnlint-plugin-soundness');

  fs.cpSync(BUILT_PLUGIN, target, { recursive: true });
  copySharedFiles(target);

  return target;
}

module.exports = { installPlugin, userPluginsFolder };
