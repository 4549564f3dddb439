// Does with a plugin's registrations what the Camunda Modeler does, with the Modeler's own linting library:
// tabs, the Problems panel, the XML view, and a backend whose disk is `window.disk`, or that of support/main-process.js.

import { Linter } from '@camunda/linting';
import '@camunda/linting/assets/linting.css';
import lintingModule from '@camunda/linting/modeler';
import Modeler from 'bpmn-js/lib/Modeler';
import camunda from 'camunda-bpmn-moddle/resources/camunda.json';
import modelerSchema from 'modeler-moddle/resources/modeler.json';
import zeebe from 'zeebe-bpmn-moddle/resources/zeebe.json';

const LINT_DELAY_MS = 300;

const registered = type => (window.plugins ?? []).filter(entry => entry.type === type).map(entry => entry.plugin);
const node = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);

  element.append(...children);

  return element;
};

const events = new EventTarget();
const emit = (type, detail) => events.dispatchEvent(new CustomEvent(type, { detail }));
const panel = node('div', { id: 'problems', style: 'height: 200px; overflow: auto; border-top: 1px solid #ccc; font: 13px/2 sans-serif' });

let active;

window.react = { Component: class {} };
window.disk = {};
window.emit = emit;

const onDisk = path => Object.keys(window.disk).find(name => name.replaceAll('\\', '/') === path);

window.fromMain = (type, detail) => emit(`main:${type}`, detail);

const globals = {
  fileSystem: {
    readFile: async path => onDisk(path)
      ? { contents: window.disk[onDisk(path)] }
      : window.toMain?.('file:read', [ path ]) ?? Promise.reject({ code: 'ENOENT', message: 'no such file' })
  },
  backend: {
    on: (type, listener) => events.addEventListener(`main:${type}`, ({ detail }) => listener({}, detail)),
    send: (type, ...args) => window.toMain(type, args)
  }
};

function row(report) {
  const { name, id, message, category, rule, meta, action } = report;
  const alone = act => event => {
    event.stopPropagation();
    act?.();
  };
  const element = node('div', { className: 'row', onclick: () => triggerAction('showLintError', report) },
    node('button', { className: 'name' }, name || id), ' ',
    node('span', { className: 'message' }, message), ' ',
    meta?.documentation ? node('a', { href: meta.documentation.url, target: '_blank', onclick: alone() }, 'Documentation') : '', ' ',

    // A link with the whole label, within the row.
    action ? node('a', { className: 'action', onclick: alone(() => triggerAction(action.handler, action.options)) }, action.label) : '');

  Object.assign(element.dataset, { rule, category, id });

  return element;
}

function showReports() {
  panel.replaceChildren(...active.reports.length ? active.reports.map(row) : [ 'No problems found.' ]);

  if (!active.showsXml) {
    active.modeler.get('linting').setErrors(active.reports);
  }
}

async function lintTab({ tab, contents = tab.file.contents }) {
  const linter = await new Linter({ type: tab.type === 'cloud-bpmn' ? 'cloud' : 'platform', plugins: registered(`lintRules.${tab.type}`) });

  tab.reports = await linter.lint(contents);

  if (tab === active) {
    showReports();
  }

  return tab.reports;
}

function triggerAction(action, options) {
  if (action === 'lint-tab') {
    return lintTab(options);
  }

  if (!active.showsXml) {
    return action === 'showLintError' ? active.modeler.get('linting').showError(options) : active.modeler.get('editorActions').trigger(action, options);
  }
}

function mountExtensions() {
  const subscribe = (type, listener) => events.addEventListener(type, ({ detail }) => listener(detail));

  registered('client').forEach(Extension => new Extension({ subscribe, triggerAction, _getGlobal: name => globals[name] }).render());
}

window.showXml = showsXml => {
  active.showsXml = showsXml;

  return showsXml ? active.modeler.detach() : active.modeler.attachTo('#canvas');
};

window.saveTab = contents => {
  active.file = { ...active.file, contents };
  emit('tab.saved', { tab: active });

  return lintTab({ tab: active }).then(() => {});
};

window.tabs = [];

window.selectTab = index => {
  active?.modeler.detach();
  active = window.tabs[index];
  window.modeler = active.modeler;
  emit('app.activeTabChanged', { activeTab: active });
  active.modeler.attachTo('#canvas');
  showReports();
};

window.lint = async () => (await lintTab({ tab: active, contents: active.modeler.getDefinitions() })).filter(({ rule }) => rule.startsWith('soundness/'));

/** Opens a tab. */
window.start = async (contents, { type = 'cloud-bpmn', path, extensions = true } = {}) => {
  if (!window.tabs.length) {
    document.querySelector('#canvas').style.height = 'calc(100vh - 201px)';
    document.body.append(panel);

    if (extensions) {
      mountExtensions();
    }
  }

  const modeler = new Modeler({
    additionalModules: [ lintingModule, ...registered('bpmn.modeler.additionalModules') ],
    moddleExtensions: { modeler: modelerSchema, ...type === 'cloud-bpmn' ? { zeebe } : { camunda } }
  });
  const tab = { type, file: { path, contents }, modeler, reports: [] };
  const lint = () => lintTab({ tab, contents: modeler.getDefinitions() });
  let timer;

  modeler.on('commandStack.changed', () => {
    clearTimeout(timer);
    timer = setTimeout(lint, LINT_DELAY_MS);
  });

  emit('bpmn.modeler.created', { modeler, tab });
  window.selectTab(window.tabs.push(tab) - 1);
  await modeler.importXML(contents);
  await lint();
};
