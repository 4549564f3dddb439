// Compares the diagrams of a range of seeds, and saves those that differ.
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { join, relative } = require('node:path');

const { compare } = require('./compare.js');
const { generate } = require('./generate.js');

function save(seed, files, platform) {
  const folder = join(__dirname, 'differences', platform ? `${platform}-${seed}` : String(seed));

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [ name, xml ] of Object.entries(files)) writeFileSync(join(folder, name), xml);

  return relative('.', folder);
}

async function* sample(engine, first, count, budget) {
  for (let seed = first; seed < first + count; seed++) {
    const { files, slip = 'none' } = generate(seed, engine.platform);
    const result = await compare(engine, files, budget).catch(cause => {
      throw new Error(`Seed ${seed}, saved in ${save(seed, files, engine.platform)}, could not be compared`, { cause });
    });

    if (result.differences.length) console.log(`seed ${seed} (slip: ${slip}): ${result.differences.join(', ')} in ${save(seed, files, engine.platform)}`);
    yield { seed, ...result };
  }
}

module.exports = { sample, save };
