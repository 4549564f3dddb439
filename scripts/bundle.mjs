// Bundles the worker, the page and the Camunda Modeler plugin into dist/. The portable engine has to be built first.

import fs from 'node:fs';
import path from 'node:path';

import { build, buildSync } from 'esbuild';

import { check, locate } from '../js/index.js';
import { PLAIN_PATH, WASM_PATH } from './build/portable.mjs';
import { root } from './build/run.mjs';
import { licencesOf } from './bundle/licences.mjs';
import { writeManual } from './bundle/manual.mjs';

/** The example that the page opens with. */
const FIRST_EXAMPLE = 'order.bpmn';

/** @satisfies {import('esbuild').BuildOptions} */
const SETTINGS = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  platform: 'browser',
  target: 'es2022',
  legalComments: 'none',

  // Leaves the engine out: see "imports" in package.json.
  conditions: [ 'soundness-scripts', 'module' ]
};

const worker = buildSync({ ...SETTINGS, entryPoints: [ 'js/editor/check/worker.js' ], write: false }).outputFiles[0].text;

/** The plugin's script for the Modeler's main process. */
const menu = buildSync({ ...SETTINGS, platform: 'node', conditions: [], external: [ 'electron' ], entryPoints: [ 'js/modeler-plugin/menu.js' ], write: false, metafile: true });

/** Built before, into the page's folder. */
const ENGINES = [ WASM_PATH, PLAIN_PATH ];

/**
 * @param {string} name the folder in dist/
 * @param {string} entry the script and the stylesheet, without their extensions
 * @param {Record<string, string>} copies sources by the name that they get
 * @param {string[]} [otherInputs] the sources of other scripts in the folder, for their licences
 */
async function bundle(name, entry, copies, otherInputs = []) {
  const outdir = path.join(root, 'dist', name);

  fs.mkdirSync(outdir, { recursive: true });
  fs.readdirSync(outdir).filter(file => !ENGINES.includes(path.join('dist', name, file)))
    .forEach(file => fs.rmSync(path.join(outdir, file), { recursive: true }));

  const { metafile } = await build({
    ...SETTINGS,
    entryPoints: [ `${entry}.js`, `${entry}.css` ],
    outdir,
    metafile: true,

    // Of the icon font's formats, every browser takes this one.
    loader: { '.woff2': 'dataurl', '.woff': 'empty', '.ttf': 'empty', '.eot': 'empty', '.svg': 'empty' }
  });

  for (const [ target, source ] of Object.entries(copies)) {
    fs.copyFileSync(path.join(root, source), path.join(outdir, target));
  }

  fs.writeFileSync(path.join(outdir, 'worker.js'), worker);
  fs.writeFileSync(path.join(outdir, 'LICENSES.txt'), licencesOf([ ...Object.keys(metafile.inputs), ...otherInputs ]));

  const script = `dist/${name}/${path.basename(entry)}.js`;

  console.error(`${script}: ${Math.round(metafile.outputs[script].bytes / 1000)} kB`);
}

/** @param {string} file */
function describeExample(file) {
  const xml = fs.readFileSync(path.join(root, 'examples', file));
  const names = Object.values(locate(xml)).filter(({ type, label }) => label && /^(process|participant)$/.test(type));
  const { findings, hazards } = check(xml, { fixes: false });

  return {
    file,
    title: names.map(({ label }) => label).join(' and ') || file,
    description: [ ...findings, ...hazards ][0]?.message ?? 'A sound diagram'
  };
}

const examples = fs.readdirSync(path.join(root, 'examples')).filter(file => file.endsWith('.bpmn'))
  .sort((a, b) => Number(b === FIRST_EXAMPLE) - Number(a === FIRST_EXAMPLE) || a.localeCompare(b));

fs.writeFileSync(path.join(root, 'dist/worker-source.js'), `module.exports = ${JSON.stringify(worker)};\n`);

// A clone has the whole plugin. The tarball leaves out its copies of the engines and pictures, and install.js adds them.
await bundle('camunda-modeler-plugin', 'js/modeler-plugin/client', {
  'index.js': 'js/modeler-plugin/manifest.js',
  ...Object.fromEntries(ENGINES.map(file => [ path.basename(file), file ]))
}, Object.keys(menu.metafile.inputs));

fs.writeFileSync(path.join(root, 'dist/camunda-modeler-plugin/menu.js'), menu.outputFiles[0].text);
writeManual(path.join(root, 'dist/camunda-modeler-plugin/docs'));

await bundle('page', 'js/page/page', Object.fromEntries([
  ...[ 'index.html', 'logo.svg', 'blank.bpmn' ].map(file => [ file, `js/page/${file}` ]),
  ...examples.map(file => [ file, `examples/${file}` ])
]));

fs.writeFileSync(path.join(root, 'dist/page/examples.json'), JSON.stringify(examples.map(describeExample)));
