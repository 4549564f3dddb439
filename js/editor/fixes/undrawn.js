'use strict';

/** @import { EventBus, Injector, Moddle } from '../host' */

/**
 * Whenever it saves, bpmn-js forgets the layout of what it cannot draw, such as a flow with a loose end. Fixes
 * go by that layout, so it is put back in memory. What is saved does not change.
 *
 * @param {EventBus} eventBus
 * @param {Injector} injector
 */
function rememberUndrawnLayout(eventBus, injector) {
  /** @type {Map<Moddle, Moddle>} */
  const planeByDi = new Map();

  eventBus.on('saveXML.start', 5000, () => {
    const registry = injector.get('elementRegistry');

    for (const { di: plane } of injector.get('canvas').getRootElements()) {
      for (const di of plane?.planeElement ?? []) {
        if (di.bpmnElement && !registry.get(di.bpmnElement.id)) {
          planeByDi.set(di, plane);
        }
      }
    }
  });

  eventBus.on('saveXML.done', () => {
    for (const [ di, plane ] of planeByDi) {
      if (!plane.planeElement.includes(di)) {
        plane.planeElement.push(di);
      }
    }

    planeByDi.clear();
  });
}

rememberUndrawnLayout.$inject = [ 'eventBus', 'injector' ];

module.exports = { rememberUndrawnLayout };
