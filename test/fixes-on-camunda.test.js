'use strict';

// Camunda's own linter must find nothing new in a file to which a fix was applied.

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { buildSync } = require('esbuild');

const { applyFix, check } = require('..');

const VERSIONS = [ '1.0.0', '8.0.0', '8.1.0', '8.5.0', '8.6.0', '8.9.0' ];

/** What a fix may leave to the author, provided that it is marked unsafe. */
const TO_FILL_IN = /must have a (defined )?<(Condition expression|Timer|Duration|Task definition)/;

/** The package can only be loaded through a bundler. */
function loadLinter() {
  const { outputFiles: [ { text } ] } = buildSync({
    stdin: { contents: 'export { Linter } from "@camunda/linting";', resolveDir: __dirname },
    bundle: true, format: 'cjs', platform: 'node', mainFields: [ 'module', 'main' ], write: false
  });
  const bundle = { exports: {} };

  new Function('module', 'exports', 'require', text)(bundle, bundle.exports, require);

  return new bundle.exports.Linter({ type: 'cloud' });
}

const onCamunda8 = (xml, version) => xml
  .replace(/ (xmlns:modeler|modeler:\w+|isExecutable)="[^"]*"/g, '')
  .replaceAll('<bpmn:process ', '<bpmn:process isExecutable="true" ')
  .replace('<bpmn:definitions ', '$&xmlns:modeler="http://camunda.org/schema/modeler/1.0" '
    + `modeler:executionPlatform="Camunda Cloud" modeler:executionPlatformVersion="${version}" `);

/** The linter crashes on an arrow with a loose end. */
const canBeLinted = name => name !== 'attach-loose-arrow.bpmn';

const linter = loadLinter();
const errorsIn = async xml => (await linter.lint(xml)).filter(({ category }) => category === 'error');
const keyOf = ({ id, rule }) => `${id} ${rule}`;

async function newErrors(xml, fix) {
  const known = new Set((await errorsIn(xml)).map(keyOf));

  return (await errorsIn(applyFix(xml, fix))).filter(error => !known.has(keyOf(error))).map(({ message }) => message);
}

const fixesOf = (xml, options) => [ ...new Map(check(xml, options).findings.flatMap(({ fixes }) => fixes).map(fix => [ fix.title, fix ])).values() ];
const read = (...path) => readFileSync(join(__dirname, 'fixtures', ...path), 'utf8');

test('the linter refuses a fix that is made without regard to the platform', async () => {
  const xml = read('intent', 'inclusive-join-on-camunda-8-4.bpmn');

  assert.match((await newErrors(xml, fixesOf(xml, { platform: 'none' })[0])).join(), /Inclusive Gateway/);
});

for (const version of VERSIONS) {
  test(`no fix brings in what Camunda ${version} refuses`, async () => {
    const refusals = [];

    for (const folder of [ 'fixes', 'intent' ]) {
      for (const name of readdirSync(join(__dirname, 'fixtures', folder)).filter(canBeLinted)) {
        const xml = onCamunda8(read(folder, name), version);

        for (const fix of fixesOf(xml)) {
          const errors = (await newErrors(xml, fix)).filter(message => fix.safety === 'safe' || !TO_FILL_IN.test(message));

          refusals.push(...errors.map(message => `${name}, ${fix.kind}: ${message}`));
        }
      }
    }

    assert.deepEqual(refusals, []);
  });
}
