'use strict';

const { codedError } = require('../errors.js');
const { NONE, own } = require('./fields.js');
const { addDiagrams, addDrawnChildren } = require('./layout.js');

/**
 * @typedef {import('./fields.js').Fields} Fields
 * @typedef {import('./fields.js').ModdleElement} ModdleElement
 * @typedef {(fields: Fields, element: ModdleElement) => ModdleElement[][] | void} Copier
 *   Adds an element's attributes, and gives the lists of its children.
 */

/** @type {Copier} */
function connection(fields, element) {
  fields.reference('@sourceRef', element.sourceRef);
  fields.reference('@targetRef', element.targetRef);
}

/** @type {Copier} */
function gateway(fields, element) {
  fields.reference('@default', own(element, 'default'));
}

/** @type {Copier} */
function activity(fields, element) {
  fields.reference('@default', own(element, 'default'));
  fields.value('@isForCompensation', own(element, 'isForCompensation'));
}

/** @type {Copier} */
function messageTask(fields, element) {
  activity(fields, element);
  fields.reference('@messageRef', element.messageRef);
  fields.value('@instantiate', element.instantiate);
}

/** @type {Copier} */
function scope(fields, element) {
  activity(fields, element);
  fields.value('@triggeredByEvent', element.triggeredByEvent);

  return [ element.flowElements, element.artifacts ];
}

/** @type {Copier} */
function event(fields, element) {
  fields.reference('@attachedToRef', own(element, 'attachedToRef'));
  fields.value('@cancelActivity', own(element, 'cancelActivity'));
  fields.value('@isInterrupting', own(element, 'isInterrupting'));
  fields.value('@parallelMultiple', own(element, 'parallelMultiple'));

  for (const definition of own(element, 'eventDefinitionRef') ?? NONE) {
    fields.textElement('bpmn:eventDefinitionRef', definition.id);
  }

  return [ element.eventDefinitions ];
}

/** @type {(name: string) => Copier} */
const referring = name => (fields, element) => fields.reference(`@${name}`, element[name]);

/** @type {(name: string) => Copier} */
const having = name => (fields, element) => fields.value(`@${name}`, element[name]);

/** @type {(names: string, copier: Copier) => [ string, Copier ][]} */
const types = (names, copier) => names.split(' ').map(name => [ `bpmn:${name}`, copier ]);

/** Of a type that is not here, the id, name and documentation are all that is copied. */
const COPIERS = new Map([
  ...types('Definitions', (_, element) => [ element.rootElements ]),
  ...types('Collaboration', (_, element) => [ element.participants, element.messageFlows, element.artifacts ]),
  ...types('Participant', referring('processRef')),
  ...types('Process SubProcess Transaction AdHocSubProcess', scope),
  ...types('Task UserTask ManualTask ServiceTask ScriptTask BusinessRuleTask CallActivity', activity),
  ...types('SendTask ReceiveTask', messageTask),
  ...types('StartEvent IntermediateCatchEvent IntermediateThrowEvent ImplicitThrowEvent BoundaryEvent EndEvent', event),
  ...types('ExclusiveGateway InclusiveGateway ComplexGateway', gateway),
  ...types('EventBasedGateway', (fields, element) => {
    fields.value('@instantiate', element.instantiate);
    fields.value('@eventGatewayType', element.eventGatewayType);
  }),
  ...types('SequenceFlow', (fields, element) => {
    connection(fields, element);

    if (own(element, 'conditionExpression')) {
      fields.textElement('bpmn:conditionExpression');
    }
  }),
  ...types('MessageFlow Association', connection),
  ...types('MessageEventDefinition', referring('messageRef')),
  ...types('SignalEventDefinition', referring('signalRef')),
  ...types('ErrorEventDefinition', referring('errorRef')),
  ...types('EscalationEventDefinition', referring('escalationRef')),
  ...types('CompensateEventDefinition', referring('activityRef')),
  ...types('Error', having('errorCode')),
  ...types('Escalation', having('escalationCode'))
]);

/**
 * Copies the facts that the engine reads out of a moddle tree. It gives them no meaning.
 *
 * Properties are read directly, since moddle's `get` would add empty lists to the caller's tree.
 *
 * @param {ModdleElement} definitions
 * @param {boolean} withLayout Adds what only fixes need.
 * @param {Fields} fields
 * @returns {boolean} Whether `fields` held something else before.
 */
function flatten(definitions, withLayout, fields) {

  /** @param {ModdleElement} element */
  function add(element) {
    const type = element.$type;

    fields.open(type, element.id, own(element, 'name'));

    const children = COPIERS.get(type)?.(fields, element);

    for (const { text } of own(element, 'documentation') ?? NONE) {
      fields.textElement('bpmn:documentation', text);
    }

    if (children) {
      children.forEach(list => list?.forEach(add));
    }

    if (withLayout) {
      (element === definitions ? addDiagrams : addDrawnChildren)(fields, element);
    }

    fields.close();
  }

  try {
    return fields.overwrite(() => add(definitions));
  } catch (cause) {

    // The stack runs out only well beyond the depth that the engine would refuse.
    throw cause instanceof RangeError ? codedError('LIMIT_EXCEEDED', 'Elements are nested deeper than the limit', { cause }) : cause;
  }
}

module.exports = { flatten };
