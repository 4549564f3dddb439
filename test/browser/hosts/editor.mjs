// An integrator's page: bpmn-js with the module, or with some of its parts.

import Modeler from 'bpmn-js/lib/Modeler';
import Viewer from 'bpmn-js/lib/NavigatedViewer';
import * as editor from 'bpmnlint-plugin-soundness/editor';
import 'bpmnlint-plugin-soundness/editor/soundness.css';

window.start = async (xml, { parts = [ 'default' ], viewer = false, ...config } = {}) => {
  window.modeler?.destroy();
  window.modeler = new (viewer ? Viewer : Modeler)({
    container: '#canvas',
    additionalModules: parts.map(part => editor[part]),
    ...config
  });

  await window.modeler.importXML(xml);
};

window.service = name => window.modeler.get(name);
window.report = () => window.service('soundness').getReport();
window.save = async () => (await window.modeler.saveXML({ format: true })).xml;

/** The whole tree. Saving leaves out the layout of what is not drawn. */
window.serialize = async () => (await window.service('moddle').toXML(window.modeler.getDefinitions(), { format: true })).xml;

const rounded = text => text.replace(/\d+\.\d+/g, number => Number(Number(number).toFixed(4)));

/** What the canvas holds and paints, by id. Labels are sized by their text, so only their presence counts. */
window.drawing = () => Object.fromEntries(window.service('elementRegistry').filter(element => element.parent).map(element => {
  const { id, type, parent, source, target, x, y, width, height, waypoints, labelTarget } = element;
  const graphics = window.service('elementRegistry').getGraphics(element);

  return [ id, labelTarget ? { type } : {
    type,
    links: [ parent, source, target ].map(other => other?.id),
    flows: [ ...element.incoming, ...element.outgoing ].map(flow => flow.id).sort(),
    bounds: [ x, y, width, height ],
    waypoints: waypoints && rounded(waypoints.map(point => `${point.x},${point.y}`).join(' ')),
    transform: graphics.getAttribute('transform'),
    paint: rounded(graphics.querySelector('.djs-visual').innerHTML.replace(/marker-\w{20,}/g, 'marker'))
  } ];
}));
