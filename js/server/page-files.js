'use strict';

const fs = require('node:fs');
const path = require('node:path');

/** @typedef {{ type: string, body: string | Buffer }} Content */

const FOLDER = path.join(__dirname, '../../dist/page');

/** @type {Record<string, string>} */
const TYPES = {
  '.bpmn': 'application/xml',
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8'
};

/**
 * The built page, by URL path. It is read once, so no request names a path on disk, and none waits behind
 * running checks for a thread of Node's pool.
 *
 * @returns {Map<string, Content>}
 */
function readPageFiles() {
  if (!fs.existsSync(path.join(FOLDER, 'index.html'))) {
    throw Object.assign(new Error('The page has not been built. Run "npm run build".'), { code: 'NOT_BUILT' });
  }

  return new Map(fs.readdirSync(FOLDER).map(name => [
    name === 'index.html' ? '/' : `/${name}`,
    { type: TYPES[path.extname(name)] ?? 'application/octet-stream', body: fs.readFileSync(path.join(FOLDER, name)) }
  ]));
}

module.exports = { readPageFiles };
