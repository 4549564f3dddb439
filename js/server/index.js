'use strict';

const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const net = require('node:net');

const { projectGlobs } = require('../config/check.js');
const { check, locate } = require('../index.js');
const { projectOnDisk } = require('../project/on-disk.js');
const { requireOwnOrigin } = require('./origin.js');
const { Refusal } = require('./refusal.js');
const { createRouter, json } = require('./routes.js');

/** @import { Options } from '../index' */
/** @import { Content } from './page-files' */

const DEFAULT_PORT = 4280;
const EMPTY_DIAGRAM = '<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"/>';

const HEADERS = {
  'Cache-Control': 'no-store',

  // The engine is WebAssembly, bpmn-js sets inline styles, and its icon font is embedded.
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff'
};

/** @type {Record<string, number>} */
const STATUS_BY_CODE = {
  INVALID_XML: 400,
  INVALID_ENCODING: 400,
  INVALID_INPUT: 400,
  INVALID_OPTION: 400,
  LIMIT_EXCEEDED: 413,
  NOT_BPMN: 422,
  DUPLICATE_ID: 422
};

/**
 * @param {http.ServerResponse} response
 * @param {number} status
 * @param {Content} content
 * @param {Record<string, string>} [headers]
 */
function send(response, status, { type, body }, headers) {
  response.writeHead(status, { ...HEADERS, ...headers, 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) });
  response.end(body);
}

/**
 * @param {http.ServerResponse} response
 * @param {any} error
 */
function sendError(response, error) {
  const { code = 'INTERNAL', message, line, column } = error;
  const { status = 500, headers = {} } = error instanceof Refusal ? error : { status: STATUS_BY_CODE[code] };

  send(response, status, json({ error: { code, message, line, column } }), headers);
}

/**
 * @param {http.Server} server
 * @param {string} host
 * @param {number | undefined} port without one, the default or, if that is taken, any free one
 * @returns {Promise<net.AddressInfo>}
 */
async function listen(server, host, port) {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, host), 'listening');
  } catch (error) {
    if (port !== undefined || /** @type {NodeJS.ErrnoException} */ (error).code !== 'EADDRINUSE') {
      throw error;
    }

    return listen(server, host, 0);
  }

  return /** @type {net.AddressInfo} */ (server.address());
}

/**
 * Serves the modeler page and `POST /check`.
 *
 * @param {{ file?: string, host?: string, port?: number, options?: Options, rules?: import('../config/read.js').Settings }} [settings]
 *   `rules` have their own options, and take the place of `options`
 * @returns {Promise<{ url: string, close: () => Promise<void> }>}
 */
async function serve({ file, host: hostName, port, options = {}, rules } = {}) {

  // Node takes an empty host to mean every interface.
  const host = hostName || '127.0.0.1';

  // A bad option, project or file fails here, where the user is looking, and not on the first request.
  check(EMPTY_DIAGRAM, options);
  projectGlobs(rules ?? {}).forEach(projectOnDisk);

  if (file) {
    locate(fs.readFileSync(file));
  }

  const route = createRouter(file, options, rules);
  const server = http.createServer();
  const { address, port: boundPort } = await listen(server, host, port);

  server.on('request', async (request, response) => {
    try {
      requireOwnOrigin(request, { host, address });
      send(response, 200, await route(request));
    } catch (error) {
      sendError(response, error);
    }
  });

  return {
    url: `http://${net.isIPv6(host) ? `[${host}]` : host}:${boundPort}/`,
    close: () => new Promise(resolve => server.close(() => resolve()).closeAllConnections())
  };
}

module.exports = { serve };
