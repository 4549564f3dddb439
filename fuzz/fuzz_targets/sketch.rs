//! Turns bytes into well-formed XML of any BPMN elements, joined in ways that need make no sense.

use std::fmt::Write;

const NODES: [&str; 20] = [
    "task",
    "startEvent",
    "endEvent",
    "exclusiveGateway",
    "parallelGateway",
    "inclusiveGateway",
    "complexGateway",
    "eventBasedGateway",
    "sendTask",
    "receiveTask",
    "callActivity",
    "intermediateCatchEvent",
    "intermediateThrowEvent",
    "boundaryEvent",
    "task",
    "parallelGateway",
    "exclusiveGateway",
    "subProcess",
    "transaction",
    "adHocSubProcess",
];
const FIRST_SCOPE: usize = 17;

const ATTRIBUTES: [&str; 7] = [
    "cancelActivity='false' isInterrupting='false'",
    "triggeredByEvent='true'",
    "isForCompensation='true'",
    "instantiate='true'",
    "instantiate='true' eventGatewayType='Parallel' parallelMultiple='true'",
    "messageRef='message'",
    "name='Prüfen &amp;&#10;senden'",
];

const CHILDREN: [&str; 14] = [
    "<messageEventDefinition/>",
    "<timerEventDefinition/>",
    "<signalEventDefinition signalRef='signal'/>",
    "<errorEventDefinition errorRef='error'/>",
    "<errorEventDefinition/>",
    "<escalationEventDefinition/>",
    "<linkEventDefinition name='link'/>",
    "<terminateEventDefinition/>",
    "<cancelEventDefinition/>",
    "<compensateEventDefinition/>",
    "<compensateEventDefinition activityRef='n1'/>",
    "<messageEventDefinition/><signalEventDefinition signalRef='signal'/>",
    "<errorEventDefinition/><terminateEventDefinition/><linkEventDefinition/>",
    "<documentation>soundness-ignore: safeness</documentation>",
];

#[derive(Default)]
struct Sketch {
    collaboration: String,
    model: String,
    drawing: String,
    open_scopes: Vec<&'static str>,
    nodes: usize,
    flows: usize,
}

/// Each four bytes add one element.
pub fn to_xml(description: &[u8]) -> String {
    let mut sketch = Sketch::default();
    sketch.start_process(0);
    for (index, &step) in description.as_chunks::<4>().0.iter().take(64).enumerate() {
        sketch.add(index + 1, step.map(usize::from));
    }
    sketch.close_scopes(0);
    let Sketch { collaboration, model, drawing, .. } = sketch;
    format!(
        "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' xmlns:b='http://www.omg.org/spec/BPMN/20100524/DI' \
         xmlns:c='http://www.omg.org/spec/DD/20100524/DC' xmlns:i='http://www.omg.org/spec/DD/20100524/DI'>\n\
         <message id='message'/><signal id='signal' name='s'/><error id='error' errorCode='e'/>\n\
         <collaboration id='all'>{collaboration}</collaboration>\n{model}\
         <b:BPMNDiagram><b:BPMNPlane bpmnElement='all'>{drawing}</b:BPMNPlane></b:BPMNDiagram></definitions>"
    )
}

impl Sketch {
    fn add(&mut self, index: usize, [action, a, b, c]: [usize; 4]) {
        // One more than there are, so that some references lead nowhere or ahead.
        let [source, target] = [a, b].map(|byte| byte % (self.nodes + 1));
        let ends = format!("sourceRef='n{source}' targetRef='n{target}'");
        match action % 16 {
            0..=5 => self.add_node(a % NODES.len(), b, c),
            6..=11 => {
                let condition = if c % 4 == 3 { "<conditionExpression/>" } else { "" };
                _ = writeln!(
                    self.model,
                    "<sequenceFlow id='f{}' {ends}>{condition}</sequenceFlow>",
                    self.flows
                );
                let points = format!(
                    "<i:waypoint x='{}' y='20'/><i:waypoint x='{}' y='{c}'/>",
                    source * 90,
                    target * 90
                );
                _ = write!(self.drawing, "<b:BPMNEdge bpmnElement='f{}'>{points}</b:BPMNEdge>", self.flows);
                self.flows += 1;
            }
            12 => _ = writeln!(self.collaboration, "<messageFlow id='m{index}' {ends}/>"),
            13 => _ = writeln!(self.model, "<association id='a{index}' {ends}/>"),
            14 => self.close_scopes((self.open_scopes.len() - 1).max(1)),
            _ => self.start_process(index),
        }
    }

    fn add_node(&mut self, kind: usize, detail: usize, other: usize) {
        let (tag, id) = (NODES[kind], self.nodes);
        let attributes = ATTRIBUTES.get(detail / 16).unwrap_or(&"");
        let children = CHILDREN.get(detail % 16).unwrap_or(&"");
        let references = format!("attachedToRef='n{}' default='f{other}'", other % (id + 1));
        _ = writeln!(self.model, "<{tag} id='n{id}' {attributes} {references}>{children}");
        let bounds = format!("<c:Bounds x='{}' y='{other}' width='50' height='50'/>", id * 90);
        _ = write!(self.drawing, "<b:BPMNShape bpmnElement='n{id}'>{bounds}</b:BPMNShape>");
        self.nodes += 1;
        self.open_scopes.push(tag);
        if kind < FIRST_SCOPE {
            self.close_scopes(self.open_scopes.len() - 1);
        }
    }

    fn start_process(&mut self, index: usize) {
        self.close_scopes(0);
        _ = writeln!(self.collaboration, "<participant id='pool{index}' processRef='p{index}'/>");
        _ = writeln!(self.model, "<process id='p{index}'>");
        self.open_scopes.push("process");
    }

    fn close_scopes(&mut self, keep: usize) {
        for tag in self.open_scopes.drain(keep..).rev() {
            _ = writeln!(self.model, "</{tag}>");
        }
    }
}
