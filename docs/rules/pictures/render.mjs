// Draws each diagram in this folder as a PNG, with what its rule reports in red.
// node docs/rules/pictures/render.mjs <path of Chromium>. Needs pngquant, which makes them a third as large.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

import { chromium } from 'playwright-core';

import { checkProject } from '../../../js/index.js';

const inFolder = name => fileURLToPath(new URL(name, import.meta.url));
const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage({ deviceScaleFactor: 1.25 });

await page.addScriptTag({ path: createRequire(import.meta.url).resolve('bpmn-js/dist/bpmn-viewer.production.min.js') });

for (const name of readdirSync(inFolder('.')).filter(file => file.endsWith('.bpmn'))) {
  const xml = readFileSync(inFolder(name), 'utf8');
  const { findings, hazards } = checkProject({ xml }).files.xml;
  const found = [ ...findings, ...hazards ].filter(({ property, rule }) => name.startsWith(property ?? rule));

  await page.evaluate(draw, { xml, blamed: found.map(({ id }) => id) });

  const input = await page.locator('#picture').screenshot();

  writeFileSync(inFolder(name.replace(/bpmn$/, 'png')), execFileSync('pngquant', [ '--strip', '--nofs', '64', '-' ], { input }));
}

await browser.close();

async function draw({ xml, blamed }) {
  const { BpmnJS, document } = globalThis;
  const viewer = new BpmnJS({ container: document.body });

  await viewer.importXML(xml);

  for (const id of blamed) {
    const { di } = viewer.get('elementRegistry').get(id);

    di.set('color:border-color', '#c62828');
    di.set('color:background-color', '#ffebee');
  }

  await viewer.open();

  const { svg } = await viewer.saveSVG();

  document.body.innerHTML = `<div id="picture" style="width: fit-content; padding: 12px">${svg.slice(svg.indexOf('<svg'))}</div>`;
}
