// What the outside can do in a state of the engine.
const { eventOf, hostOf, is, variablesIn } = require('./model.js');

const isSet = (variables, instance, flag) => variables.some(({ token, name, value }) => token === instance && name === flag && value === '1');

/** The tokens with none below them. On Flowable, each event that watches an activity or a scope has a token too, which does not count. */
function leavesOf(model, view) {
  const tokens = view.tokens.filter(({ node }) => !(model.platform === 'flowable' && node && hostOf(model.element(node))));

  return tokens.filter(({ id, node }) => node && !tokens.some(({ parent }) => parent === id));
}

function movesOfWait(model, { tokens, waits, variables }, { id, token, kind, node, name }) {
  const element = model.element(node);

  switch (kind) {
    case 'task':
    case 'external':
      return [
        ...model.answers(element).map(variables => ({ kind, node, target: id, variables })),

        // Flowable has no call with which a user task raises an error.
        ...(kind === 'task' && model.platform === 'flowable' ? [] : model.errors(element))
          .map(({ event, code }) => ({ kind, node: event.id, target: id, name: code ?? 'any' }))
      ];
    case 'async':
    case 'timer':
      return [ { kind, node, target: id } ];
    case 'signal':
      return model.sentInside(element) ? [] : [ { kind, node, name } ];
    case 'message': {
      const rivals = waits.filter(other => other.kind === kind && other.name === name);
      const instances = new Set(rivals.map(rival => tokens.find(({ id }) => id === rival.token).instance));
      const betweenInstances = instances.size > 1 || rivals.every(rival => rival.node === node);

      // By name alone it throws. Handing it to each receiver as well shows what lies behind the clash.
      const byName = rivals[1]?.id === id && model.platform !== 'flowable' ? [ { kind: 'correlate', node, name, betweenInstances } ] : [];

      return model.sentInside(element) ? [] : [ { kind, node, target: token, name }, ...byName ];
    }
    case 'conditional': {
      const { instance } = tokens.find(({ id }) => id === token);

      return model.flags(element).filter(flag => !isSet(variables, instance, flag)).map(flag => ({ kind: 'set', node, target: instance, variables: { [flag]: true } }));
    }
    default:
      return [];
  }
}

/** Flowable looks at a conditional event only when the outside asks, which it does once the flags can all be true. */
function evaluations(model, { variables }, { node, instance }) {
  const event = node && model.element(node);

  if (model.platform !== 'flowable' || !event || !eventOf(event, 'Conditional')) return [];

  const flags = model.flags(event);
  const canHold = variablesIn(eventOf(event, 'Conditional').condition.body).every(name => flags.includes(name) || isSet(variables, instance, name));

  return canHold ? [ { kind: 'evaluate', node, target: instance, variables: Object.fromEntries(flags.map(flag => [ flag, true ])) } ] : [];
}

function movesIn(model, view) {
  const hasNoJob = ({ id }) => !view.waits.some(({ token, kind }) => token === id && kind === 'async');
  const awaitsNoMessage = ({ node }) => {
    const element = model.element(node);

    return element && is(element, 'ReceiveTask') && (!element.messageRef || model.platform === 'flowable');
  };

  return [
    ...view.waits.flatMap(wait => movesOfWait(model, view, wait)),
    ...leavesOf(model, view).filter(hasNoJob).filter(awaitsNoMessage).map(({ id, node }) => ({ kind: 'receive', node, target: id })),
    ...view.tokens.filter(hasNoJob).flatMap(token => evaluations(model, view, token))
  ];
}

function describeMove({ kind, node, name, variables = {} }) {
  return [ kind, node, name, Object.keys(variables).length && JSON.stringify(variables) ].filter(Boolean).join(' ');
}

module.exports = { describeMove, leavesOf, movesIn };
