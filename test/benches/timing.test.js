'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { Score } = require('../../benches/harness/table.js');
const { percentile, race } = require('../../benches/harness/timing.js');

test('a race gives the median time of one call, without the warm-up and outliers', async () => {
  let turn = 0;

  const uneven = async calls => calls * ([ 250, 2, 90, 1 ][turn++] ?? 2);

  assert.deepEqual(await race([ uneven, async calls => calls * 0.5 ]), [ 2, 0.5 ]);
});

test('a very slow contestant runs once', async () => {
  let runs = 0;

  assert.deepEqual(await race([ async () => ++runs * 6000 ]), [ 6000 ]);
  assert.equal(runs, 1);
});

test('percentiles go by nearest rank', () => {
  assert.deepEqual([ 50, 99, 100 ].map(rank => percentile(Array.from({ length: 200 }, (_, index) => 200 - index), rank)), [ 100, 198, 200 ]);
});

test('a target that is only just missed is missed', () => {
  const score = new Score();

  assert.deepEqual([ score.atLeast(19.99, 20), score.atMost(2, 2), score.atMost(NaN, 2) ], [ '≥ 20×: **missed**', '≤ 2×: met', '≤ 2×: **missed**' ]);
  assert.deepEqual({ ...score }, { met: 1, missed: 2 });
});
