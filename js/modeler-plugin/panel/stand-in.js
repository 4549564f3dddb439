'use strict';

// The Modeler's linter skips a diagram that does not name its platform and version. It is given an empty
// diagram in its place, of a version that has no rules of its own, and our rules answer for the real one.

/** @import { Moddle } from '../../editor/host' */

const [ PLATFORM, VERSION ] = [ 'modeler:executionPlatform', 'modeler:executionPlatformVersion' ];

/** @param {Moddle | undefined} definitions */
function needsStandIn(definitions) {
  return Boolean(definitions && !(definitions.get(PLATFORM) && definitions.get(VERSION)));
}

/**
 * @param {Moddle} moddle
 * @returns {Moddle}
 */
function createStandIn(moddle) {
  return moddle.create('bpmn:Definitions', { [PLATFORM]: 'Camunda Platform', [VERSION]: '0.0.0', rootElements: [] });
}

module.exports = { createStandIn, needsStandIn };
