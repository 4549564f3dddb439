//! One plain sentence for each fault: what happens, then why.

use super::Names;
use super::labels::{LONG, noun, quoted};
use crate::analysis::{Cause, Fault, intended_catch};
use crate::diagram::{Diagram, Element, FlowId, NodeId, NodeKind};
use crate::model::{Model, Role};
use crate::trace::Step;

pub fn message(model: &Model, names: &Names, fault: &Fault) -> String {
    let trace = fault.trace.as_deref().unwrap_or_default();
    let words = Words { model, diagram: model.diagram, names, subject: fault.element, trace };
    let effect = match fault.cause {
        Cause::DoubleToken { .. } => "Runs twice",
        Cause::DoubleEnd { .. } => "Ends twice",
        Cause::EndlessLoop => "Loops forever",
        Cause::BrokenLink => "Gets stuck",
        Cause::Unconnected { .. }
        | Cause::NeverTriggered { .. }
        | Cause::NeverReached { .. }
        | Cause::NeverCompletedFirst { .. }
        | Cause::NeverCompensated => "Never runs",
        _ => "Waits forever",
    };
    let reason = fault.loose_flow.map_or_else(|| words.reason(&fault.cause), |flow| words.loose_arrow(flow));
    format!("{effect}: {reason}")
}

struct Words<'w> {
    model: &'w Model<'w>,
    diagram: &'w Diagram<'w>,
    names: &'w Names<'w>,
    subject: Element,
    trace: &'w [Step],
}

impl Words<'_> {
    fn kind(&self, node: NodeId) -> NodeKind {
        self.diagram.nodes[node].kind
    }

    fn name(&self, node: NodeId) -> String {
        if self.subject == Element::Node(node) {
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

    fn link_name(&self, event: NodeId) -> Option<String> {
        quoted(self.model.link_name(event)?, LONG)
    }

    fn broken_link(&self) -> String {
        let Element::Node(throw) = self.subject else { return String::new() };
        let catch = intended_catch(self.model, throw).map(|catch| self.link_name(catch));
        match (self.link_name(throw), catch) {
            (Some(own), Some(Some(other))) => {
                format!("this link is named {own}, but its catch event {other}")
            }
            (Some(own), Some(None)) => format!("this link is named {own}, but its catch event has no name"),
            (Some(own), None) => format!("no link catch event beside it is named {own}"),
            (None, Some(Some(other))) => {
                format!("this link has no name, but its catch event is named {other}")
            }
            (None, _) => "this link has no name, and no catch event".to_owned(),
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
            Cause::BrokenLink => self.broken_link(),
            Cause::EndlessLoop => "there is no way out of this loop".to_owned(),
            Cause::Unconnected { origin }
                if self.kind(origin) == NodeKind::CatchEvent && self.model.link_name(origin).is_some() =>
            {
                format!("no link leads to {}{}", self.name(origin), self.before(origin))
            }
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
            Cause::NeverCompletedFirst { host, around: None } => {
                format!("compensation is never thrown after {} has completed", self.name(host))
            }
            Cause::NeverCompletedFirst { host, around: Some(around) } => format!(
                "compensation is never thrown after both {} and {} around it have completed",
                self.name(host),
                self.name(around)
            ),
        }
    }

    fn before(&self, node: NodeId) -> &'static str {
        if self.subject == Element::Node(node) || !self.names.is_bare_label(node) { "" } else { " before it" }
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
        let is_extra = split.is_some_and(|split| self.kind(split) == NodeKind::BoundaryEvent);
        match self.kind(merge) {
            NodeKind::EndEvent => format!("{parting}, and more than one ends here"),
            NodeKind::ParallelGateway | NodeKind::InclusiveGateway => {
                format!("{parting}, and {} fires more than once", self.name(merge))
            }
            kind if kind.is_activity() && is_extra => {
                format!("{parting}, which opens a second copy of {}", self.name(merge))
            }
            kind if kind.is_activity() => {
                format!("{parting}, and each opens its own copy of {}", self.name(merge))
            }
            _ if is_extra => format!("{parting}, and {} lets both branches through", self.name(merge)),
            _ => format!("{parting}, but {} does not wait for all of them", self.name(merge)),
        }
    }

    /// The join has fired, and not because a choice before it went another way the first time.
    fn source_of_surplus(&self, join: NodeId, missing: &[FlowId], choice: Option<NodeId>) -> Option<NodeId> {
        let first = self.trace.iter().find(|step| step.node == join || Some(step.node) == choice)?;
        let mut inputs = self.model.incoming.of(join).iter().map(|&arc| &self.model.arcs[arc]);
        let filled = inputs.find(|arc| arc.flow.is_some_and(|flow| !missing.contains(&flow)))?;
        (first.node == join).then_some(filled.source)
    }

    fn blocked_join(&self, missing: &[FlowId], choice: Option<NodeId>) -> String {
        let Element::Node(join) = self.subject else { return String::new() };
        if let Some(source) = self.source_of_surplus(join, missing, choice) {
            return format!(
                "a surplus token from {} is left after this gateway has fired",
                self.name(source)
            );
        }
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
