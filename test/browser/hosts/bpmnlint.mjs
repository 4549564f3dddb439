// bpmn-js-bpmnlint, with the packed config that an earlier script left in `window.packed`.

import lintModule from 'bpmn-js-bpmnlint';
import 'bpmn-js-bpmnlint/dist/assets/css/bpmn-js-bpmnlint.css';
import Modeler from 'bpmn-js/lib/Modeler';

window.start = async xml => {
  window.modeler = new Modeler({
    container: '#canvas',
    additionalModules: [ lintModule ],
    linting: { bpmnlint: window.packed, active: true }
  });

  await window.modeler.importXML(xml);
};
