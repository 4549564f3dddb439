'use strict';

const { Linter } = require('bpmnlint');

const { check, configs } = require('../../js/index.js');
const { checking, moddle, parsing } = require('../harness/contestants.js');
const { count, duration, percent, skipped, table, times } = require('../harness/table.js');
const { percentile, race, sum, timed } = require('../harness/timing.js');
const { blocks } = require('../shapes.js');

/**
 * @typedef {import('../harness/corpus.js').CorpusFile} CorpusFile
 * @typedef {import('../harness/timing.js').Contestant} Contestant
 */

// By states and by time each. A target that these meet is met by all.
const WORST_FILES = 4;

/**
 * @param {CorpusFile[]} files
 * @param {((bytes: Buffer) => Contestant)[]} entrants
 * @returns {Promise<number[][]>} for each entrant, its time on each file
 */
async function raceOnEach(files, entrants) {

  /** @type {number[][]} */
  const results = [];

  for (const { bytes } of files) {
    results.push(await race(entrants.map(entrant => entrant(bytes)), 'light'));
  }

  return entrants.map((_, index) => results.map(result => result[index]));
}

/**
 * The real files that bpmn-moddle accepts. Finding them warms it up, too.
 *
 * @param {CorpusFile[]} corpus
 */
async function parsable(corpus) {
  const files = [];

  for (const file of corpus.filter(each => each.real)) {
    if (await moddle.fromXML(file.bytes.toString()).catch(() => false)) {
      files.push(file);
    }
  }

  return files;
}

/** @type {import('../run.js').Section} */
async function real({ score, corpus }) {
  if (!corpus.length) {
    return skipped('real files');
  }

  const files = await parsable(corpus);
  const [ checked, parsed ] = await raceOnEach(files, [ checking, parsing ]);
  const share = sum(checked) / sum(parsed);
  const row = table(`${count(files.length)} real files`, [ '', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);
  const worst = checked.indexOf(percentile(checked, 100));

  /** @type {(name: string, ours: number, theirs: number, target?: string) => void} */
  const compare = (name, ours, theirs, target = '') => row(name, duration(ours), duration(theirs), percent(ours / theirs), target);

  compare('Total', sum(checked), sum(parsed), score.atMost(share, 0.2, percent));
  compare('Median', percentile(checked, 50), percentile(parsed, 50));
  compare('99th percentile', percentile(checked, 99), percentile(parsed, 99));
  compare(`Worst: \`${files[worst].name}\``, checked[worst], parsed[worst]);
}

/** @type {import('../run.js').Section} */
async function hardest({ score, corpus }) {
  if (!corpus.length) {
    return skipped('the hardest real files');
  }

  const files = await parsable(corpus);
  const [ checked, parsed ] = await raceOnEach(files, [ bytes => checking(bytes, { fixes: true }), parsing ]);
  const results = files.map(({ name, bytes }, index) => {
    const { stats, undecided } = check(bytes, { fixes: false });

    return { name, states: stats.states, decided: !undecided.length, time: checked[index], parse: parsed[index], ratio: checked[index] / parsed[index] };
  });
  const row = table(`The hardest of ${count(files.length)} real files, with fixes`, [ 'File', 'Decided', 'States', 'Target', 'Check', 'Parse', 'Check ÷ parse', 'Target' ]);

  /** @type {(measure: 'states' | 'ratio') => typeof results} */
  const worstBy = measure => [ ...results ].sort((a, b) => b[measure] - a[measure]).slice(0, WORST_FILES);

  for (const { name, decided, states, time, parse, ratio } of new Set([ ...results.filter(each => !each.decided), ...worstBy('states'), ...worstBy('ratio') ])) {
    row(`\`${name}\``, score.judge(decided), count(states), score.atMost(states, 20_000, count),
      duration(time), duration(parse), times(ratio), score.atMost(ratio, 3));
  }
}

/** @type {import('../run.js').Section} */
async function rules({ score }) {
  const row = table('All rules in bpmnlint, tree already parsed', [ 'Model', 'Lint', 'Parse', 'Added', 'Target' ]);
  const linter = new Linter({
    config: { rules: Object.fromEntries(Object.keys(configs.all.rules).map(name => [ `soundness/${name}`, [ 'error', { fixes: false } ] ])) },
    resolver: { resolveRule: (/** @type {string} */ _, /** @type {string} */ name) => require(`../../rules/${name}.js`) }
  });

  for (const layout of [ false, true ]) {
    const xml = blocks(500, { layout });
    const { rootElement } = await moddle.fromXML(xml);
    const [ , task ] = rootElement.rootElements[0].flowElements;
    let edits = 0;

    // An edit before each lint, or the rules would answer from their cache.
    const lint = async () => {
      task.id = `edited${edits++}`;

      if (Object.keys(await linter.lint(rootElement)).length) {
        throw new Error('The rules reported on a sound model.');
      }
    };
    const [ linted, parsed ] = await race([ timed(lint), parsing(xml) ]);

    row(`500 blocks${layout ? ' with layout' : ''}`, duration(linted), duration(parsed), percent(linted / parsed), score.atMost(linted / parsed, 0.15, percent));
  }
}

/** @type {import('../run.js').Section} */
async function fixes({ score, corpus }) {
  if (!corpus.length) {
    return skipped('the search for fixes');
  }

  const row = table('The search for fixes', [ 'Unsound files', 'Without fixes', 'With fixes', 'Ratio', 'Target' ]);
  const unsound = corpus.filter(({ bytes }) => check(bytes, { fixes: false }).findings.length);

  for (const [ name, files ] of Object.entries({ 'in all': unsound, 'real ones': unsound.filter(file => file.real) })) {
    const [ without, withFixes ] = (await raceOnEach(files, [ checking, bytes => checking(bytes, { fixes: true }) ])).map(sum);

    row(`${count(files.length)} ${name}`, duration(without), duration(withFixes), times(withFixes / without), score.atMost(withFixes / without, 5));
  }
}

module.exports = { real, hardest, rules, fixes };
