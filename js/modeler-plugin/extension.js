'use strict';

const { panels } = require('./panel/panels.js');
const { FileIndex } = require('./project/file-index.js');
const { findSetup } = require('./project/find-setup.js');

/** @import { ProblemsPanel, Tab } from './panel/problems-panel' */

/**
 * @typedef {object} Props what the Modeler gives a client extension
 * @property {(event: string, listener: (payload: any) => void) => unknown} subscribe
 * @property {(action: string, options: object) => unknown} triggerAction
 * @property {(name: string) => any} [_getGlobal]
 */

/**
 * Gives each tab the config and project of its file, anew whenever the returned function is called.
 *
 * @param {NonNullable<Props['_getGlobal']>} getGlobal
 * @returns {(panel: ProblemsPanel) => Promise<void>}
 */
function setupUpdater(getGlobal) {
  const fileSystem = getGlobal('fileSystem');
  const index = new FileIndex(getGlobal('backend'), fileSystem);

  /** @type {WeakMap<ProblemsPanel, unknown>} */
  const newest = new WeakMap();

  /** @param {ProblemsPanel} panel */
  async function update(panel) {
    const [ path, turn ] = [ panel.tab?.file?.path, Symbol() ];

    /** @type {ProblemsPanel['configure']} */
    const configure = (...args) => newest.get(panel) === turn ? panel.configure(...args) : undefined;

    /** @param {import('../config/read').Settings} [rules] */
    const onProject = rules => newest.get(panel) === turn && panel.awaitProject(rules);

    newest.set(panel, turn);

    try {
      configure(path ? await findSetup(path, { fileSystem, index, onProject }) : {});
    } catch (error) {
      configure({}, `${/** @type {Error} */ (error).message.replace(/\.$/, '')}. The default settings apply.`);
    }
  }

  return update;
}

/**
 * Ties each editor to its tab, so that it knows its file and can have the Problems panel refreshed.
 *
 * @param {Props} props
 */
function connect({ subscribe, triggerAction, _getGlobal }) {
  const updateSetup = _getGlobal && setupUpdater(_getGlobal);

  /** @type {Tab} */
  let shownTab;

  /** @param {ProblemsPanel | undefined} panel */
  function turnTo(panel) {
    if (panel) {
      panels.current = panel;
      updateSetup?.(panel);
    }
  }

  /** @param {Tab} tab */
  const panelOf = tab => panels.all().find(panel => panel.tab === tab);

  subscribe('bpmn.modeler.created', ({ modeler, tab }) => {
    const panel = modeler.get('soundnessPanel');

    panel.connect(tab, (/** @type {unknown} */ contents) => triggerAction('lint-tab', { tab, contents }));
    turnTo(panel);
  });

  // Nothing tells of a change to the config or the project, so they are read again whenever the user comes back.
  subscribe('app.activeTabChanged', ({ activeTab }) => turnTo(panelOf(shownTab = activeTab)));
  subscribe('tab.saved', ({ tab }) => {
    panelOf(tab)?.onSaved();

    // A tab is saved when it is left, and the one that is shown by then may call it.
    new Set([ shownTab, tab ]).forEach(other => turnTo(panelOf(other)));
  });
  subscribe('app.focused', () => turnTo(panels.current));
}

/**
 * A React component that shows nothing: only through one does a plugin hear the Modeler's events.
 *
 * @param {{ Component: new (props: Props) => object }} React the Modeler's own
 */
function createExtension(React) {
  return class Soundness extends React.Component {

    /** @param {Props} props */
    constructor(props) {
      super(props);
      connect(props);
    }

    render() {
      return null;
    }
  };
}

module.exports = { createExtension };
