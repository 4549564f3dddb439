// Rewrites a file of the generator for Flowable. The generator draws no link and no message throw, which Flowable refuses.

/** @type {[ RegExp, string ][]} */
const FLOWABLE = [
  [ / (xmlns:modeler|modeler:\w+|camunda:historyTimeToLive)=".*?"/g, '' ],
  [ /xmlns:camunda=".*?"/g, 'xmlns:flowable="http://flowable.org/bpmn"' ],
  [ /camunda:asyncBefore/g, 'flowable:async' ],
  [ /camunda:asyncAfter/g, 'flowable:asyncLeave' ],
  [ /camunda:resultVariable/g, 'flowable:resultVariableName' ],
  [ /camunda:type="external"/g, 'flowable:type="external-worker"' ],
  [ /camunda:(expression|topic)/g, 'flowable:$1' ],
  [ /<camunda:formData><camunda:formField (.*?)<\/camunda:formData>/g, '<flowable:formProperty $1' ],
  [ /><extensionElements><camunda:in variables="all"\/><\/extensionElements>/g, ' flowable:inheritVariables="true">' ],

  // A caller looks up the id of a thrown error in its own file, so both files must use the same one.
  [ /"error_[a-z\d]+_/g, '"error_' ]
];

function toFlowable(xml) {
  const rewritten = FLOWABLE.reduce((text, [ from, to ]) => text.replace(from, to), xml);
  const [ left ] = rewritten.match(/camunda:\w+/) ?? [];

  if (left) throw new Error(`There is no rewrite of ${left} for Flowable`);

  return rewritten;
}

module.exports = { toFlowable };
