//! One plain sentence for each fault: what happens, then why.

use super::labels::{describe, label, noun};
use crate::analysis::{Cause, Fault};
use crate::diagram::{Diagram, Element, FlowId, NodeId, NodeKind};
use crate::graphs::Lists;
use crate::model::{Model, Role};

pub fn message(model: &Model, fault: &Fault) -> String {
    let words = Words { model, diagram: model.diagram, subject: fault.element };
    let effect = match fault.cause {
        Cause::DoubleToken { .. } => "Runs twice",
        Cause::DoubleEnd { .. } => "Ends twice",
        Cause::EndlessLoop => "Loops forever",
        Cause::BrokenLink => "Gets stuck",
        Cause::Unconnected { .. }
        | Cause::NeverTriggered { .. }
        | Cause::NeverReached { .. }
        | Cause::NeverCompensated => "Never runs",
        _ => "Waits forever",
    };
    let reason = fault.loose_flow.map_or_else(|| words.reason(&fault.cause), |flow| words.loose_arrow(flow));
    format!("{effect}: {reason}")
}

struct Words<'w> {
    model: &'w Model<'w>,
    diagram: &'w Diagram<'w>,
    subject: Element,
}

impl<'w> Words<'w> {
    fn kind(&self, node: NodeId) -> NodeKind {
        self.diagram.nodes[node].kind
    }

    fn name(&self, node: NodeId) -> String {
        if self.subject == Element::Node(node) {
            format!("this {}", noun(self.kind(node)))
        } else {
            let model = self.model;
            let drawn = |arcs: &'w Lists| {
                arcs.of(node).iter().map(|&arc| &model.arcs[arc]).filter(|arc| arc.flow.is_some())
            };
            let (before, after) = (drawn(&model.incoming), drawn(&model.outgoing));
            describe(self.diagram, node, before.map(|arc| arc.source), after.map(|arc| arc.target))
        }
    }

    fn loose_arrow(&self, id: FlowId) -> String {
        let (flow, arrow) = (&self.diagram.flows[id], label(self.diagram, Element::Flow(id)));
        match (flow.source, flow.target) {
            (Some(source), None) => {
                format!("the loose arrow {arrow} from {} is not attached to anything", self.name(source))
            }
            (None, Some(target)) => {
                format!("the loose arrow {arrow} into {} starts nowhere", self.name(target))
            }
            (None, None) => format!("the loose arrow {arrow} is not attached at either end"),
            (Some(source), Some(_)) => {
                format!("the arrow {arrow} from {} is not allowed there, and is ignored", self.name(source))
            }
        }
    }

    fn reason(&self, cause: &Cause) -> String {
        match *cause {
            Cause::DoubleToken { merge, split } | Cause::DoubleEnd { merge, split } => {
                self.doubling(merge, split)
            }
            Cause::BlockedJoin { ref missing, choice } => self.blocked_join(missing, choice),
            Cause::NoMessageFlow => "no message flow leads here".to_owned(),
            Cause::MessageNotSent { sender, choice: Some(choice) } => {
                format!("{} can bypass {}, which sends the message", self.name(choice), self.name(sender))
            }
            Cause::MessageNotSent { sender, choice: None } => {
                format!("the message from {} may never come", self.name(sender))
            }
            Cause::CircularWait { other } => format!("this and {} wait for each other", self.name(other)),
            Cause::MissedSignal { thrower } => {
                format!("the signal from {} can come too early or not at all", self.name(thrower))
            }
            Cause::BrokenLink => "no link catch event has the name of this link".to_owned(),
            Cause::EndlessLoop => "there is no way out of this loop".to_owned(),
            Cause::Unconnected { origin } => {
                format!("no sequence flow leads to {}{}", self.name(origin), self.before(origin))
            }
            Cause::NeverTriggered { receiver } if self.kind(receiver) == NodeKind::ReceiveTask => {
                format!("{}{} never gets its message", self.name(receiver), self.before(receiver))
            }
            Cause::NeverTriggered { receiver } => format!("{} is never triggered", self.name(receiver)),
            Cause::NeverReached { blocker: Some(blocker) }
                if self.kind(blocker) == NodeKind::ParallelGateway =>
            {
                format!("{} never gets all the branches that it waits for", self.name(blocker))
            }
            Cause::NeverReached { blocker: Some(blocker) } if self.kind(blocker).is_subprocess() => {
                format!("{} never finishes this way", self.name(blocker))
            }
            Cause::NeverReached { blocker: Some(blocker) } => {
                format!("{} never goes on this way", self.name(blocker))
            }
            Cause::NeverReached { blocker: None } => "no path from a start leads here".to_owned(),
            Cause::NeverCompensated => "nothing that runs triggers this compensation".to_owned(),
        }
    }

    fn before(&self, node: NodeId) -> &'static str {
        if self.subject == Element::Node(node) || self.diagram.nodes[node].name.is_empty() {
            ""
        } else {
            " before it"
        }
    }

    fn doubling(&self, merge: NodeId, split: Option<NodeId>) -> String {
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
        match self.kind(merge) {
            NodeKind::EndEvent => format!("{parting}, and more than one ends here"),
            NodeKind::ParallelGateway | NodeKind::InclusiveGateway => {
                format!("{parting}, and {} fires more than once", self.name(merge))
            }
            _ => format!("{parting}, but {} does not wait for all", self.name(merge)),
        }
    }

    fn blocked_join(&self, missing: &[FlowId], choice: Option<NodeId>) -> String {
        let Element::Node(join) = self.subject else { return String::new() };
        let all = if self.model.incoming.of(join).len() == 2 { "both" } else { "all" };
        let Some(choice) = choice else {
            return match missing.iter().find_map(|&flow| self.diagram.flows[flow].source) {
                Some(source) => format!(
                    "this gateway needs {all} branches, but the one from {} may never come",
                    self.name(source)
                ),
                None => "this gateway waits for a branch that never comes".to_owned(),
            };
        };
        let name = self.name(choice);
        if let (&[event, ..], [] | [_]) = (self.model.boundaries.of(choice), self.model.outgoing.of(choice)) {
            let event = if self.diagram.nodes[event].name.is_empty() {
                "its boundary event".to_owned()
            } else {
                self.name(event)
            };
            return format!("{name} can finish without {event}, but this gateway needs {all}");
        }
        match self.kind(choice) {
            NodeKind::ExclusiveGateway | NodeKind::EventBasedGateway => {
                format!("{name} picks one branch, but this gateway needs {all}")
            }
            NodeKind::BoundaryEvent => format!("{name} cuts off a branch, but this gateway needs {all}"),
            NodeKind::StartEvent => format!("{name} starts only one branch, but this gateway needs {all}"),
            _ => format!("{name} can leave out a branch, but this gateway needs {all}"),
        }
    }
}
