'use strict';

/** @typedef {(calls: number) => Promise<number>} Contestant makes that many calls and tells how many ms they took */

const EFFORT = {
  full: { warmUpMs: 200, sampleMs: 20, samples: 11 },

  // For the many small files of a corpus, which warm each other up.
  light: { warmUpMs: 0, sampleMs: 0, samples: 5 }
};

const SLOW_MS = 300;
const VERY_SLOW_MS = 5000;

/**
 * @param {() => unknown} work
 * @returns {Contestant}
 */
function timed(work) {
  return async calls => {
    const start = performance.now();

    for (let call = 0; call < calls; call++) {
      const result = work();

      if (result instanceof Promise) {
        await result;
      }
    }

    return performance.now() - start;
  };
}

/**
 * The median time of one call for each contestant. They take turns, so that a busy moment slows them all.
 *
 * @param {Contestant[]} contestants
 * @param {keyof typeof EFFORT} [effort]
 * @returns {Promise<number[]>} in ms
 */
async function race(contestants, effort = 'full') {
  const { warmUpMs, sampleMs, samples } = EFFORT[effort];
  const entries = [];

  for (const contestant of contestants) {
    let latest = await contestant(1);

    for (let spent = latest; spent < warmUpMs; spent += latest) {
      latest = await contestant(1);
    }

    entries.push({
      contestant,
      calls: Math.max(1, Math.round(sampleMs / latest)),
      wanted: latest > VERY_SLOW_MS ? 1 : latest > SLOW_MS ? 3 : samples,
      taken: latest > VERY_SLOW_MS ? [ latest ] : []
    });
  }

  for (let round = 0; round < samples; round++) {
    for (const { contestant, calls, wanted, taken } of entries) {
      if (taken.length < wanted) {
        taken.push(await contestant(calls) / calls);
      }
    }
  }

  return entries.map(({ taken }) => percentile(taken, 50));
}

/**
 * By nearest rank.
 *
 * @param {number[]} values
 * @param {number} rank from 1 to 100
 */
function percentile(values, rank) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * rank / 100) - 1];
}

/** @type {(values: number[]) => number} */
const sum = values => values.reduce((a, b) => a + b, 0);

module.exports = { percentile, race, sum, timed };
