'use strict';

const { withDescendants } = require('./graph.js');

/**
 * @typedef {import('./graph.js').Node} Node
 * @typedef {import('./graph.js').Flow} Flow
 * @typedef {import('./graph.js').Scope} Scope
 * @typedef {{ x: number, y: number, width: number, height: number }} Box
 */

const COLUMN = 150;
const ROW = 130;

/**
 * Each node goes into the column of its distance from a start. It is plain, but as bulky as a modeller's layout.
 *
 * @param {Scope} scope
 * @param {number} top
 * @param {Map<Node, Box>} boxes is added to
 * @returns {Box} around the scope
 */
function arrange(scope, top, boxes) {

  /** @type {Map<Node, Node[]>} */
  const next = new Map(scope.nodes.map(node => [ node, [] ]));
  const targets = new Set(scope.flows.map(({ target }) => target));

  scope.flows.forEach(({ source, target }) => next.get(source.host ?? source)?.push(target));

  const columns = new Map(scope.nodes.filter(node => !targets.has(node) && !node.host).map(node => [ node, 0 ]));

  /** @type {number[]} */
  const filled = [];

  // A Map's iterator also visits the entries that are added on the way.
  for (const [ node, column ] of columns) {
    filled[column] = (filled[column] ?? 0) + 1;
    boxes.set(node, boxAround(node, (column + 1) * COLUMN, top + (filled[column] - 0.5) * ROW));
    next.get(node)?.filter(target => !columns.has(target)).forEach(target => columns.set(target, column + 1));
  }

  for (const node of scope.nodes) {
    const host = node.host && boxes.get(node.host);

    if (host) {
      boxes.set(node, boxAround(node, host.x + 70, host.y + host.height));
    }
  }

  return { x: 0, y: top, width: (filled.length + 1) * COLUMN, height: filled.reduce((a, b) => Math.max(a, b)) * ROW };
}

/** @type {(node: Node, x: number, y: number) => Box} */
function boxAround({ tag }, x, y) {
  const [ width, height ] = tag.endsWith('Event') ? [ 36, 36 ] : tag.endsWith('Gateway') ? [ 50, 50 ] : [ 100, 80 ];

  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** @type {(id: string, box: Box) => string} */
const shapeXml = (id, { x, y, width, height }) =>
  `<bpmndi:BPMNShape id="${id}_di" bpmnElement="${id}">\n<dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/>\n</bpmndi:BPMNShape>`;

/** @type {(flow: Flow, from: Box, to: Box) => string} */
const edgeXml = ({ id }, from, to) => [
  `<bpmndi:BPMNEdge id="${id}_di" bpmnElement="${id}">`,
  `<di:waypoint x="${from.x + from.width}" y="${from.y + from.height / 2}"/>`,
  `<di:waypoint x="${to.x}" y="${to.y + to.height / 2}"/>`,
  '</bpmndi:BPMNEdge>'
].join('\n');

/**
 * The layout data of a model: one plane for its processes, and one for each subprocess.
 *
 * @param {import('./graph.js').Model} model
 * @returns {string[]}
 */
function layoutXml({ processes, messages }) {

  /** @type {(root: string, scopes: Scope[], messageFlows: Flow[]) => string} */
  function plane(root, scopes, messageFlows) {

    /** @type {Map<Node, Box>} */
    const boxes = new Map();
    let top = 0;

    const pools = scopes.map((scope, index) => {
      const box = arrange(scope, top, boxes);

      top += box.height + 40;

      return shapeXml(`Pool${index}`, box);
    });

    const edges = [ ...scopes.flatMap(({ flows }) => flows), ...messageFlows ].flatMap(flow => {
      const [ from, to ] = [ boxes.get(flow.source), boxes.get(flow.target) ];

      return from && to ? edgeXml(flow, from, to) : [];
    });

    return [
      `<bpmndi:BPMNDiagram id="${root}_diagram">\n<bpmndi:BPMNPlane id="${root}_plane" bpmnElement="${root}">`,
      ...scopes.length > 1 ? pools : [],
      ...[ ...boxes ].map(([ node, box ]) => shapeXml(node.id, box)),
      ...edges,
      '</bpmndi:BPMNPlane>\n</bpmndi:BPMNDiagram>'
    ].join('\n');
  }

  return [
    plane(processes.length > 1 ? 'Collaboration' : 'Process0', processes, messages),
    ...withDescendants(processes).flatMap(({ nodes }) => nodes).flatMap(({ id, inside }) => inside ? plane(id, [ inside ], []) : [])
  ];
}

module.exports = { layoutXml };
