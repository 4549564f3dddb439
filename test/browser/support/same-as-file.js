'use strict';

const assert = require('node:assert/strict');

const { BpmnModdle } = require('bpmn-moddle');

const { applyFix } = require('../../..');

const byJson = (a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b));
const UNORDERED = new Set([ 'flowElements', 'messageFlows', 'planeElement', 'flowNodeRef', 'incoming', 'outgoing' ]);

/** A moddle node as plain data, without the order of the lists whose order means nothing. */
function canonical(node) {
  if (typeof node === 'number') {
    return Math.round(node * 100) / 100;
  }

  if (!node?.$descriptor?.properties) {
    return node && JSON.parse(JSON.stringify(node));
  }

  const entries = node.$descriptor.properties.map(({ name, isReference, isMany }) => {
    const values = [ node[name] ?? [] ].flat().map(value => isReference ? value.id : canonical(value));

    if (UNORDERED.has(name)) {
      return [ name, Object.fromEntries(values.sort(byJson).map((value, index) => [ value.bpmnElement ?? value.id ?? index, value ])) ];
    }

    return [ name, isMany ? values : values[0] ];
  });

  // Where a namespace is declared is up to the writer.
  const attributes = Object.entries(node.$attrs).filter(([ name ]) => !name.startsWith('xmlns'));

  return { $type: node.$type, ...Object.fromEntries([ ...attributes, ...entries ].filter(([ , value ]) => value !== undefined)) };
}

async function parse(xml) {
  return canonical((await new BpmnModdle().fromXML(xml)).rootElement);
}

/**
 * Applies a fix in hosts/editor.mjs and to the same diagram as a file. Asserts that both give one diagram,
 * that one undo restores the original, and that redo repeats the fix. The page is left on the fixed file.
 */
async function assertSameAsFile(page, fix) {
  const { file, before, after, undone, redone } = await page.evaluate(async chosen => {
    const commandStack = window.service('commandStack');
    const state = async () => ({ xml: await window.save(), drawing: window.drawing() });
    const states = { before: await state(), file: await window.serialize() };

    window.service('soundnessFixes').apply(chosen);
    states.after = { tree: await window.serialize(), ...await state() };
    commandStack.undo();
    states.undone = await state();
    commandStack.redo();
    states.redone = await state();

    return states;
  }, fix);
  const fixedFile = applyFix(file, fix);

  assert.notEqual(after.xml, before.xml);
  assert.deepEqual(undone, before);
  assert.deepEqual(redone, { xml: after.xml, drawing: after.drawing });
  assert.deepEqual(await parse(after.tree), await parse(fixedFile));

  await page.evaluate(xml => window.modeler.importXML(xml).then(() => {}), fixedFile);
  assert.deepEqual(after.drawing, await page.evaluate(() => window.drawing()));
}

module.exports = { assertSameAsFile };
