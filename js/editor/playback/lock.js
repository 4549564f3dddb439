'use strict';

const { APPLY_FIX } = require('../fixes/action.js');

/** @import { Injector } from '../host' */

const PRIORITY = 100_000;

/** The editor actions that leave the diagram alone, and a fix, which ends the playback first. */
const ALLOWED_ACTIONS = [ 'zoom', 'stepZoom', 'moveCanvas', 'find', APPLY_FIX ];

/** Each is refused when a listener returns false. */
const GATES = [
  'contextPad.open.allowed',
  'directEditing.activate.allowed',
  'drag.init',
  'drag.start',
  'element.dblclick',
  'popupMenu.open.allowed'
];

/**
 * Some keys edit with no editor action in between, so only those that move the view get through.
 *
 * @param {KeyboardEvent} event
 */
function isNavigation({ ctrlKey, metaKey, key }) {
  return (ctrlKey || metaKey) && /^(Arrow.*|[-+=0f])$/.test(key);
}

/**
 * The Camunda Modeler's menus trigger these actions. diagram-js 15.14 has no event with which to refuse one.
 *
 * @param {{ trigger(action: string, options?: unknown): unknown }} editorActions
 * @returns {() => void} allows them again
 */
function refuseEditorActions(editorActions) {
  const { trigger } = editorActions;

  editorActions.trigger = (action, options) => ALLOWED_ACTIONS.includes(action) ? trigger.call(editorActions, action, options) : undefined;

  return () => {
    editorActions.trigger = trigger;
  };
}

/**
 * Keeps the user from editing. Zooming, panning and opening subprocesses still work.
 *
 * @param {Injector} injector
 * @param {() => void} onEscape
 * @returns {() => void} lifts the lock
 */
function lockEditing(injector, onEscape) {
  const eventBus = injector.get('eventBus');
  const container = injector.get('canvas').getContainer();

  // The properties panel has no read-only mode, and no public way to its element.
  const propertiesPanel = injector.get('propertiesPanel', false)?._container;

  /** @type {[string | string[], (event: any) => false | void][]} */
  const listeners = [
    [ GATES, () => false ],
    [ 'keyboard.keydown', ({ keyEvent }) => {
      if (keyEvent.key === 'Escape') {
        onEscape();
      }

      return isNavigation(keyEvent) ? undefined : false;
    } ]
  ];

  injector.get('directEditing', false)?.complete();
  injector.get('dragging', false)?.cancel();
  injector.get('popupMenu', false)?.close();
  injector.get('selection', false)?.select(null);

  const editorActions = injector.get('editorActions', false);
  const allowEditorActions = editorActions && refuseEditorActions(editorActions);

  listeners.forEach(([ events, listener ]) => eventBus.on(events, PRIORITY, listener));
  container.classList.add('soundness-playing');
  propertiesPanel?.toggleAttribute('inert', true);

  return () => {
    allowEditorActions?.();
    listeners.forEach(([ events, listener ]) => eventBus.off(events, listener));
    container.classList.remove('soundness-playing');
    propertiesPanel?.toggleAttribute('inert', false);
  };
}

module.exports = { lockEditing };
