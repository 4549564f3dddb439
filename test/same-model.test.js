'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { isSameModel } = require('../js/editor/check/same-model.js');
const { snapshot } = require('../js/moddle/tree-checker.js');
const { SOUND, parse } = require('./api/support.js');

test('a move may reorder elements, but the order of the flows out of a node counts', async () => {
  const { rootElement } = await parse(SOUND);
  const { flowElements } = rootElement.rootElements[0];
  const before = snapshot(rootElement, { fixes: false });

  const isSameAfter = change => {
    change();

    const after = snapshot(rootElement, { fixes: false });

    assert.notEqual(after, before);

    return isSameModel(before, after);
  };
  const putLast = id => () => flowElements.push(...flowElements.splice(flowElements.findIndex(element => element.id === id), 1));

  assert.equal(isSameAfter(putLast('A')), true);
  assert.equal(isSameAfter(putLast('A_Join')), true);
  assert.equal(isSameAfter(putLast('Split_A')), false);
  assert.equal(isSameAfter(putLast('Split_B')), true);
  assert.equal(isSameAfter(() => Object.assign(flowElements.at(-1), { targetRef: flowElements.at(-2).targetRef })), false);
});
