'use strict';

const { NONE } = require('./fields.js');

/**
 * @typedef {import('./fields.js').Fields} Fields
 * @typedef {import('./fields.js').ModdleElement} ModdleElement
 */

/**
 * Adds the lanes and data associations of an element, which matter only because they are drawn.
 *
 * @param {Fields} fields
 * @param {ModdleElement} element
 */
function addDrawnChildren(fields, element) {
  for (const laneSet of element.laneSets ?? NONE) {
    addLanes(fields, laneSet);
  }

  for (const association of [ ...element.dataInputAssociations ?? NONE, ...element.dataOutputAssociations ?? NONE ]) {
    fields.open(association.$type, association.id);
    fields.textElement('bpmn:sourceRef', association.sourceRef?.[0]?.id);
    fields.textElement('bpmn:targetRef', association.targetRef?.id);
    fields.close();
  }
}

/**
 * @param {Fields} fields
 * @param {ModdleElement} laneSet
 */
function addLanes(fields, laneSet) {
  fields.open('bpmn:laneSet');

  for (const lane of laneSet.lanes ?? NONE) {
    fields.open('bpmn:lane', lane.id);

    for (const node of lane.flowNodeRef ?? NONE) {
      fields.textElement('bpmn:flowNodeRef', node.id);
    }

    if (lane.childLaneSet) {
      addLanes(fields, lane.childLaneSet);
    }

    fields.close();
  }

  fields.close();
}

/**
 * @param {Fields} fields
 * @param {ModdleElement} definitions
 */
function addDiagrams(fields, definitions) {
  for (const { plane } of definitions.diagrams ?? NONE) {
    if (plane) {
      fields.open('bpmndi:BPMNDiagram');
      fields.open('bpmndi:BPMNPlane');
      fields.reference('@bpmnElement', plane.bpmnElement);

      for (const drawn of plane.planeElement ?? NONE) {
        addShapeOrEdge(fields, drawn);
      }

      fields.close();
      fields.close();
    }
  }
}

/**
 * @param {Fields} fields
 * @param {ModdleElement} drawn
 */
function addShapeOrEdge(fields, drawn) {
  fields.open(drawn.$type);
  fields.reference('@bpmnElement', drawn.bpmnElement);
  fields.value('@isExpanded', drawn.isExpanded);
  fields.value('@isHorizontal', drawn.isHorizontal);
  addGeometry(fields, 'dc:Bounds', drawn.bounds);

  for (const point of drawn.waypoint ?? NONE) {
    addGeometry(fields, 'di:waypoint', point);
  }

  if (drawn.label) {
    fields.open('bpmndi:BPMNLabel');
    addGeometry(fields, 'dc:Bounds', drawn.label.bounds);
    fields.close();
  }

  fields.close();
}

/**
 * @param {Fields} fields
 * @param {string} tag
 * @param {ModdleElement | undefined} geometry
 */
function addGeometry(fields, tag, geometry) {
  if (geometry) {
    fields.open(tag);
    fields.value('@x', geometry.x);
    fields.value('@y', geometry.y);
    fields.value('@width', geometry.width);
    fields.value('@height', geometry.height);
    fields.close();
  }
}

module.exports = { addDiagrams, addDrawnChildren };
