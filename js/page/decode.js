'use strict';

/**
 * The text of an XML file, by its first bytes or else by its declaration. `File.text()` knows only UTF-8.
 *
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  const head = String.fromCharCode(...bytes.subarray(0, 512));

  if (head.startsWith('\xFF\xFE') || head[1] === '\0') {
    return new TextDecoder('utf-16le').decode(bytes);
  }

  if (head.startsWith('\xFE\xFF') || head[0] === '\0') {
    return new TextDecoder('utf-16be').decode(bytes);
  }

  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];

  // Bytes that can be read this far are not UTF-16, whatever they say.
  return new TextDecoder(declared && !/^utf-?16/i.test(declared) ? declared : 'utf-8').decode(bytes);
}

module.exports = { decode };
