import fs from 'node:fs';
import path from 'node:path';

import { root } from '../build/run.mjs';

/**
 * The licences of the packages in a bundle, which ask to travel with it.
 *
 * @param {string[]} inputs
 */
export function licencesOf(inputs) {
  const packages = new Set(inputs.flatMap(input => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));

  return [ '.', ...[ ...packages ].sort() ].map(folder => {
    const read = (/** @type {string} */ name) => fs.readFileSync(path.join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = fs.readdirSync(path.join(root, folder)).find(entry => /^licen[cs]e/i.test(entry));

    return `${name} ${version}\n\n${file ? read(file).trim() : license}\n`;
  }).join(`\n${'-'.repeat(80)}\n\n`);
}
