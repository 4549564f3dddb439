'use strict';

/** @import { Drawn, EventBus, Injector, Moddle } from '../host' */

/**
 * bpmn-js does not draw a flow with a loose end, and forgets its waypoints whenever it saves. The fix that
 * attaches such a flow goes by them, so they are put back in memory. What is saved does not change.
 *
 * @param {EventBus} eventBus
 * @param {Injector} injector
 */
function rememberLooseFlows(eventBus, injector) {
  /** @type {Moddle[]} */
  let edges = [];

  eventBus.on('saveXML.start', 5000, () => {
    const registry = injector.get('elementRegistry');

    edges = injector.get('canvas').getRootElements()
      .flatMap((/** @type {Drawn} */ root) => root.di?.planeElement ?? [])
      .filter((/** @type {Moddle} */ di) => di.waypoint && di.bpmnElement && !registry.get(di.bpmnElement.id))
      .concat(edges);
  });

  eventBus.on('saveXML.done', () => {
    for (const edge of edges.splice(0)) {
      const planeElements = edge.$parent.get('planeElement');

      if (!planeElements.includes(edge)) {
        planeElements.push(edge);
      }
    }
  });
}

rememberLooseFlows.$inject = [ 'eventBus', 'injector' ];

module.exports = { rememberLooseFlows };
