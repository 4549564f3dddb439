'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');

const { BpmnModdle } = require('bpmn-moddle');

const { check } = require('../../js/index.js');
const { executable, flow } = require('./support.js');

const EXTENSIONS = {
  none: {},
  camunda: { camunda: require('camunda-bpmn-moddle/resources/camunda.json') },
  zeebe: { zeebe: require('zeebe-bpmn-moddle/resources/zeebe.json') }
};

const inside = content => `<extensionElements>${content}</extensionElements>`;
const output = source => inside(`<camunda:inputOutput><camunda:outputParameter name="n">${source}</camunda:outputParameter></camunda:inputOutput>`);

/** A step in a loop that is left when `n` is above 3. */
const inLoop = (step, exit = '${n > 3}') => executable(`
  <startEvent id="start"/>${step}<exclusiveGateway id="xor" default="xor-step"/><endEvent id="end"/>
  ${flow('start', 'step')}${flow('step', 'xor')}${flow('xor', 'end', exit)}${flow('xor', 'step')}
`);

const RUNAWAY = [ 'unchanging-exit' ];

// A name, the file, its platform and the kinds of its hazards.
const CASES = [
  [ 'an expression', inLoop('<serviceTask id="step" camunda:expression="${1}" camunda:resultVariable="m"/>'), 'camunda7', RUNAWAY ],
  [ 'a result variable', inLoop('<serviceTask id="step" camunda:expression="${m}" camunda:resultVariable="n"/>'), 'camunda7', [] ],
  [ 'a continuation', inLoop('<task id="step" camunda:asyncBefore="true"/>'), 'camunda7', [] ],
  [ 'no continuation', inLoop('<task id="step" camunda:asyncBefore="false"/>'), 'camunda7', RUNAWAY ],
  [ 'an empty mapping', inLoop(`<task id="step">${output('')}</task>`), 'camunda7', [ 'ruled-out' ] ],
  [ 'a mapping', inLoop(`<task id="step">${output('${2}')}</task>`), 'camunda7', [ 'ruled-out' ] ],
  [ 'a mapped script', inLoop(`<task id="step">${output('<camunda:script scriptFormat="groovy">2</camunda:script>')}</task>`), 'camunda7', [] ],
  [ 'a listener', inLoop(`<task id="step">${inside('<camunda:executionListener event="end" expression="${m}"/>')}</task>`), 'camunda7', RUNAWAY ],
  [ 'a listener that writes', inLoop(`<task id="step">${inside(
    '<camunda:executionListener event="end"><camunda:script scriptFormat="groovy">n = 4</camunda:script></camunda:executionListener>'
  )}</task>`), 'camunda7', [] ],
  [ 'a script', inLoop('<scriptTask id="step" scriptFormat="groovy" camunda:jobPriority="1"><script>m = 1</script></scriptTask>'), 'camunda7', RUNAWAY ],
  [ 'a script as condition', inLoop('<userTask id="step" camunda:assignee="a"/>', 'n > 3').replace('xsi:type', 'language="groovy" xsi:type'), 'camunda7', [] ],
  [ 'a script in a file', inLoop('<userTask id="step"/>', '').replace('xsi:type', 'language="js" camunda:resource="a.js" xsi:type'), 'camunda7', [] ],
  [ 'a FEEL script', inLoop(`<scriptTask id="step">${inside('<zeebe:script expression="=1" resultVariable="m"/>')}</scriptTask>`, '=n > 3'), 'camunda8', RUNAWAY ],
  [ 'an output', inLoop(`<task id="step">${inside('<zeebe:ioMapping><zeebe:output source="=2" target="n"/></zeebe:ioMapping>')}</task>`, '=n > 3'), 'camunda8', [ 'ruled-out' ] ],
  [ 'a worker', inLoop(`<scriptTask id="step">${inside('<zeebe:taskDefinition type="a"/>')}</scriptTask>`, '=n > 3'), 'camunda8', [] ]
];

for (const [ name, written, platform, kinds ] of CASES) {
  test(`${name} is read alike from XML and from moddle trees, under any prefix`, async () => {
    const renamed = written.replaceAll(/\b(camunda|zeebe)(?=[:=])/g, '$1x');

    for (const xml of [ written, renamed ]) {
      const report = check(xml);

      assert.deepEqual([ report.platform, report.hazards.map(({ kind }) => kind) ], [ platform, kinds ]);

      for (const [ extension, packages ] of Object.entries(EXTENSIONS)) {
        const { rootElement } = await new BpmnModdle(packages).fromXML(xml);

        assert.deepEqual(check(rootElement), report, extension);
      }
    }
  });
}
