'use strict';

// The Modeler's main process, for hosts/camunda-modeler.mjs: it runs the plugin's menu script, on a real folder.

const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { compileFunction } = require('node:vm');

const { PLUGIN } = require('./host.js');

/** Writes files into a folder, and deletes those that are `null`. */
function writeFiles(folder, files) {
  for (const [ name, contents ] of Object.entries(files)) {
    const file = path.join(folder, name);

    fs.mkdirSync(path.dirname(file), { recursive: true });
    contents === null ? fs.rmSync(file) : fs.writeFileSync(file, contents);
  }
}

function loadMenuScript(ipcMain) {
  const { menu } = require(path.join(PLUGIN, 'index.js'));

  if (menu) {
    compileFunction(fs.readFileSync(path.join(PLUGIN, menu), 'utf8'), [ 'require', 'module' ])(name => name === 'electron' ? { ipcMain } : require(name), {});
  }
}

/** @returns its `folder`, and how many characters it has `sent`. While `held` is a promise, no diagram is read. */
async function startMainProcess(t, page, files) {
  const main = { folder: fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'soundness-'))), sent: 0 };
  const ipcMain = new EventEmitter();

  const counted = value => {
    main.sent += JSON.stringify(value).length;

    return value;
  };
  const sender = {
    isDestroyed: () => page.isClosed(),
    send: (...message) => page.evaluate(args => window.fromMain(...args), counted(message)).catch(() => {})
  };
  const readFile = file => ({ path: file, contents: fs.readFileSync(file, 'utf8') });

  const handlers = {
    'config:get': (_, fallback) => fallback,

    'file:read': async file => {
      await (file.endsWith('.bpmn') && main.held);

      return file.startsWith(main.folder.replaceAll(path.sep, '/')) || file.startsWith(main.folder) ? readFile(file) : Promise.reject(new Error('ENOENT'));
    },

    // It sends all its files after each one, does not follow a link, and never reports that a closed file is gone.
    'file-context:add-root': ({ filePath }) => {
      const names = fs.lstatSync(filePath).isDirectory() ? fs.readdirSync(filePath, { recursive: true }) : [];
      const items = names.filter(name => name.endsWith('.bpmn')).map(name => ({ file: readFile(path.join(filePath, name)) }));

      items.forEach((_, index) => sender.send('file-context:changed', items.slice(0, index + 1)));

      return null;
    }
  };

  t.after(() => fs.rmSync(main.folder, { recursive: true }));
  writeFiles(main.folder, files);
  loadMenuScript(ipcMain);

  await page.exposeFunction('toMain', async (event, args) => {
    if (!handlers[event]) {
      throw new Error(`Disallowed event: ${event}`);
    }

    ipcMain.emit(event, { sender }, 'id', args);

    return counted(await handlers[event](...args));
  });

  return main;
}

module.exports = { startMainProcess, writeFiles };
