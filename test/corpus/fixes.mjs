// node test/corpus/fixes.mjs <folder>
// Applies every fix that is offered on the corpus, and checks that it does what it claims.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { BpmnModdle } from 'bpmn-moddle';

import { applyFix, check, fix } from '../../js/index.js';

const LEAST_SHARE = 0.94;

/** The files that show a case of the paper, and the kinds of fix that it gives for that case. */
const PAPER_CASES = {
  'demo-cyclic': [ 'make-join-parallel', 'make-split-exclusive' ],
  'demo-dead-activity': [ 'add-sequence-flow' ],
  'demo-dead-mice': [ 'add-message-flow' ],
  'demo-dead-receive-task': [ 'add-message-flow' ],
  'demo-dead_tasks_connected': [ 'add-sequence-flow' ],
  'demo-implicit-task-merge': [ 'add-parallel-join', 'make-split-exclusive' ],
  'demo-implicit-task-split': [ 'make-join-parallel', 'add-exclusive-split' ],
  'demo-livelock': [ 'make-split-exclusive' ],
  'demo-order_handling': [ 'make-join-exclusive', 'make-split-parallel' ],
  'demo-order_handling_synchronization': [ 'make-join-parallel', 'make-split-exclusive' ],
  'demo-pools-with-message-flows': [ 'make-join-parallel', 'make-split-exclusive' ],
  'demo-reused-end-event': [ 'split-end-event' ],
  'demo-showcase': [ 'make-join-parallel', 'make-split-exclusive', 'make-join-exclusive', 'add-sequence-flow' ],
  'demo-stuck': [ 'make-join-exclusive', 'make-split-parallel' ],
  'demo-unsafe-gateways': [ 'make-join-parallel', 'make-split-exclusive' ]
};

const [ folder ] = process.argv.slice(2);

assert(folder, 'Usage: node test/corpus/fixes.mjs <folder>');

const read = file => readFileSync(join(folder, file));
const keyOf = ({ property, id }) => `${property} ${id}`;
const failures = [];

async function attempt(name, action) {
  try {
    await action();
  } catch (error) {
    failures.push(`${name}: ${error.message}`);
  }
}

/** Each distinct fix of a report, with the findings that offer it. */
function offers(report) {
  const byEdits = new Map();

  for (const finding of report.findings) {
    for (const offered of finding.fixes) {
      const key = JSON.stringify(offered.edits);

      byEdits.set(key, { offered, findings: [ ...byEdits.get(key)?.findings ?? [], finding ] });
    }
  }

  return [ ...byEdits.values() ];
}

async function imported(bytes) {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
  const { warnings, elementsById } = await new BpmnModdle().fromXML(new TextDecoder(encoding).decode(bytes));
  const elements = Object.values(elementsById);

  return {
    warnings: warnings.map(({ message }) => message.replace(/(line|column): \d+/g, '')),
    ids: new Set(Object.keys(elementsById)),
    activities: elements.filter(element => element.$instanceOf?.('bpmn:Activity')).map(({ id }) => id).sort()
  };
}

async function assertImportsAsWell(before, bytes) {
  const after = await imported(bytes);

  assert.deepEqual(after.warnings.filter(warning => !before.warnings.includes(warning)), [], 'new warnings');
  assert(after.warnings.length <= before.warnings.length, 'more warnings');
  assert.deepEqual(after.activities, before.activities, 'other activities');
}

function assertKeepsItsClaims(before, after, { offered, findings }, oldIds) {
  const left = new Set(after.findings.map(keyOf));
  const known = new Set(before.findings.flatMap(({ property, id, related }) => {
    return [ id, ...related, ...before.properties[property].elements ].map(other => keyOf({ property, id: other }));
  }));

  // Only a part that no token gets to can hide a finding. The engine's own tests check which part that is.
  const canHide = [ 'option-to-complete', 'no-dead-activities' ].some(name => before.properties[name].status === 'violated');

  assert.equal(after.sound, offered.makesSound, 'makesSound is wrong');
  assert.deepEqual(after.undecided, []);

  for (const finding of findings) {
    assert(!left.has(keyOf(finding)), `${keyOf(finding)} is still there`);
    assert(offered.resolves.includes(finding.property), `resolves lacks ${finding.property}`);
  }

  for (const finding of after.findings.filter(other => !known.has(keyOf(other)))) {
    assert(canHide && oldIds.has(finding.id), `${keyOf(finding)} is new`);
  }
}

const trainees = { unsound: 0, offered: 0, sound: 0 };
const kinds = new Map();

for (const file of readdirSync(folder, { recursive: true }).filter(name => name.endsWith('.bpmn')).sort()) {
  await attempt(file, async () => {
    const bytes = read(file);
    const report = check(bytes);

    if (!report.findings.length) {
      return;
    }

    const before = await imported(bytes);

    for (const offer of offers(report)) {
      kinds.set(offer.offered.kind, (kinds.get(offer.offered.kind) ?? 0) + 1);

      await attempt(`${file}, ${offer.offered.title}`, () => {
        const result = applyFix(bytes, offer.offered);

        assertKeepsItsClaims(report, check(result, { fixes: false }), offer, before.ids);

        return assertImportsAsWell(before, result);
      });
    }

    const fixed = fix(bytes);
    const again = fix(fixed.xml);

    await assertImportsAsWell(before, fixed.xml);
    assert.deepEqual(fixed.report, check(fixed.xml), 'the report is not that of the result');
    assert(!again.applied.length && Buffer.compare(again.xml, fixed.xml) === 0, 'a second run changes the file');

    if (file.startsWith('trainees')) {
      trainees.unsound += 1;
      trainees.offered += Number(fixed.applied.length > 0);
      trainees.sound += Number(fixed.report.sound);
    }
  });
}

for (const [ name, expected ] of Object.entries(PAPER_CASES)) {
  await attempt(name, () => {
    const found = offers(check(read(`analyzer/${name}.bpmn`))).map(({ offered }) => offered.kind);

    assert.deepEqual(expected.filter(kind => !found.includes(kind)), [], `has only ${found.join(', ')}`);
  });
}

await attempt('dispatch-of-goods', () => assert(fix(read('paper/dispatch-of-goods.bpmn')).report.sound, 'stays unsound'));
await attempt('trainees', () => assert(trainees.offered >= LEAST_SHARE * trainees.unsound, 'too few get a fix'));

const share = count => `${count} (${Math.round(100 * count / trainees.unsound)}%)`;

console.log(`Fixes applied: ${[ ...kinds ].sort((a, b) => b[1] - a[1]).map(([ kind, count ]) => `${count} ${kind}`).join(', ')}`);
console.log(`Of ${trainees.unsound} unsound files in trainees/, ${share(trainees.offered)} get a fix and ${share(trainees.sound)} become sound.`);
failures.forEach(failure => console.error(`FAILED ${failure}`));
process.exitCode = failures.length ? 1 : 0;
