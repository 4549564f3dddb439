//! Plants modelling mistakes in a diagram, which brings together elements that no generator puts side by side.

use fastrand::Rng;
use soundness_engine::internals::{Diagram, MessageEnd, MessageFlow, Node, NodeId, NodeKind, SequenceFlow};

const GATEWAYS: [NodeKind; 4] = [
    NodeKind::ExclusiveGateway,
    NodeKind::ParallelGateway,
    NodeKind::InclusiveGateway,
    NodeKind::EventBasedGateway,
];
const TASKS: [NodeKind; 3] = [NodeKind::Task, NodeKind::SendTask, NodeKind::ReceiveTask];

/// Makes one to three changes, and tells what they are.
pub fn plant(diagram: &mut Diagram, seed: u64) -> String {
    let mut planter = Planter { diagram, rng: Rng::with_seed(seed) };
    let count = planter.rng.usize(1..=3);
    let changes: Vec<_> = (0..50).filter_map(|attempt| planter.change(attempt)).take(count).collect();
    changes.join("; ")
}

struct Planter<'p, 'a> {
    diagram: &'p mut Diagram<'a>,
    rng: Rng,
}

impl Planter<'_, '_> {
    fn node(&mut self, fits: impl Fn(&Node) -> bool) -> Option<NodeId> {
        let nodes = &self.diagram.nodes;
        let fitting: Vec<_> =
            (0..nodes.len()).filter(|&n| nodes[n].parent.is_some() && fits(&nodes[n])).collect();
        self.rng.choice(fitting)
    }

    fn name(&self, node: Option<NodeId>) -> &str {
        node.map_or("_", |node| &self.diagram.nodes[node].id)
    }

    fn change(&mut self, attempt: usize) -> Option<String> {
        match self.rng.u32(..12) {
            0 | 1 => self.retype(&GATEWAYS),
            2 => self.retype(&TASKS),
            3..8 => self.change_flow(attempt),
            8 | 9 => self.change_message_flow(attempt),
            _ => self.change_event(),
        }
    }

    fn retype(&mut self, kinds: &[NodeKind]) -> Option<String> {
        let (node, kind) = (self.node(|node| kinds.contains(&node.kind))?, *self.rng.choice(kinds)?);
        self.diagram.nodes[node].kind = kind;
        Some(format!("{} is a {kind:?}", self.name(Some(node))))
    }

    fn change_flow(&mut self, attempt: usize) -> Option<String> {
        let mut index = self.rng.choice(0..self.diagram.flows.len())?;
        let flow = self.diagram.flows[index].clone();
        let other = self.node(|node| node.parent == Some(flow.parent));
        let flows = &mut self.diagram.flows;
        match self.rng.u32(..8) {
            0 | 1 => flows[index].target = other,
            2 => flows[index].source = other,
            3 => flows[index].target = None,
            4 => flows[index].conditional ^= true,
            _ => {
                index = flows.len();
                flows.push(SequenceFlow { id: format!("added{attempt}").into(), target: other, ..flow });
            }
        }
        let SequenceFlow { id, source, target, conditional, .. } = &self.diagram.flows[index];
        let arrow = if *conditional { "?>" } else { ">" };
        Some(format!("{id} is {} {arrow} {}", self.name(*source), self.name(*target)))
    }

    fn change_message_flow(&mut self, attempt: usize) -> Option<String> {
        let index = self.rng.choice(0..self.diagram.message_flows.len())?;
        if self.rng.bool() {
            return Some(format!("{} is gone", self.diagram.message_flows.remove(index).id));
        }
        let sender = self.node(|node| !node.kind.is_gateway())?;
        let flow = MessageFlow {
            id: format!("added{attempt}").into(),
            source: MessageEnd::Node(sender),
            ..self.diagram.message_flows[index].clone()
        };
        self.diagram.message_flows.push(flow);
        Some(format!("{} also sends as {}", self.name(Some(sender)), self.diagram.message_flows[index].id))
    }

    fn change_event(&mut self) -> Option<String> {
        let event = self.node(|node| node.kind.is_event())?;
        let Node { kind, parent, .. } = self.diagram.nodes[event];
        let change = match (self.rng.u32(..3), kind) {
            (0, NodeKind::BoundaryEvent | NodeKind::StartEvent) => {
                self.diagram.nodes[event].non_interrupting ^= true;
                "interrupts the other way".to_owned()
            }
            (1, NodeKind::BoundaryEvent) => {
                let host = self.node(|node| node.parent == parent && node.kind.is_activity());
                self.diagram.nodes[event].attached_to = host;
                format!("is on {}", self.name(host))
            }
            _ => {
                let other = self.node(|node| node.kind.is_event())?;
                self.diagram.nodes[event].definitions = self.diagram.nodes[other].definitions.clone();
                format!("has the definitions of {}", self.name(Some(other)))
            }
        };
        Some(format!("{} {change}", self.name(Some(event))))
    }
}
