'use strict';

// The plugin's script in the Modeler's main process. It lists a project's files, which the window cannot.

const { ipcMain } = require('electron');

const { LISTING, REQUEST } = require('./project/channel.js');
const { listProject } = require('./project/list-project.js');

ipcMain.on(REQUEST, async ({ sender }, _, [ key, request ]) => {
  if (key !== LISTING) {
    return;
  }

  const answer = await listProject(request).catch(error => ({ error: error.message }));

  if (!sender.isDestroyed()) {
    sender.send(LISTING, { id: request.id, ...answer });
  }
});

// It has no menu entries.
module.exports = () => [];
