'use strict';

const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');

/**
 * The peak memory of a fresh Node process that checks one model.
 *
 * @param {string} xml
 * @param {import('../../js/index.js').Options} [options]
 * @returns {{ peak: number, added: number }} in bytes: of the whole process, and what the check added to it
 */
function measureMemory(xml, options) {
  return JSON.parse(execFileSync(process.execPath, [ __filename, JSON.stringify({ fixes: false, ...options }) ], { input: xml, encoding: 'utf8' }));
}

function peakBytes() {

  // On Linux, maxRSS starts at the size of the parent process.
  const kilobytes = process.platform === 'linux'
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]
    : process.resourceUsage().maxRSS;

  return Number(kilobytes) * 1024;
}

if (require.main === module) {
  const { check } = require('../../js/index.js');

  check(require('../shapes.js').blocks(3));

  const bytes = readFileSync(0);
  const before = process.memoryUsage.rss();

  check(bytes, JSON.parse(process.argv[2]));

  const peak = peakBytes();

  console.log(JSON.stringify({ peak, added: peak - before }));
}

module.exports = { measureMemory, peakBytes };
