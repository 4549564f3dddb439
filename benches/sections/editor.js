'use strict';

const { setTimeout } = require('node:timers/promises');

const { launchChromium } = require('../../test/browser/support/chromium.js');
const { openModeler } = require('../../test/browser/support/host.js');
const { duration, skipped, table, times } = require('../harness/table.js');
const { percentile } = require('../harness/timing.js');

/** The file on which the target is set. Without it, the largest real file that has a layout is taken. */
const TARGET_FILE = /bulk_processor-DFSPID/;

const [ WARM_UP_ROUNDS, ROUNDS ] = [ 2, 9 ];

/** The Modeler lints 300 ms after an edit. */
const AFTERMATH_MS = 600;

/**
 * Each runs in the page, on the first task of the diagram.
 *
 * @type {Record<string, (modeling: any, task: any, round: number) => void>}
 */
const EDITS = {
  'Move a task': (modeling, task, round) => modeling.moveElements([ task ], { x: 0, y: round % 2 ? -10 : 10 }),
  'Rename it': (modeling, task, round) => modeling.updateLabel(task, `Round ${round}`),
  'Append a task to it': (modeling, task, round) => modeling.appendShape(task, { type: 'bpmn:Task' }, { x: task.x, y: task.y - 100 * (round + 2) })
};

/**
 * The longest task on the window's thread from an edit until its check is shown, in ms of CPU time.
 *
 * @param {import('playwright-core').Browser} browser
 * @param {import('playwright-core').Page} page
 * @param {string} edit as a script
 */
async function longestTask(browser, page, edit) {
  await page.bringToFront();
  await browser.startTracing(page, { categories: [ 'disabled-by-default-devtools.timeline', 'blink.user_timing' ] });
  await page.evaluate(`new Promise(resolve => setTimeout(() => {
    performance.mark('edit');
    ${edit};
    modeler.get('soundness', false) ? modeler.get('eventBus').once('soundness.checked', () => resolve()) : resolve();
  }))`);
  await setTimeout(AFTERMATH_MS);

  /** @type {{ name: string, pid: number, tid: number, tdur?: number }[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const mark = events.find(({ name }) => name === 'edit');

  return Math.max(...events.filter(({ name, pid, tid }) => name === 'RunTask' && pid === mark?.pid && tid === mark?.tid).map(({ tdur = 0 }) => tdur)) / 1000;
}

/** @type {import('../run.js').Section} */
async function editor({ score, corpus }) {
  const drawn = corpus.filter(({ real, bytes }) => real && bytes.includes('BPMNShape')).sort((a, b) => b.bytes.length - a.bytes.length);
  const file = drawn.find(({ name }) => TARGET_FILE.test(name)) ?? drawn[0];

  if (!file) {
    return skipped('an edit in the Modeler');
  }

  const browser = await launchChromium();
  const row = table(`The longest task of an edit to \`${file.name}\``, [ 'Edit', 'Without the plugin', 'With it', 'Ratio', 'Target' ]);

  try {
    const pages = [ await browser.newPage(), await browser.newPage() ];

    for (const [ index, page ] of pages.entries()) {
      await openModeler(page, String(file.bytes), { plugin: index === 1 });
      await page.evaluate("window.task = modeler.get('elementRegistry').find(({ type }) => /Task$/.test(type)), 0");
    }

    for (const [ name, edit ] of Object.entries(EDITS)) {
      const samples = pages.map(() => /** @type {number[]} */ ([]));

      for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
        for (const [ index, page ] of pages.entries()) {
          samples[index].push(await longestTask(browser, page, `(${edit})(modeler.get('modeling'), task, ${round})`));
        }
      }

      const [ without, withPlugin ] = samples.map(taken => percentile(taken.slice(WARM_UP_ROUNDS), 50));

      row(name, duration(without), duration(withPlugin), times(withPlugin / without), score.atMost(withPlugin / without, 1.2));
    }
  } finally {
    await browser.close();
  }
}

module.exports = { editor };
