'use strict';

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');

const { HELP } = require('../js/cli/help.js');
const { DESCRIPTIONS, RULES } = require('../js/rule-names.js');

const root = join(__dirname, '..');
const namesIn = (folder, ending) => readdirSync(join(root, folder)).filter(name => name.endsWith(ending)).map(name => name.slice(0, -ending.length));

test('the table of rules is that of the engine', async () => {
  const { RULE_TABLE_PATHS, ruleTableTexts } = await import('../scripts/build/rule-table.mjs');

  assert.deepEqual(RULE_TABLE_PATHS.map(path => readFileSync(join(root, path), 'utf8')), ruleTableTexts());
});

test('each rule has one Rust file, a stub and a page, and there are no others', () => {
  const sorted = RULES.toSorted();

  assert.deepEqual(namesIn('native/engine/src/rules', '.rs').filter(name => name !== 'mod').map(name => name.replaceAll('_', '-')).sort(), sorted);
  assert.deepEqual(namesIn('rules', '.js').sort(), sorted);
  assert.deepEqual(namesIn('docs/rules', '.md').sort(), sorted);
});

test('each rule is described, and the help names it', () => {
  for (const { name, summary, why, remedy } of DESCRIPTIONS) {
    assert.ok([ summary, why, remedy ].every(text => text.endsWith('.')), name);
    assert.match(HELP, new RegExp(` ${name}[,\\n]`));
  }
});
