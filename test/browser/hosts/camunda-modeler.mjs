// Does with a plugin's registrations what the Camunda Modeler does, with the Modeler's own linting library.

import { Linter } from '@camunda/linting';
import '@camunda/linting/assets/linting.css';
import lintingModule from '@camunda/linting/modeler';
import Modeler from 'bpmn-js/lib/Modeler';
import camunda from 'camunda-bpmn-moddle/resources/camunda.json';
import modeler from 'modeler-moddle/resources/modeler.json';
import zeebe from 'zeebe-bpmn-moddle/resources/zeebe.json';

const registered = type => window.plugins.filter(entry => entry.type === type).map(entry => entry.plugin);

window.start = async (xml, tab) => {
  const isCloud = tab === 'cloud-bpmn';
  const linter = new Linter({ type: isCloud ? 'cloud' : 'platform', plugins: registered(`lintRules.${tab}`) });

  window.modeler = new Modeler({
    container: '#canvas',
    additionalModules: [ lintingModule, ...registered('bpmn.modeler.additionalModules') ],
    moddleExtensions: { modeler, ...isCloud ? { zeebe } : { camunda } }
  });

  window.lint = async () => {
    const reports = await linter.lint(window.modeler.getDefinitions());

    window.modeler.get('linting').setErrors(reports);

    return reports.filter(({ rule }) => rule.startsWith('soundness/'));
  };

  await window.modeler.importXML(xml);
};
