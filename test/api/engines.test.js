'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { runInNewContext } = require('node:vm');

const { check, fix } = require('../..');
const { DEADLOCK, PORTABLE, SOUND, UNSYNCHRONISED, inFreshNode, root } = require('./support.js');

const PRELUDE = `
  const soundness = require('./');
  const { DEADLOCK, SOUND, UNSYNCHRONISED, definitions } = require('./test/api/support.js');
  const print = value => console.log(JSON.stringify(value));`;

for (const engine of [ 'native', 'portable' ]) {
  const run = (script, flags) => inFreshNode(`${PRELUDE}\n${script}`, { engine, flags });

  describe(`the ${engine} engine`, engine === 'portable' ? PORTABLE : {}, () => {
    test('checks, fixes and refuses', () => {
      assert.deepEqual(run(`
        let code;
        try { soundness.check('<html/>'); } catch (error) { code = error.code; }
        print([ soundness.engine(), code, soundness.check(UNSYNCHRONISED), soundness.fix(DEADLOCK) ]);
      `), [ engine, 'NOT_BPMN', check(UNSYNCHRONISED), fix(DEADLOCK) ]);
    });

    test('answers many calls to checkAsync, each with its own result, and lets the process end', () => {
      assert.deepEqual(run(`
        const inputs = Array.from({ length: 12 }, (_, index) => [ SOUND, DEADLOCK, '' ][index % 3]);
        Promise.all(inputs.map(xml => soundness.checkAsync(xml).then(report => report.sound, error => error.code))).then(print);
      `), Array(4).fill([ true, false, 'INVALID_XML' ]).flat());
    });

    test('keeps the event loop turning during checkAsync', () => {
      const turns = run(`
        let turns = 0;
        const turn = () => { turns++; setImmediate(turn); };
        turn();
        soundness.checkAsync(require('./benches/shapes.js').parallel(15), { reduce: false }).then(() => {
          print(turns);
          process.exit();
        });
      `);

      assert.ok(turns > 2, `${turns} turns`);
    });

    test('works from several worker threads', () => {
      const work = `${PRELUDE}
        const results = Array.from({ length: 200 }, () => soundness.check(DEADLOCK));
        soundness.checkAsync(DEADLOCK).then(last => require('node:worker_threads').parentPort.postMessage([ results[199], last ]));`;

      assert.deepEqual(run(`
        const start = () => new (require('node:worker_threads').Worker)(${JSON.stringify(work)}, { eval: true });
        Promise.all([ 1, 2, 3, 4 ].map(() => require('node:events').once(start(), 'message'))).then(all => print(all.flat(2)));
      `), Array(8).fill(check(DEADLOCK)));
    });

    test('checks subprocesses nested up to the limit, and refuses deeper ones', () => {
      assert.deepEqual(run(`
        const nested = depth => definitions('<process id="P">'
          + Array.from({ length: depth }, (_, level) => '<subProcess id="S' + level + '">').join('')
          + '<task id="T"/>' + '</subProcess>'.repeat(depth) + '</process>');
        const outcome = depth => soundness.checkAsync(nested(depth)).then(report => report.sound, error => error.code);
        Promise.all([ soundness.check(nested(1021)).sound, outcome(1021), outcome(1022), outcome(500000) ]).then(print);
      `), [ true, true, 'LIMIT_EXCEEDED', 'LIMIT_EXCEEDED' ]);
    });
  });
}

test('100,000 calls do not grow memory', () => {
  const [ before, after ] = inFreshNode(`${PRELUDE}
    const inputs = [ SOUND, Buffer.from(DEADLOCK), UNSYNCHRONISED, SOUND.slice(0, -20) ];
    const residentAfter = calls => {
      for (let call = 0; call < calls; call++) {
        try { soundness.check(inputs[call % 4]); } catch (error) { if (error.code !== 'INVALID_XML') throw error; }
      }
      gc();
      return process.memoryUsage.rss();
    };
    print([ residentAfter(10000), residentAfter(100000) ]);
  `, { engine: 'native', flags: [ '--expose-gc', '--max-semi-space-size=1' ] });

  // A leak of 40 bytes a call would exceed this.
  assert.ok(after - before < 4e6, `grew from ${before} to ${after} bytes`);
});

test('an unknown engine name is refused on first use, not on loading', () => {
  assert.deepEqual(
    inFreshNode(`${PRELUDE} try { soundness.check(SOUND); } catch (error) { print([ error.code, error.message ]); }`, { engine: 'wasm' }),
    [ 'NO_ENGINE', 'BPMN_SOUNDNESS_ENGINE must be "native" or "portable", not "wasm"' ]
  );
});

test('the portable engine is WebAssembly, and loads plain JavaScript only where there is none', PORTABLE, () => {
  const run = first => inFreshNode(`${first}${PRELUDE}
    const report = soundness.check(DEADLOCK);
    print([ soundness.engine(), report, require.resolve('#portable-build') in require.cache ]);
  `, { engine: 'portable' });

  assert.deepEqual(run(''), [ 'portable', check(DEADLOCK), false ]);
  assert.deepEqual(run('delete globalThis.WebAssembly;'), [ 'portable', check(DEADLOCK), true ]);
});

async function bundle(conditions) {
  const { outputFiles } = await require('esbuild').build({
    stdin: { contents: "export * from 'bpmnlint-plugin-soundness';", resolveDir: root },
    bundle: true,
    platform: 'browser',
    conditions,
    globalName: 'soundness',
    write: false
  });

  return outputFiles[0].text;
}

const checkInPage = async (script, wasm) => JSON.parse(await runInNewContext(
  `${script}; soundness.checkAsync(xml).then(report => JSON.stringify([ soundness.engine(), report ]))`,
  { xml: SOUND, atob, TextDecoder, TextEncoder },
  { contextCodeGeneration: { strings: false, wasm } }
));

test('a browser bundle runs where there is no Node, no WebAssembly and no eval', PORTABLE, async () => {
  assert.deepEqual(await checkInPage(await bundle(), false), [ 'portable', check(SOUND) ]);
});

test('a bundle can leave out plain JavaScript, and says so where it would need it', PORTABLE, async () => {
  const script = await bundle([ 'soundness-wasm-only' ]);

  assert.ok(script.length < (await bundle()).length / 2, `${script.length} bytes`);
  assert.deepEqual(await checkInPage(script, true), [ 'portable', check(SOUND) ]);
  await assert.rejects(checkInPage(script, false), { code: 'NO_ENGINE', message: /soundness-wasm-only/ });
});
