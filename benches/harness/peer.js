'use strict';

const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { createInterface } = require('node:readline');

const { race } = require('./timing.js');

const PACKAGE = 'rust-bpmn-analyzer-bindings==0.2.0';
const VENV = join(__dirname, '..', '.venv');
const PYTHON = join(VENV, 'bin', 'python');

function install() {
  if (spawnSync(PYTHON, [ '-c', 'import rust_bpmn_analyzer_bindings' ]).status !== 0) {
    console.error(`Installing ${PACKAGE} in benches/.venv`);
    execFileSync('python3', [ '-m', 'venv', VENV ]);
    execFileSync(PYTHON, [ '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', PACKAGE ]);
  }
}

/**
 * Races a contestant against the paper's tool, which runs in a process of its own and is timed inside it.
 *
 * @param {import('./timing.js').Contestant} contestant
 * @param {string | Buffer} xml a safe model
 * @returns {Promise<{ ours: number, theirs: number, theirPeak: number }>} ms, ms and bytes
 */
async function raceWithPeer(contestant, xml) {
  install();

  // Forked by a small shell, as Linux counts the memory of the forking process into its child's peak.
  const peer = spawn('sh', [ '-c', '"$@"; exit', 'sh', PYTHON, join(__dirname, 'peer.py') ], { stdio: [ 'pipe', 'pipe', 'inherit' ] });
  const answers = createInterface(peer.stdout)[Symbol.asyncIterator]();
  let theirPeak = 0;

  /** @type {import('./timing.js').Contestant} */
  const ask = async calls => {
    peer.stdin.write(`${calls}\n`);

    const { value = '{}' } = await answers.next();
    const { ms, safe, peak } = JSON.parse(value);

    if (!safe) {
      throw new Error('The peer did not find the model safe.');
    }

    theirPeak ||= peak;

    return ms;
  };

  try {
    peer.stdin.write(`${JSON.stringify(xml.toString())}\n`);

    const [ ours, theirs ] = await race([ contestant, ask ]);

    return { ours, theirs, theirPeak };
  } finally {
    peer.stdin.end();
  }
}

module.exports = { raceWithPeer };
