'use strict';

const fs = require('node:fs');
const path = require('node:path');

const { chromium } = require('playwright-core');

const NAMES = [ 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe' ];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe'
];

function launchChromium() {
  const onPath = NAMES.flatMap(name => process.env.PATH.split(path.delimiter).map(folder => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM_BIN || [ ...onPath, ...USUAL_PLACES ].find(file => fs.existsSync(file));

  if (!executablePath) {
    throw new Error('The browser tests need Chromium or Chrome. Put it on the PATH, or name it in CHROMIUM_BIN.');
  }

  return chromium.launch({ executablePath, args: [ '--disable-gpu', '--disable-quic' ] });
}

module.exports = { launchChromium };
