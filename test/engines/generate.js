// Draws a random project from a seed. An odd seed holds one slip, if its diagram has room for any.
const { BLOCKS, fill, step } = require('./blocks.js');
const { toFlowable } = require('./dialect.js');
const { draw } = require('./draw.js');

function randomOf(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);

  const next = () => {
    let bits = state = state + 0x9e3779b9 | 0;

    bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);

    return ((bits ^ bits >>> 16) >>> 0) / 2 ** 32;
  };

  return { next, chance: share => next() < share, pick: list => list[Math.floor(next() * list.length)] };
}

/** Draws the project, and makes the slip with the given index among all that it `offers`. */
function drawProject(seed, slipAt, platform) {
  const random = randomOf(seed);
  const variables = {};
  const offers = [];
  const files = {};
  let count = 0;
  let blocksLeft = random.pick([ 2, 3, 3, 4, 5 ]);

  /** What a block draws with. The pens of all scopes share their names, variables and chance. */
  function drawScope(paint) {
    const flows = [];
    const nodes = {};

    const pen = {
      ...random,
      nodes,
      name: prefix => `${prefix}${++count}`,
      slip: name => offers.push(name) - 1 === slipAt,
      scope: drawScope,
      process: drawProcess,
      flow: (...flow) => flows.splice(Math.floor(random.next() * (flows.length + 1)), 0, flow),

      variable(name, values) {
        variables[name] = values;

        return name;
      },

      node(type, details = {}) {
        const id = pen.name(type);

        nodes[id] = details;

        return id;
      },

      /** Joins nodes and blocks in a row. A block is `[ first, last ]`, and so is the row. */
      chain(...parts) {
        const blocks = parts.map(part => typeof part === 'string' ? [ part, part ] : part);

        blocks.slice(1).forEach(([ first ], i) => pen.flow(blocks[i][1], first));

        return [ blocks[0][0], blocks.at(-1)[1] ];
      },

      block: (share = 0.45) => pen.chain(random.chance(share) && blocksLeft-- > 0 ? random.pick(BLOCKS)(pen) : step(pen))
    };

    paint(pen);

    return { flows, nodes };
  }

  function drawProcess(id, paint) {
    const xml = draw(id, drawScope(paint), id === 'main' && variables);

    files[`${id}.bpmn`] = platform === 'flowable' ? toFlowable(xml) : xml;
  }

  drawProcess('main', pen => fill(pen, pen.block(1), pen.block(0.7)));

  return { files, offers };
}

function generate(seed, platform) {
  const { files, offers } = drawProject(seed, -1, platform);

  if (seed % 2 === 0) return { files };

  // Nearly every diagram has room for the common slips, which would crowd out the others.
  const { chance, pick } = randomOf(~seed);
  const rare = offers.filter(slip => ![ 'gap', 'wrong-join' ].includes(slip));
  const slip = pick(rare.length && chance(0.7) ? rare : offers);
  const place = pick([ ...offers.keys() ].filter(i => offers[i] === slip));

  return { files: drawProject(seed, place, platform).files, slip };
}

module.exports = { generate };
