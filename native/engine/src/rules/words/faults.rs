//! The parts of a sentence about a fault that several rules need. It says what happens, then why.

use super::Names;
use super::labels::noun;
use crate::analysis::{Cause, Fault};
use crate::diagram::{Diagram, Element, FlowId, NodeId, NodeKind};
use crate::model::{Model, Role};
use crate::rules::Subject;
use crate::trace::Step;

pub struct Words<'w> {
    pub model: &'w Model<'w>,
    pub diagram: &'w Diagram<'w>,
    pub names: &'w Names<'w>,
    pub fault: &'w Fault,
}

impl<'w> Words<'w> {
    pub fn new(subject: &'w Subject, fault: &'w Fault) -> Self {
        Self { model: subject.model, diagram: subject.model.diagram, names: &subject.names, fault }
    }

    /// An arrow that is ignored explains more than any other reason.
    pub fn sentence(&self, effect: &str, reason: String) -> String {
        format!("{effect}: {}", self.fault.loose_flow.map_or(reason, |flow| self.loose_arrow(flow)))
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        self.diagram.nodes[node].kind
    }

    pub fn name(&self, node: NodeId) -> String {
        if self.fault.element == Element::Node(node) {
            format!("this {}", noun(self.kind(node)))
        } else {
            self.names.node(node)
        }
    }

    fn loose_arrow(&self, id: FlowId) -> String {
        let flow = &self.diagram.flows[id];
        let loose = || self.names.flow(id, "loose arrow");
        match (flow.source, flow.target) {
            (Some(_), None) => format!("{} is not attached to anything", loose()),
            (None, Some(_)) => format!("{} starts nowhere", loose()),
            (None, None) => format!("{} is not attached at either end", loose()),
            (Some(_), Some(_)) => {
                format!("{} is not allowed there, and is ignored", self.names.flow(id, "arrow"))
            }
        }
    }

    /// The boundary event that has given both tokens, while its activity had only one.
    fn repeated_event(&self, split: Option<NodeId>) -> Option<NodeId> {
        let Element::Flow(flow) = self.fault.element else { return None };
        let event = self.diagram.flows[flow].source?;
        let host = self.model.host_of(event)?;
        (!self.is_entered_twice(host) || split == Some(event) || split == Some(host)).then_some(event)
    }

    fn is_entered_twice(&self, activity: NodeId) -> bool {
        let Some(trace) = &self.fault.trace else { return false };
        let enters = |step: &&Step| step.node == activity && !step.takes.contains(&Element::Node(activity));
        trace.iter().filter(enters).nth(1).is_some()
    }

    /// How two tokens came to meet.
    pub fn doubling(&self) -> String {
        let (Cause::DoubleToken { merge, split } | Cause::DoubleEnd { merge, split }) = self.fault.cause
        else {
            return String::new();
        };
        if let Some(event) = self.repeated_event(split) {
            return format!("{} can fire again before the last round has moved on", self.name(event));
        }
        let parting = match split {
            None => "several branches start together".to_owned(),
            Some(split) if split == merge => {
                return format!("{} can fire again before the last round has moved on", self.name(merge));
            }
            Some(split) => match self.kind(split) {
                NodeKind::BoundaryEvent => format!("{} starts an extra branch", self.name(split)),
                _ if self
                    .model
                    .outgoing
                    .of(split)
                    .iter()
                    .all(|&arc| self.model.arcs[arc].role == Role::Always) =>
                {
                    format!("{} starts parallel branches", self.name(split))
                }
                _ => format!("{} can start several branches", self.name(split)),
            },
        };
        let is_extra = split.is_some_and(|split| self.kind(split) == NodeKind::BoundaryEvent);
        match self.kind(merge) {
            NodeKind::EndEvent => format!("{parting}, and more than one ends here"),
            NodeKind::ParallelGateway | NodeKind::InclusiveGateway => {
                format!("{parting}, and {} fires more than once", self.name(merge))
            }
            kind if kind.is_activity() && self.is_entered_twice(merge) && is_extra => {
                format!("{parting}, which opens a second copy of {}", self.name(merge))
            }
            kind if kind.is_activity() && self.is_entered_twice(merge) => {
                format!("{parting}, and each opens its own copy of {}", self.name(merge))
            }
            _ if is_extra => format!("{parting}, and {} lets both branches through", self.name(merge)),
            _ => format!("{parting}, but {} does not wait for all of them", self.name(merge)),
        }
    }
}
