import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Every diagram below the folder that the command line names. */
export function corpusFiles() {
  const folder = process.argv[2];

  if (!folder) {
    console.error('Name a folder of .bpmn files.');
    process.exit(2);
  }

  return readdirSync(folder, { recursive: true }).filter(name => name.endsWith('.bpmn')).sort().map(name => join(resolve(folder), name));
}

/** Prints the outcome, and fails if a file differs or none was compared. */
export function conclude(what, compared, differing) {
  differing.forEach(file => console.log(`differs: ${file}`));
  console.log(`${what}: ${compared - differing.length} of ${compared} files agree`);
  process.exitCode = differing.length || !compared ? 1 : 0;
}
