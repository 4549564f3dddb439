'use strict';

const { BpmnModdle } = require('bpmn-moddle');

const { check } = require('../../js/index.js');
const { timed } = require('./timing.js');

const moddle = new BpmnModdle();

/**
 * From the file's bytes to the report on all four properties, without fixes unless asked.
 *
 * @param {string | Buffer} xml
 * @param {import('../../js/index.js').Options} [options]
 */
function checking(xml, options) {
  const bytes = Buffer.from(xml);
  const settings = { fixes: false, ...options };

  return timed(() => check(bytes, settings));
}

/**
 * From text that is already decoded to the moddle tree.
 *
 * @param {string | Buffer} xml
 */
function parsing(xml) {
  const text = xml.toString();

  return timed(() => moddle.fromXML(text));
}

module.exports = { checking, moddle, parsing };
