'use strict';

const path = require('node:path');

const { build } = require('esbuild');

const STYLES = [ 'bpmn-js/dist/assets/diagram-js.css', 'bpmn-js/dist/assets/bpmn-js.css' ];

const bundles = new Map();

/** A script in hosts/, bundled for the browser: `{ 'host.js': code, 'host.css': code }`. */
function bundleHost(name) {
  if (!bundles.has(name)) {
    bundles.set(name, build({
      stdin: {
        contents: [ ...STYLES, `./${name}.mjs` ].map(file => `import '${file}';`).join(''),
        resolveDir: path.join(__dirname, '../hosts')
      },
      outfile: 'host.js',
      bundle: true,
      write: false
    }).then(({ outputFiles }) => Object.fromEntries(outputFiles.map(file => [ path.basename(file.path), file.text ]))));
  }

  return bundles.get(name);
}

/** Shows a page made of these scripts and stylesheets, under the Camunda Modeler's script policy. No socket is opened. */
async function visit(page, files) {
  const tags = Object.keys(files).map(name => name.endsWith('.css') ? `<link rel="stylesheet" href="${name}">` : `<script src="${name}"></script>`);
  const all = {
    ...files,
    'index.html': `<!doctype html><meta charset="utf-8"><body style="margin: 0"><div id="canvas" style="height: 100vh"></div>${tags.join('')}`
  };
  const types = { '.css': 'text/css', '.html': 'text/html', '.js': 'text/javascript' };

  await page.route('**/*', route => {
    const name = new URL(route.request().url()).pathname.slice(1);

    return route.fulfill({
      body: all[name] ?? '',
      contentType: types[path.extname(name)],
      headers: { 'Content-Security-Policy': "script-src 'self'" }
    });
  });
  await page.goto('http://localhost/index.html');
}

/** Opens a diagram in hosts/editor.mjs. */
async function openEditor(page, xml, settings = {}) {
  await visit(page, await bundleHost('editor'));
  await page.evaluate(args => window.start(...args), [ xml, settings ]);

  return page;
}

module.exports = { bundleHost, openEditor, visit };
