// A running engine: one JVM, asked one thing at a time.
const { spawn } = require('node:child_process');
const { createInterface } = require('node:readline');

const { ENGINES, build } = require('./build.js');

// The optimising compiler takes a core for longer than most runs last.
const JVM = [ '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-Xms512m', '-Xss16m' ];
const PATIENCE = 120_000;

function startEngine(name) {
  const java = spawn('java', [ ...JVM, ...build(name) ], { stdio: [ 'pipe', 'pipe', 'inherit' ] });
  const lines = createInterface({ input: java.stdout })[Symbol.asyncIterator]();

  // A JVM that has stopped is reported by `ask`.
  java.stdin.on('error', () => {});

  async function ask(request) {
    const timer = setTimeout(() => java.kill('SIGKILL'), PATIENCE);

    java.stdin.write(`${JSON.stringify(request)}\n`);

    const { done, value } = await lines.next();

    clearTimeout(timer);
    if (done) throw new Error(`The engine ${name} stopped, or gave no answer in ${PATIENCE / 1000} s`);

    return JSON.parse(value);
  }

  return {
    platform: ENGINES[name].platform,
    deploy: files => ask({ files: Object.fromEntries(Object.values(files).map((xml, i) => [ `${i}.bpmn`, xml ])) }),
    make: (from, moves) => ask({ from, moves }),
    stop: () => java.stdin.end()
  };
}

module.exports = { startEngine };
