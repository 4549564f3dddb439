'use strict';

/**
 * The text of an XML file, without a byte order mark, for showing it. The engine does its own, stricter decoding.
 *
 * @param {Uint8Array} bytes
 * @returns {string}
 */
function decode(bytes) {
  const decoder = new TextDecoder(encodingOf(bytes));

  // Unless it streams, Node 20 reads windows-1252 as ISO-8859-1, and loses the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xfe || bytes[0] === 0) {
    return 'utf-16be';
  }

  if (bytes[0] === 0xff || bytes[1] === 0) {
    return 'utf-16le';
  }

  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(String.fromCharCode(...bytes.subarray(0, 4096)))?.[1];
  const { encoding } = new TextDecoder(declared);

  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return encoding.startsWith('utf') ? 'utf-8' : encoding;
}

module.exports = { decode };
