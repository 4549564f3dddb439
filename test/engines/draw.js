// Writes a Camunda 7 diagram from a short notation.
//
// A scope is `{ flows, nodes }`. A flow is `[ source, target, condition ]`, where the condition may be 'default'.
// A node's type is the start of its id. `nodes` has what else there is to say of it:
//   event: [ type, name ]   on: host   keeps: does not interrupt   handler: of compensation   body: scope   inner: XML   with: attributes
const TYPES = {
  Start: 'startEvent', End: 'endEvent', Catch: 'intermediateCatchEvent', Throw: 'intermediateThrowEvent', On: 'boundaryEvent',
  Xor: 'exclusiveGateway', And: 'parallelGateway', Or: 'inclusiveGateway', Race: 'eventBasedGateway', Complex: 'complexGateway',
  User: 'userTask', Auto: 'serviceTask', Ext: 'serviceTask', Receive: 'receiveTask', Call: 'callActivity',
  Sub: 'subProcess', Handler: 'subProcess', Adhoc: 'adHocSubProcess'
};

const ATTRIBUTES = {
  Auto: { 'camunda:expression': '${true}' },
  Ext: { 'camunda:type': 'external', 'camunda:topic': 'work' },
  Handler: { triggeredByEvent: true }
};

const escape = text => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const formal = (name, text) => tag(name, { 'xsi:type': 'tFormalExpression' }, escape(text));
const lines = list => `\n${list.join('\n').replace(/^/gm, '  ')}\n`;

function tag(name, attributes, inner) {
  const list = Object.entries(attributes).filter(([ , value ]) => value !== undefined).map(([ key, value ]) => ` ${key}="${escape(value)}"`);

  return `<${name}${list.join('')}${inner ? `>${inner}</${name}>` : '/>'}`;
}

/** Reads chains such as `Start -> Xor [${a}] -> End; Xor [default] -> End2`. */
function scope(chains, nodes = {}) {
  const flows = chains.split(';').flatMap(chain => {
    const stops = chain.split('->').map(stop => stop.trim().match(/^(\w+)(?: \[(.*)\])?$/));

    return stops.slice(1).map(([ , target ], i) => [ stops[i][1], target, stops[i][2] ]);
  });

  return { flows, nodes };
}

/** Gives the file of one process. `variables` has the values that each can start with. */
function draw(process, body, variables) {
  const roots = new Set();

  function refer(type, name) {
    const id = `${type}_${process}_${name}`;

    roots.add(tag(type, { id, name, [`${type}Code`]: [ 'error', 'escalation' ].includes(type) ? name : undefined }));

    return { [`${type}Ref`]: id };
  }

  function drawEvent([ type, name ]) {
    const definition = `${type}EventDefinition`;

    if (type === 'timer') return tag(definition, {}, name === 'cycle' ? formal('timeCycle', 'R/PT1H') : formal('timeDuration', 'PT1H'));
    if (type === 'conditional') return tag(definition, {}, formal('condition', name));

    return tag(definition, type === 'link' ? { name } : name ? refer(type, name) : {});
  }

  function drawScope({ flows, nodes }) {
    const ids = new Set([ ...flows.flatMap(flow => flow.slice(0, 2)), ...Object.keys(nodes) ]);
    const flowId = flow => {
      const twins = flows.slice(0, flows.indexOf(flow)).filter(other => other[0] === flow[0] && other[1] === flow[1]);

      return `${flow[0]}_${flow[1]}${twins.length ? `_${twins.length + 1}` : ''}`;
    };

    function drawNode(id) {
      const { event, on, keeps, body, inner = '', with: attributes } = nodes[id] ?? {};
      const [ type ] = id.match(/^[A-Z][a-z]*/);
      const fallback = flows.find(([ source, , condition ]) => source === id && condition === 'default');

      return tag(TYPES[type], {
        id,
        attachedToRef: on,
        [on ? 'cancelActivity' : 'isInterrupting']: keeps ? false : undefined,
        default: fallback && flowId(fallback),
        ...type === 'Receive' && refer(...event),
        ...ATTRIBUTES[type],
        ...attributes
      }, inner + (event && type !== 'Receive' ? drawEvent(event) : '') + (body ? drawScope(body) : ''));
    }

    function drawFlow(flow) {
      const [ sourceRef, targetRef, condition = 'default' ] = flow;

      return tag('sequenceFlow', { id: flowId(flow), sourceRef, targetRef }, condition !== 'default' && formal('conditionExpression', condition));
    }

    const links = [ ...ids ].filter(id => nodes[id]?.handler).map(id => tag('association', { id: `${id}_link`, sourceRef: id, targetRef: nodes[id].handler }));

    return lines([ ...[ ...ids ].map(drawNode), ...flows.map(drawFlow), ...links ]);
  }

  const drawn = tag('process', { id: process, isExecutable: true, 'camunda:historyTimeToLive': 1 }, drawScope(body));

  return `${tag('definitions', {
    xmlns: 'http://www.omg.org/spec/BPMN/20100524/MODEL',
    'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    'xmlns:camunda': 'http://camunda.org/schema/1.0/bpmn',
    'xmlns:modeler': 'http://camunda.org/schema/modeler/1.0',
    id: `Definitions_${process}`,
    targetNamespace: 'urn:test',
    'modeler:executionPlatform': 'Camunda Platform',
    'modeler:executionPlatformVersion': '7.24.0'
  }, lines([ ...variables ? [ `<!-- vars ${JSON.stringify(variables)} -->` ] : [], ...roots, drawn ]))}\n`;
}

// Values for a node's `inner`.
const extension = inner => tag('extensionElements', {}, inner);
const form = flag => extension(tag('camunda:formData', {}, tag('camunda:formField', { id: flag, type: 'boolean' })));
const passAll = extension('<camunda:in variables="all"/>');
const twice = isSequential => tag('multiInstanceLoopCharacteristics', { isSequential }, formal('loopCardinality', 2));

module.exports = { draw, form, passAll, scope, twice };
