// What the outside needs to know of the diagrams in order to drive them. The checker has no part in it.
const { BpmnModdle } = require('bpmn-moddle');

const camunda = require('camunda-bpmn-moddle/resources/camunda.json');

const KEYWORDS = /^(true|false|null|empty|not|and|or|eq|ne|lt|gt|le|ge|execution|nrOf\w+|loopCounter)$/;

const is = (element, type) => element.$instanceOf(`bpmn:${type}`);
const eventOf = (element, type) => element.eventDefinitions?.find(event => is(event, `${type}EventDefinition`));
const extensionsOf = element => element.extensionElements?.values ?? [];
const ancestors = element => element ? [ element, ...ancestors(element.$parent) ] : [];

/** The activity or scope that a boundary event or the start of an event subprocess watches. */
const hostOf = event => event.attachedToRef ?? (is(event, 'StartEvent') && event.$parent.triggeredByEvent ? event.$parent.$parent : undefined);

function variablesIn(expression = '') {
  const code = (expression.match(/[$#]\{.*\}/s)?.[0] ?? '').replace(/'[^']*'|"[^"]*"/g, '');

  return (code.match(/(?<![.\w])[a-z_]\w*/gi) ?? []).filter(word => !KEYWORDS.test(word));
}

/** Values on both sides of each constant that a variable is compared with. */
function guessValues(conditions) {
  const values = {};

  for (const condition of conditions) {
    for (const name of variablesIn(condition)) {
      const [ , number, text ] = condition.match(`\\b${name}\\s*[<>=!]+\\s*(?:(-?[\\d.]+)|['"]([^'"]*))`) ?? [];
      const more = number ? [ number - 1, +number, +number + 1 ] : text === undefined ? [ false, true ] : [ text, 'other' ];

      values[name] = [ ...new Set([ ...values[name] ?? [], ...more ]) ];
    }
  }

  return values;
}

/** Each way to give every variable one of its values. */
function combinations(values) {
  return Object.entries(values).reduce((all, [ name, list ]) => all.flatMap(some => list.map(value => ({ ...some, [name]: value }))), [ {} ]);
}

async function readModel(files, platform) {
  const texts = Object.values(files);
  const parsed = await Promise.all(texts.map(xml => new BpmnModdle({ camunda }).fromXML(xml)));
  const elementsIn = Object.fromEntries(Object.keys(files).map((file, i) => [ file, parsed[i].elementsById ]));
  const all = parsed.flatMap(({ elementsById }) => Object.values(elementsById));
  const thrown = type => all.filter(element => is(element, 'ThrowEvent')).flatMap(element => eventOf(element, type) ?? []);
  const signals = thrown('Signal').map(event => event.signalRef?.name);
  const codes = thrown('Error').map(event => event.errorRef?.errorCode);
  const messages = texts.flatMap(xml => [ ...xml.matchAll(/(?:correlateMessage|createMessageCorrelation)\('(.*?)'/g) ]).map(([ , name ]) => name);
  const sentInside = element => messages.includes((eventOf(element, 'Message') ?? element).messageRef?.name)
    || signals.includes(eventOf(element, 'Signal')?.signalRef?.name ?? null);
  const calledByOther = process => all.some(call => call.calledElement === process.id && !ancestors(call).includes(process));
  const declared = texts.flatMap(xml => xml.match(/<!-- vars (.*?) -->/)?.slice(1) ?? []).map(list => JSON.parse(list));
  const conditions = all.flatMap(element => (element.conditionExpression ?? eventOf(element, 'Conditional')?.condition)?.body ?? []);
  const values = declared.length ? Object.assign({}, ...declared) : guessValues(conditions);

  return {
    platform,
    elementsIn,
    sentInside,
    starts: combinations(values),

    /** The engine calls the body of a multi-instance activity `id#multiInstanceBody`. */
    element: id => all.find(element => element.id === id?.split('#')[0]),

    roots: all.filter(element => is(element, 'Process') && (element.isExecutable ?? platform === 'flowable') && !calledByOther(element))
      .filter(process => process.flowElements?.some(node => is(node, 'StartEvent') && !sentInside(node))),

    /** Each way to fill in the flags of a task's form. */
    answers: task => combinations(Object.fromEntries(extensionsOf(task).flatMap(form => form.fields ?? (form.$type === 'flowable:formProperty' ? form : []))
      .filter(field => field.type === 'boolean').map(field => [ field.id, [ false, true ] ]))),

    /** The error events that a person or a worker can set off from a task: its own, and those around it that nothing drawn throws. */
    errors: task => all.filter(event => eventOf(event, 'Error') && ancestors(task).includes(hostOf(event)) && !ancestors(task).includes(is(event, 'StartEvent') && event.$parent))
      .map(event => ({ event, code: eventOf(event, 'Error').errorRef?.errorCode }))
      .filter(({ event, code }) => hostOf(event) === task || (code ? !codes.includes(code) : !codes.length)),

    /** The flags of a conditional event that no task writes, and that the outside therefore sets. */
    flags: event => variablesIn(eventOf(event, 'Conditional').condition.body)
      .filter(name => typeof values[name]?.[0] === 'boolean' && !all.some(task => (task.resultVariable ?? task.$attrs['flowable:resultVariableName']) === name))
  };
}

module.exports = { ancestors, eventOf, hostOf, is, readModel, variablesIn };
