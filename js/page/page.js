'use strict';

const { default: Modeler } = require('bpmn-js/lib/Modeler');

const { soundnessModule } = require('../editor/modules.js');
const { acceptDrops } = require('./drop.js');
const { setUpExamplesMenu } = require('./examples-menu.js');
const { Workspace } = require('./workspace.js');

/** @import { Setup } from '../editor/check/checker' */
/** @import { Canvas, CommandStack } from '../editor/host' */
/** @import { SoundnessError } from '../index' */
/** @import { Example } from './examples-menu' */

/** @param {string} selector */
const find = selector => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** @param {string} [message] */
function notify(message = '') {
  find('#notice').hidden = !message;
  find('#notice p').textContent = message;
}

/** @param {string} url */
async function get(url) {
  const response = await fetch(url);

  if (!response.ok) {
    throw new Error((await response.json()).error.message);
  }

  return response;
}

/** @param {Modeler} modeler */
function setUpHistory(modeler) {
  const commandStack = /** @type {CommandStack} */ (modeler.get('commandStack'));
  let isLocked = false;

  function update() {
    find('#undo').disabled = isLocked || !commandStack.canUndo();
    find('#redo').disabled = isLocked || !commandStack.canRedo();
  }

  modeler.on([ 'commandStack.changed', 'import.done' ], update);
  modeler.on('soundness.playback.changed', (/** @type {any} */ { state }) => {
    isLocked = Boolean(state);
    update();
  });

  find('#undo').addEventListener('click', () => commandStack.undo());
  find('#redo').addEventListener('click', () => commandStack.redo());
}

async function main() {
  const [ { file, options, rules, project }, examples ] = await Promise.all([ 'settings', 'examples.json' ].map(async url => (await get(url)).json()));

  const modeler = new Modeler({
    container: '#canvas',
    additionalModules: [ soundnessModule ],
    soundnessSummary: { parent: '#summary' }
  });
  const workspace = new Workspace(modeler);

  /**
   * @param {string} name
   * @param {Blob | Promise<Response>} source
   * @param {Setup['project']} [itsProject]
   */
  async function open(name, source, itsProject) {
    notify();

    try {
      notify(await workspace.open(name, new Uint8Array(await (await source).arrayBuffer()), { options, rules, project: itsProject }));
      find('#file-name').textContent = workspace.name;
      document.title = `${workspace.name} · BPMN soundness`;
    } catch (error) {
      const { message, line, column } = /** @type {SoundnessError} */ (error);

      notify(`Cannot open ${name}: ${message}${line ? ` (line ${line}, column ${column})` : ''}`);
    }
  }

  /** @param {Example} example */
  const openExample = example => open(example.file, get(example.file));
  const openBlank = () => open('diagram.bpmn', get('blank.bpmn'));

  // The page is not told the path of such a file, so it stands in for the one that has its processes.
  const openOwn = (/** @type {File} */ own) => open(own.name, own, project && { ...project, file: undefined });
  const picker = find('#picker');

  setUpHistory(modeler);
  setUpExamplesMenu(find('#examples-button'), find('#examples'), examples, openExample);
  acceptDrops(openOwn);

  find('#new').addEventListener('click', openBlank);
  find('#open').addEventListener('click', () => picker.click());
  find('#fit').addEventListener('click', () => workspace.fit());
  find('#download').addEventListener('click', () => workspace.name && workspace.download());
  find('#notice button').addEventListener('click', () => notify());

  picker.addEventListener('change', async () => {
    const picked = picker.files?.[0];

    await (picked && openOwn(picked));

    // Otherwise picking the same file again is no change.
    picker.value = '';
  });

  window.addEventListener('beforeunload', event => workspace.isChanged && event.preventDefault());
  new ResizeObserver(() => /** @type {Canvas} */ (modeler.get('canvas')).resized()).observe(find('#canvas'));

  await (file ? open(file, get('file'), project) : openExample(examples[0]));
}

main().catch(error => notify(`The page could not start: ${error.message}`));
