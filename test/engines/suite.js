// npm run test:engines. Its name keeps it out of `npm test`, which needs no Java.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { after, before, describe, it } = require('node:test');

const { ENGINES } = require('./build.js');
const { draw, scope } = require('./draw.js');
const { startEngine } = require('./engine.js');
const { explore } = require('./explore.js');
const { replay } = require('./replay.js');
const { ROWS } = require('./rows.js');
const { sample } = require('./sample.js');
const { deploy } = require('./states.js');

const SEEDS = { camunda: 200, operaton: 50, flowable: 60 };

const linesOf = text => text.split('\n').filter(line => line.trim() && !line.startsWith('#'));
const read = path => readFileSync(join(__dirname, path), 'utf8');

it('has a diagram for each row of docs/engines.md that has a column for Camunda 7', () => {
  const tables = read('../../docs/engines.md').split('\n\n').filter(text => text.startsWith('| Case | Camunda 7 |'));
  const rows = tables.flatMap(table => linesOf(table).slice(2)).map(row => row.split('|')[1].trim());

  assert.ok(rows.length);
  assert.deepEqual(rows.filter(row => !ROWS[row]), []);
});

for (const [ name, { platform } ] of Object.entries(ENGINES)) {
  describe(name, () => {
    let engine;

    before(() => engine = startEngine(name));
    after(() => engine?.stop());

    it(`differs from the checker on just the known ones of ${SEEDS[name]} seeds`, async () => {
      const known = linesOf(read(platform ? `known-differences-${platform}.txt` : 'known-differences.txt')).filter(line => parseInt(line) <= SEEDS[name]);
      const found = [];

      for await (const { seed, differences } of sample(engine, 1, SEEDS[name])) found.push(...differences.map(kind => `${seed} ${kind}`));

      assert.deepEqual(found, known);
    });

    // The rest is drawn for Camunda 7 and its forks.
    if (platform) return;

    for (const [ row, cases ] of Object.entries(ROWS)) {
      it(row, async () => {
        for (const [ expected, files ] of cases) {
          const { complete, failures, passed } = await explore(await deploy(engine, files));
          const marks = expected.split(' ').slice(1).map(mark => mark.slice(1)).map(id => `${passed?.has(id) ? '+' : '-'}${id}`);
          const actual = [ failures.map(({ kind }) => kind).join() || 'ends', ...marks ].join(' ');

          assert.equal(actual, expected, `Got "${actual}" for "${expected}". ${failures[0]?.detail ?? ''}`);
          assert.ok(complete);
        }
      });
    }

    it('tells a trace that fails from one that does not, and from one that it cannot make', async () => {
      const body = scope('Start -> And -> User1 -> Or -> End1; And -> User2 -> Xor [${a}] -> Or; Xor [default] -> End2');
      const states = await deploy(engine, { main: draw('main', body, { a: [ false, true ] }) });
      const verdict = flows => replay(states, 'main', { id: 'Or', trace: [ { gives: `Start_And And_User1 And_User2 ${flows}`.split(' ') } ] }, [ 'join' ]);

      assert.equal(await verdict('User1_Or User2_Xor Xor_End2'), 'fails');
      assert.equal(await verdict('User2_Xor Xor_End2 User1_Or'), 'does-not-fail');
      assert.equal(await verdict('User2_Xor User1_Or Xor_End2 Xor_Or'), 'cannot-be-followed');
    });
  });
}
