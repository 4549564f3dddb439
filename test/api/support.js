'use strict';

const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const root = join(__dirname, '..', '..');

const definitions = content =>
  `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="D" targetNamespace="urn:test">\n${content}</definitions>\n`;

const flows = pairs => pairs.split(' ').map(pair => pair.split('>'))
  .map(([ source, target ]) => `<sequenceFlow id="${source}_${target}" sourceRef="${source}" targetRef="${target}"/>\n`).join('');

/** Two branches between a split and a join of these types. */
const diamond = (split, join) => definitions(`<process id="Process">
<startEvent id="Start"/>
<${split}Gateway id="Split" name="Größe geprüft?"/>
<task id="A"/>
<task id="B"/>
<${join}Gateway id="Join"/>
<endEvent id="End"/>
${flows('Start>Split Split>A Split>B A>Join B>Join Join>End')}</process>\n`);

const SOUND = diamond('parallel', 'parallel');
const DEADLOCK = diamond('exclusive', 'parallel');
const UNSYNCHRONISED = diamond('parallel', 'exclusive');

async function parse(xml) {
  const { BpmnModdle } = await import('bpmn-moddle');

  return new BpmnModdle().fromXML(xml);
}

/** Runs a script in a Node of its own, and gives the JSON that it prints. */
function inFreshNode(script, { engine = '', flags = [] } = {}) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [ ...flags, '-e', script ], {
    cwd: root,
    encoding: 'utf8',
    timeout: 300_000,
    env: { ...process.env, BPMN_SOUNDNESS_ENGINE: engine }
  });

  if (status !== 0) {
    throw new Error(`Node ended with ${signal ?? status}: ${stderr}`);
  }

  return JSON.parse(stdout);
}

const blamed = report => report.findings.map(({ property, id }) => `${property} ${id}`);

/** The options of a test that needs the portable engine. scripts/test.mjs sets the variable where that cannot be built. */
const PORTABLE = { skip: Boolean(process.env.TEST_ADDON_ONLY) && 'the portable engine is not built' };

module.exports = { DEADLOCK, PORTABLE, SOUND, UNSYNCHRONISED, blamed, definitions, flows, inFreshNode, parse, root };
