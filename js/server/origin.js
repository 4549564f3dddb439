'use strict';

const net = require('node:net');

const { Refusal } = require('./refusal.js');

/** @import { IncomingMessage } from 'node:http' */

/** @param {string | undefined} address */
function isLoopback(address = '') {
  return address === '::1' || /^(::ffff:)?127\./.test(address);
}

/** @param {string} url */
function parse(url) {
  return URL.canParse(url) ? new URL(url) : undefined;
}

/**
 * Keeps other sites in the user's browser out: those that call from their own origin, and those that point
 * a name of theirs at this machine in order to read the served file.
 *
 * @param {IncomingMessage} request
 * @param {{ host: string, address: string }} binding the name that the server was given, and what it resolved to
 */
function requireOwnOrigin({ headers }, { host, address }) {
  const asked = parse(`http://${headers.host ?? 'localhost'}`);
  const name = asked?.hostname.replace(/^\[|\]$/g, '') ?? '';

  if (isLoopback(address) && !net.isIP(name) && name !== 'localhost' && name !== host.toLowerCase()) {
    throw new Refusal(403, 'FORBIDDEN', `This server does not answer to the name "${headers.host}".`);
  }

  if (headers.origin && parse(headers.origin)?.host !== asked?.host) {
    throw new Refusal(403, 'FORBIDDEN', `Pages from ${headers.origin} may not call this server.`);
  }
}

module.exports = { requireOwnOrigin };
