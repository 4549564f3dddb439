// Fetches an engine with Maven and compiles java/ for it, unless that is done.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { delimiter, join } = require('node:path');

// By Maven profile: the class that drives the engine, the package that stands in for Camunda's, and the checker's `platform`.
const ENGINES = {
  camunda: { driver: 'Camunda' },
  operaton: { driver: 'Camunda', root: 'org.operaton' },
  flowable: { driver: 'Flowable', platform: 'flowable' }
};

function run(program, args) {
  try {
    execFileSync(program, args, { cwd: __dirname, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`The engine tests need JDK 17 and Maven. ${error.message}\n${error.stdout ?? ''}`);
  }
}

/** Gives the arguments for `java` that start the engine's server. */
function build(name) {
  if (!ENGINES[name]) throw new Error(`Unknown engine "${name}". There are: ${Object.keys(ENGINES).join(', ')}`);

  const { driver, root = 'org.camunda' } = ENGINES[name];
  const others = Object.values(ENGINES).filter(other => other.driver !== driver).map(other => `${other.driver}.java`);
  const read = (...path) => readFileSync(join(__dirname, ...path), 'utf8');
  const files = readdirSync(join(__dirname, 'java')).filter(file => !others.includes(file));
  const sources = files.map(file => read('java', file).replaceAll('org.camunda', root));
  const hash = createHash('sha256').update(read('pom.xml') + sources.join()).digest('hex').slice(0, 12);
  const folder = join(__dirname, 'target', `${name}-${hash}`);
  const list = join(folder, 'libraries.txt');
  const libraries = () => readFileSync(list, 'utf8');

  if (!existsSync(join(folder, 'Server.class')) || !libraries().split(delimiter).every(existsSync)) {
    mkdirSync(folder, { recursive: true });
    files.forEach((file, i) => writeFileSync(join(folder, file), sources[i]));
    run('mvn', [ '-B', '-q', '-P', name, 'dependency:build-classpath', `-Dmdep.outputFile=${list}` ]);
    run('javac', [ '-proc:none', '-cp', libraries(), ...files.map(file => join(folder, file)) ]);
  }

  return [ '-cp', folder + delimiter + libraries(), 'Server', driver ];
}

module.exports = { ENGINES, build };
