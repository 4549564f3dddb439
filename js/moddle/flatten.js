'use strict';

const { codedError } = require('../errors.js');
const { NONE, own } = require('./fields.js');
const { addDiagrams, addDrawnChildren } = require('./layout.js');
const { VendorCopier } = require('./vendor.js');

/**
 * @typedef {import('./fields.js').Fields} Fields
 * @typedef {import('./fields.js').ModdleElement} ModdleElement
 * @typedef {(fields: Fields, element: ModdleElement) => Children | void} Copier
 *   Adds an element's attributes, and gives its children.
 * @typedef {(ModdleElement[] | undefined)[]} Children
 */

/**
 * A child that moddle keeps as a plain value, or under a type that does not tell its tag.
 *
 * @type {(tag: string, body: unknown, expression?: ModdleElement) => ModdleElement}
 */
const written = (tag, body, expression) => ({ $type: tag, body, expression });

/** @type {(element: ModdleElement, name: string) => Children | undefined} */
function single(element, name) {
  const child = own(element, name);

  return child && [ [ child ] ];
}

/** @type {(element: ModdleElement, name: string) => Children | undefined} */
function expression(element, name) {
  const child = own(element, name);

  return child && [ [ written(`bpmn:${name}`, child.body, child) ] ];
}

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

  return single(element, 'loopCharacteristics');
}

/** @type {Copier} */
function scriptTask(fields, element) {
  const script = own(element, 'script');

  fields.value('@scriptFormat', own(element, 'scriptFormat'));

  return [ ...activity(fields, element) ?? [], script === undefined ? NONE : [ written('bpmn:script', script) ] ];
}

/** @type {Copier} */
function messageTask(fields, element) {
  fields.reference('@messageRef', element.messageRef);
  fields.value('@instantiate', element.instantiate);

  return activity(fields, element);
}

/** @type {Copier} */
function scope(fields, element) {
  fields.value('@triggeredByEvent', element.triggeredByEvent);
  fields.value('@isExecutable', element.isExecutable);

  return [ ...activity(fields, element) ?? [], element.flowElements, element.artifacts ];
}

/** @type {Copier} */
function event(fields, element) {
  fields.reference('@attachedToRef', own(element, 'attachedToRef'));
  fields.value('@cancelActivity', own(element, 'cancelActivity'));
  fields.value('@isInterrupting', own(element, 'isInterrupting'));
  fields.value('@parallelMultiple', own(element, 'parallelMultiple'));

  /** @type {ModdleElement[] | undefined} */
  const shared = own(element, 'eventDefinitionRef');

  return [ element.eventDefinitions, shared?.map(({ id }) => written('bpmn:eventDefinitionRef', id)) ];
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
  ...types('Task UserTask ManualTask ServiceTask BusinessRuleTask', activity),
  ...types('ScriptTask', scriptTask),
  ...types('CallActivity', (fields, element) => {
    fields.value('@calledElement', own(element, 'calledElement'));

    return activity(fields, element);
  }),
  ...types('MultiInstanceLoopCharacteristics', (fields, element) => {
    fields.value('@isSequential', element.isSequential);

    return expression(element, 'loopCardinality');
  }),
  ...types('TimerEventDefinition', (_, element) => expression(element, 'timeCycle')),
  ...types('ConditionalEventDefinition', (_, element) => expression(element, 'condition')),
  ...types('condition conditionExpression loopCardinality timeCycle script eventDefinitionRef', (fields, element) => {
    fields.value('@text', element.body);
    fields.value('@language', element.expression?.language ?? element.expression?.$attrs?.language);
  }),
  ...types('SendTask ReceiveTask', messageTask),
  ...types('StartEvent IntermediateCatchEvent IntermediateThrowEvent ImplicitThrowEvent BoundaryEvent EndEvent', event),
  ...types('ExclusiveGateway InclusiveGateway ComplexGateway', gateway),
  ...types('EventBasedGateway', (fields, element) => {
    fields.value('@instantiate', element.instantiate);
    fields.value('@eventGatewayType', element.eventGatewayType);
  }),
  ...types('SequenceFlow', (fields, element) => {
    connection(fields, element);

    return expression(element, 'conditionExpression');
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
  const vendor = new VendorCopier(fields, definitions);

  /** @param {ModdleElement} element */
  function add(element) {
    const type = element.$type;

    fields.open(type, element.id, own(element, 'name'));

    const children = COPIERS.get(type)?.(fields, element);

    vendor.addAttributes(type === 'bpmn:conditionExpression' || type === 'bpmn:condition' ? element.expression : element);
    vendor.addExtensions(element);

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
