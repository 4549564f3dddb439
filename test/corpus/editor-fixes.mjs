// Usage: node test/corpus/editor-fixes.mjs <corpus folder> [--all]
// Applies fixes in bpmn-js and to the file, and compares the results. By default a few of each kind, with
// --all the best fix of each kind in every file.

/* global window */

import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { check } from '../../js/index.js';
import { decode } from '../../js/format/decode.js';
import { launchChromium } from '../browser/support/chromium.js';
import { openEditor } from '../browser/support/host.js';
import { assertSameAsFile } from '../browser/support/same-as-file.js';

const { positionals: [ folder ], values } = parseArgs({ allowPositionals: true, options: { all: { type: 'boolean' } } });
const PER_KIND = values.all ? Infinity : 4;

const fixesOf = report => report?.findings.flatMap(finding => finding.fixes) ?? [];
const tried = {};
const browser = await launchChromium();
const page = await openEditor(await browser.newPage(), fs.readFileSync(new URL('../../js/page/blank.bpmn', import.meta.url), 'utf8'));
let failures = 0;

for (const file of fs.readdirSync(folder, { recursive: true }).filter(name => name.endsWith('.bpmn')).sort()) {
  const bytes = fs.readFileSync(path.join(folder, file));

  for (const kind of new Set(fixesOf(check(bytes)).map(fix => fix.kind))) {
    if (tried[kind] >= PER_KIND) {
      continue;
    }

    // A file that bpmn-js cannot draw has no fixes in the editor.
    const report = await page.evaluate(xml => window.start(xml).then(window.report, () => null), decode(bytes));
    const fix = fixesOf(report).find(offered => offered.kind === kind);

    if (fix) {
      tried[kind] = (tried[kind] ?? 0) + 1;

      await assertSameAsFile(page, fix).catch(error => {
        failures++;
        console.error(`${file}: ${kind}: ${error.message.slice(0, 1500)}`);
      });
    }
  }
}

await browser.close();

const total = Object.values(tried).reduce((sum, count) => sum + count, 0);

console.log(`${total - failures} of ${total} fixes give the same diagram in the editor as in the file`, tried);
process.exitCode = failures || !total ? 1 : 0;
