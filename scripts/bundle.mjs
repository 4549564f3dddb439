// Bundles the page and the Camunda Modeler plugin into dist/. The portable engine has to be built first.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import { build } from 'esbuild';

import { check, locate } from '../js/index.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The example that the page opens with. */
const FIRST_EXAMPLE = 'order.bpmn';

/**
 * The licences of the packages in a bundle, which ask to travel with it.
 *
 * @param {string[]} inputs
 */
function licencesOf(inputs) {
  const packages = new Set(inputs.flatMap(input => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));

  return [ '.', ...[ ...packages ].sort() ].map(folder => {
    const read = (/** @type {string} */ name) => fs.readFileSync(path.join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = fs.readdirSync(path.join(root, folder)).find(entry => /^licen[cs]e/i.test(entry));

    return `${name} ${version}\n\n${file ? read(file).trim() : license}\n`;
  }).join(`\n${'-'.repeat(80)}\n\n`);
}

/**
 * @param {string} name the folder in dist/
 * @param {string} entry the script and the stylesheet, without their extensions
 * @param {Record<string, string>} copies sources by the name that they get
 */
async function bundle(name, entry, copies) {
  const outdir = path.join(root, 'dist', name);

  fs.rmSync(outdir, { recursive: true, force: true });

  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [ `${entry}.js`, `${entry}.css` ],
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'browser',
    target: 'es2022',
    legalComments: 'none',

    // Of the icon font's formats, every browser takes this one.
    loader: { '.woff2': 'dataurl', '.woff': 'empty', '.ttf': 'empty', '.eot': 'empty', '.svg': 'empty' }
  });

  for (const [ target, source ] of Object.entries(copies)) {
    fs.copyFileSync(path.join(root, source), path.join(outdir, target));
  }

  fs.writeFileSync(path.join(outdir, 'LICENSES.txt'), licencesOf(Object.keys(metafile.inputs)));

  const script = `dist/${name}/${path.basename(entry)}.js`;

  console.error(`${script}: ${Math.round(metafile.outputs[script].bytes / 1000)} kB`);
}

/** @param {string} file */
function describeExample(file) {
  const xml = fs.readFileSync(path.join(root, 'examples', file));
  const names = Object.values(locate(xml)).filter(({ type, label }) => label && /^(process|participant)$/.test(type));

  return {
    file,
    title: names.map(({ label }) => label).join(' and ') || file,
    description: check(xml, { fixes: false }).findings[0]?.message ?? 'A sound diagram'
  };
}

const examples = fs.readdirSync(path.join(root, 'examples')).filter(file => file.endsWith('.bpmn'))
  .sort((a, b) => Number(b === FIRST_EXAMPLE) - Number(a === FIRST_EXAMPLE) || a.localeCompare(b));

await bundle('camunda-modeler-plugin', 'js/modeler-plugin/client', { 'index.js': 'js/modeler-plugin/manifest.js' });

await bundle('page', 'js/page/page', Object.fromEntries([
  ...[ 'index.html', 'logo.svg', 'blank.bpmn' ].map(file => [ file, `js/page/${file}` ]),
  ...examples.map(file => [ file, `examples/${file}` ])
]));

fs.writeFileSync(path.join(root, 'dist/page/examples.json'), JSON.stringify(examples.map(describeExample)));
