'use strict';

const { createHash } = require('node:crypto');

const { applyFix, check } = require('../../js/index.js');
const { count, percent, skipped, table } = require('../harness/table.js');
const { SLIPS, parse, structure } = require('../models/slips.js');

/**
 * @typedef {import('../models/slips.js').Diagram & { name: string }} Original
 * @typedef {{ original: Original, id: string, xml: string }} Planting
 */

const MOST_PLANTINGS = 50;

/** A slip that has several forms is planted in each of them, once every site has had its turn. */
const VARIANTS = 3;

/** @type {(text: string) => number} */
const hash = text => createHash('sha1').update(text).digest().readUInt32BE();

/** @type {<T>(items: T[], key: (item: T) => string) => T[]} */
const shuffled = (items, key) => items.map(item => ({ item, at: hash(key(item)) })).sort((a, b) => a.at - b.at).map(({ item }) => item);

/**
 * The plantings of a slip in one file that the check notices.
 *
 * @param {import('../models/slips.js').Slip} slip
 * @param {Original} original
 * @returns {AsyncGenerator<Planting>}
 */
async function* noticed({ fits, plant }, original) {
  const sites = shuffled(original.elements.filter(element => fits(element, original)), ({ id }) => id);
  const seen = new Set();

  for (let variant = 0; variant < VARIANTS; variant++) {
    for (const site of sites) {
      const xml = await plant(site, original, hash(site.id) + variant);

      if (!seen.has(xml) && seen.add(xml) && check(xml, { fixes: false }).findings.length) {
        yield { original, id: site.id, xml };
      }
    }
  }
}

/**
 * No file gets a second planting before each has had its first.
 *
 * @param {import('../models/slips.js').Slip} slip
 * @param {Original[]} originals
 * @param {number} most
 */
async function plantings(slip, originals, most) {
  const queue = originals.map(original => noticed(slip, original));
  const found = [];

  for (const file of queue) {
    const { done, value } = await file.next();

    if (!done && found.push(value) === most) {
      break;
    }

    queue.push(...done ? [] : [ file ]);
  }

  return found;
}

/**
 * The top fix is the first that a reader of the report comes to.
 *
 * @param {Planting} planting
 * @returns {Promise<number>} the place of the fix that restores the original, or -1
 */
async function placeOfRestoringFix({ original, xml }) {
  const ids = new Set((await parse(xml)).elements.map(({ id }) => id));
  const wanted = structure(original, ids);
  const offered = new Map(check(xml).findings.flatMap(({ fixes }) => fixes).map(fix => [ JSON.stringify(fix.edits), fix ]));

  for (const [ place, fix ] of [ ...offered.values() ].entries()) {
    if (structure(await parse(applyFix(xml, fix)), ids) === wanted) {
      return place;
    }
  }

  return -1;
}

/** @param {import('../harness/corpus.js').CorpusFile[]} corpus */
async function soundFiles(corpus) {
  const originals = [];

  for (const { name, bytes } of shuffled(corpus.filter(file => file.real), file => file.name)) {
    const diagram = await parse(bytes.toString()).catch(() => undefined);

    if (diagram && check(diagram.xml, { fixes: false }).sound) {
      originals.push({ name, ...diagram });
    }
  }

  return originals;
}

/** @type {import('../run.js').Section} */
async function slips({ score, corpus }) {
  if (!corpus.length) {
    return skipped('planted slips');
  }

  const originals = await soundFiles(corpus);
  const planted = [];

  for (const [ name, slip ] of Object.entries(SLIPS)) {
    planted.push({ name, all: await plantings(slip, originals, MOST_PLANTINGS) });
  }

  const lacking = planted.filter(({ all }) => !all.length).map(({ name }) => `"${name}"`);

  if (lacking.length) {
    throw new Error(`No sound file of the corpus has a place for ${lacking.join(', ')}.`);
  }

  const each = Math.min(...planted.map(({ all }) => all.length));
  const row = table(`Fixes that undo a planted slip, ${each} of each`, [ 'Slip', 'Files', 'Top fix', 'Some fix' ]);
  const places = [];

  /** @type {(found: number[]) => number[]} */
  const shares = found => [ found.filter(place => place === 0), found.filter(place => place >= 0) ].map(({ length }) => length / found.length);

  for (const { name, all } of planted) {
    const chosen = all.slice(0, each);
    const found = await Promise.all(chosen.map(placeOfRestoringFix));

    row(name, count(new Set(chosen.map(({ original }) => original)).size), ...shares(found).map(percent));
    places.push(...found);
  }

  const [ top, some ] = shares(places);

  row('All', '', percent(top), percent(some));
  row('Target', '', `≥ 85%: ${score.judge(top >= 0.85)}`, `≥ 95%: ${score.judge(some >= 0.95)}`);
}

module.exports = { slips };
