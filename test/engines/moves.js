// What the outside can do in a state of the engine.
const { is } = require('./model.js');

function movesOfWait(model, { tokens, waits, variables }, { id, token, kind, node, name }) {
  const element = model.element(node);

  switch (kind) {
    case 'task':
    case 'external':
      return [
        ...model.answers(element).map(variables => ({ kind, node, target: id, variables })),
        ...model.errors(element).map(({ event, code }) => ({ kind, node: event.id, target: id, name: code ?? 'any' }))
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
      const byName = rivals[1]?.id === id ? [ { kind: 'correlate', node, name, betweenInstances } ] : [];

      return model.sentInside(element) ? [] : [ { kind, node, target: token, name }, ...byName ];
    }
    case 'conditional': {
      const { instance } = tokens.find(({ id }) => id === token);
      const isSet = flag => variables.some(({ token, name, value }) => token === instance && name === flag && value === '1');

      return model.flags(element).filter(flag => !isSet(flag)).map(flag => ({ kind: 'set', node, target: instance, variables: { [flag]: true } }));
    }
    default:
      return [];
  }
}

function movesIn(model, view) {
  const awaitsNoMessage = ({ id, node }) => {
    const element = model.element(node);

    return element && is(element, 'ReceiveTask') && !element.messageRef && !view.tokens.some(({ parent }) => parent === id)
      && !view.waits.some(({ token, kind }) => token === id && kind === 'async');
  };

  return [
    ...view.waits.flatMap(wait => movesOfWait(model, view, wait)),
    ...view.tokens.filter(awaitsNoMessage).map(({ id, node }) => ({ kind: 'receive', node, target: id }))
  ];
}

function describeMove({ kind, node, name, variables = {} }) {
  return [ kind, node, name, Object.keys(variables).length && JSON.stringify(variables) ].filter(Boolean).join(' ');
}

module.exports = { describeMove, movesIn };
