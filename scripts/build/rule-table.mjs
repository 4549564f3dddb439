import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { root } from './run.mjs';

const NOTICE = '// The build writes this from native/engine/src/rules. It is committed, so that configs load with no engine.';

export const RULE_TABLE_PATHS = [ 'js/rule-table.js', 'js/rule-types.d.ts' ];

/** @returns {string[]} What each of the files must hold. */
export function ruleTableTexts() {

  /** @type {{ name: string, property: string | null }[]} */
  const rules = createRequire(import.meta.url)('../../js/engine/call.js').callEngine('rules', 'text', '').value;

  /** @type {(name: string, isProperty: boolean) => string} */
  const union = (name, isProperty) =>
    `export type ${name} =\n${rules.filter(({ property }) => Boolean(property) === isProperty).map(rule => `  | '${rule.name}'`).join('\n')};\n`;

  return [
    `${NOTICE}\n'use strict';\n\nmodule.exports = ${JSON.stringify(rules, null, 2)};\n`,
    `${NOTICE}\n${union('Property', true)}${union('HazardRule', false)}`
  ];
}

export function writeRuleTable() {
  ruleTableTexts().forEach((text, index) => writeFileSync(join(root, RULE_TABLE_PATHS[index]), text));
}
