'use strict';

const fs = require('node:fs');
const path = require('node:path');

const { build } = require('esbuild');

const PLUGIN = path.join(__dirname, '../../../dist/camunda-modeler-plugin');
const STYLES = [ 'bpmn-js/dist/assets/diagram-js.css', 'bpmn-js/dist/assets/bpmn-js.css' ];
const TYPES = { '.css': 'text/css', '.html': 'text/html', '.js': 'text/javascript', '.png': 'image/png' };
const MODELER_POLICY = "script-src 'self'";

/** What the Camunda Modeler has up to 5.48. */
const OLDER_LIBRARIES = { 'bpmn-js': 'bpmn-js-18.16', 'diagram-js': 'diagram-js-15.14' };

const bundles = new Map();

/** A script in hosts/, bundled for the browser: `{ 'host.js': code, 'host.css': code }`. */
function bundleHost(name, { older = false } = {}) {
  const key = `${name} ${older}`;

  if (!bundles.has(key)) {
    bundles.set(key, build({
      stdin: {
        contents: [ ...STYLES, `./${name}.mjs` ].map(file => `import '${file}';`).join(''),
        resolveDir: path.join(__dirname, '../hosts')
      },
      absWorkingDir: path.join(__dirname, '../../..'),
      alias: older ? OLDER_LIBRARIES : {},
      outfile: 'host.js',
      bundle: true,
      write: false
    }).then(({ outputFiles }) => Object.fromEntries(outputFiles.map(file => [ path.basename(file.path), file.text ]))));
  }

  return bundles.get(key);
}

/**
 * Shows a page made of these scripts and stylesheets, by default under the Camunda Modeler's script policy.
 * The built plugin lies under `plugin/`, less the files in `missing`. No socket is opened.
 *
 * @returns the names of the files that are asked for, as a list that grows
 */
async function visit(page, files, { policy = MODELER_POLICY, workerPolicy, missing = [] } = {}) {
  const tags = Object.keys(files).map(name => name.endsWith('.css') ? `<link rel="stylesheet" href="${name}">` : `<script src="${name}"></script>`);
  const all = {
    ...files,
    'index.html': `<!doctype html><meta charset="utf-8"><body style="margin: 0"><div id="canvas" style="height: 100vh"></div>${tags.join('')}`
  };
  const requested = [];

  await page.route('**/*', route => {
    const name = new URL(route.request().url()).pathname.slice(1);
    const file = path.join(PLUGIN, path.relative('plugin', name));
    const body = all[name] ?? (name.startsWith('plugin/') && !missing.includes(path.basename(name)) && fs.existsSync(file) && fs.readFileSync(file));
    const itsPolicy = name === 'index.html' ? policy : workerPolicy;

    requested.push(name);

    return route.fulfill(body
      ? { body, contentType: TYPES[path.extname(name)], headers: itsPolicy ? { 'Content-Security-Policy': itsPolicy } : {} }
      : { status: 404 });
  });
  await page.goto('http://localhost/index.html');

  return requested;
}

/** Opens a diagram in hosts/editor.mjs. */
async function openEditor(page, xml, settings = {}, hosting = {}) {
  await visit(page, await bundleHost('editor', hosting), hosting);
  await page.evaluate(args => window.start(...args), [ xml, settings ]);

  return page;
}

/**
 * Opens a diagram in hosts/camunda-modeler.mjs, with the built plugin unless `plugin` is false.
 * `globals` are set on its window first.
 */
async function openModeler(page, xml, { plugin = true, globals = {}, type, path: filePath, extensions, ...hosting } = {}) {
  const { script, style } = require(path.join(PLUGIN, 'index.js'));
  const pluginFiles = plugin ? [ script, style ].map(name => [ path.posix.join('plugin', name), undefined ]) : [];
  const requested = await visit(page, { ...await bundleHost('camunda-modeler', hosting), ...Object.fromEntries(pluginFiles) }, hosting);

  await page.evaluate(values => void Object.assign(window, values), globals);
  await page.evaluate(args => window.start(...args), [ xml, { type, path: filePath, extensions } ]);

  return requested;
}

module.exports = { bundleHost, openEditor, openModeler, PLUGIN, visit };
