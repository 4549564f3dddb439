'use strict';

const { checkFileWithSettings } = require('../config/check.js');
const { withOptions } = require('../config/read.js');
const { projectOnDisk } = require('../project/on-disk.js');
const { Refusal } = require('./refusal.js');

/** @import { IncomingMessage } from 'node:http' */
/** @import { Report } from '../index' */

const MAX_BODY_BYTES = 16 * 1024 * 1024;

/** With the limit on a body, this bounds the memory that requests can hold. */
const MAX_OPEN_CHECKS = 64;

/** @param {string} text */
const asList = text => text.split(',').filter(Boolean);

/**
 * The options that a request may set. The budget is not among them: it belongs to whoever runs the server.
 *
 * @type {Record<string, (text: string) => unknown>}
 */
const QUERY_OPTIONS = {
  properties: asList,
  ignore: asList,
  receivers: text => text,
  gaps: text => text,
  hazards: asList,
  platform: text => text,
  external: asList,
  changing: asList,
  fixes: text => text === 'true' || (text === 'false' ? false : text)
};

/** @param {URLSearchParams} query */
function optionsFrom(query) {
  return Object.fromEntries([ ...new Set(query.keys()) ].map(name => {
    if (!Object.hasOwn(QUERY_OPTIONS, name)) {
      throw new Refusal(400, 'INVALID_OPTION', `Unknown parameter "${name}". Use ${Object.keys(QUERY_OPTIONS).join(', ')}.`);
    }

    return [ name, QUERY_OPTIONS[name](query.getAll(name).join(',')) ];
  }));
}

/**
 * @param {IncomingMessage} request
 * @returns {Promise<Buffer>}
 */
function readBody(request) {
  const tooLarge = new Refusal(413, 'LIMIT_EXCEEDED', `The body is larger than ${MAX_BODY_BYTES / 1024 / 1024} MiB.`);

  return new Promise((resolve, reject) => {
    /** @type {Buffer[]} */
    const chunks = [];
    let size = 0;

    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) {
      return reject(tooLarge);
    }

    // What comes after the limit is read and dropped: cut off, the client would never see the answer.
    request.on('data', chunk => {
      size += chunk.length;

      if (size <= MAX_BODY_BYTES) {
        chunks.push(chunk);
      } else {
        chunks.length = 0;
        reject(tooLarge);
      }
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}

/** @param {IncomingMessage} request */
function requirePlainBody({ headers }) {
  if (/^multipart\//i.test(headers['content-type'] ?? '') || (headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new Refusal(415, 'UNSUPPORTED_BODY', 'Send the XML itself as the body, uncompressed and not as a form.');
  }
}

/**
 * @param {import('../config/read.js').Settings} rules
 * @returns {(request: IncomingMessage, query: URLSearchParams) => Promise<Report>}
 */
function createCheckRoute(rules) {
  let open = 0;

  return async (request, query) => {
    const settings = withOptions(rules, optionsFrom(query));

    requirePlainBody(request);

    if (open >= MAX_OPEN_CHECKS) {
      throw new Refusal(429, 'BUSY', `${MAX_OPEN_CHECKS} checks are under way. Try again shortly.`, { 'Retry-After': '1' });
    }

    open++;

    try {
      return await checkFileWithSettings(await readBody(request), settings, { projectFor: projectOnDisk });
    } finally {
      open--;
    }
  };
}

module.exports = { createCheckRoute };
