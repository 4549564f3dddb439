//! How a node comes to fire.

use super::Model;
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::Lists;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    /// A process, or a compensation handler, whose inside is checked on its own.
    Root,
    /// Once per token, with nothing to wait for.
    Pass,
    /// Once per token, when its message or signal is there.
    Catch,
    /// An event-based gateway.
    Race,
    ParallelJoin,
    InclusiveJoin,
    Subprocess,
    EventSubprocess,
    /// A start event, or a receive task or event-based gateway that acts as one.
    Start,
    Boundary,
    /// A link throw event with no catch.
    BrokenLink,
    /// An event subprocess with no content, or a boundary event that moves no token.
    Inert,
}

impl Behaviour {
    pub fn takes_tokens(self) -> bool {
        !matches!(self, Self::Root | Self::EventSubprocess | Self::Start | Self::Boundary | Self::Inert)
    }
}

impl Model<'_> {
    pub(super) fn assign_behaviours(&mut self) {
        let count = self.diagram.nodes.len();
        self.behaviour = (0..count).map(|node| self.behaviour_of(node)).collect();
        self.mark_compensation_handlers();
        let attached = (0..count).filter(|&node| self.behaviour[node] == Behaviour::Boundary);
        self.boundaries = Lists::new(count, attached.filter_map(|event| Some((self.host_of(event)?, event))));
        self.root = (0..count).collect();
        for node in 0..count {
            if self.behaviour[node] != Behaviour::Root {
                self.root[node] = self.root[self.scope_of(node)];
            }
        }
    }

    /// The activity that a boundary event is attached to, if that is one of its own scope.
    pub fn host_of(&self, event: NodeId) -> Option<NodeId> {
        let host = self.diagram.nodes[event].attached_to?;
        let is_handler = self.diagram.nodes[host].triggered_by_event && !self.incoming.has(host);
        (self.kind(host).is_activity() && !is_handler && self.scope_of(host) == self.scope_of(event))
            .then_some(host)
    }

    pub(super) fn instantiates(&self, node: NodeId) -> bool {
        self.diagram.nodes[node].instantiate
            && !self.incoming.has(node)
            && self.kind(self.scope_of(node)) == NodeKind::Process
    }

    fn behaviour_of(&self, id: NodeId) -> Behaviour {
        let node = &self.diagram.nodes[id];
        let inputs = self.incoming.of(id).len();
        let scope_kind = self.kind(self.scope_of(id));
        match node.kind {
            NodeKind::Process => Behaviour::Root,
            NodeKind::StartEvent if scope_kind == NodeKind::AdHocSubProcess => Behaviour::Pass,
            NodeKind::StartEvent => Behaviour::Start,
            NodeKind::ReceiveTask | NodeKind::EventBasedGateway if self.instantiates(id) => Behaviour::Start,
            NodeKind::ReceiveTask | NodeKind::CatchEvent => Behaviour::Catch,
            NodeKind::EventBasedGateway => Behaviour::Race,
            NodeKind::BoundaryEvent if self.host_of(id).is_none() || self.only_compensates(id) => {
                Behaviour::Inert
            }
            NodeKind::BoundaryEvent => Behaviour::Boundary,
            NodeKind::ParallelGateway if inputs > 1 => Behaviour::ParallelJoin,
            NodeKind::InclusiveGateway | NodeKind::ComplexGateway if inputs > 1 => Behaviour::InclusiveJoin,
            kind if kind.is_subprocess() => {
                match (node.triggered_by_event && inputs == 0, self.children.has(id)) {
                    (true, true) => Behaviour::EventSubprocess,
                    (true, false) => Behaviour::Inert,
                    (false, true) => Behaviour::Subprocess,
                    (false, false) => Behaviour::Pass,
                }
            }
            _ => Behaviour::Pass,
        }
    }

    /// The node waits for a trigger. The start event of a plain subprocess or of a handler does not.
    pub(super) fn listens(&self, node: NodeId) -> bool {
        match self.behaviour[node] {
            Behaviour::Catch | Behaviour::Boundary => true,
            Behaviour::Start => {
                let scope = self.scope_of(node);
                self.kind(scope) == NodeKind::Process || self.behaviour[scope] == Behaviour::EventSubprocess
            }
            _ => false,
        }
    }

    /// Records that one of the node's triggers comes from the outside.
    pub(super) fn trust_outside(&mut self, node: NodeId) {
        self.outside.set(node, true);
    }

    /// Leaves to the outside all triggers that nothing in a file can give.
    pub(super) fn trust_outside_events(&mut self) {
        use EventDefinition::{Cancel, Error, Escalation, Message, Signal};
        for node in 0..self.diagram.nodes.len() {
            let definitions = self.definitions(node);
            let raisable = self.behaviour[node] != Behaviour::Catch;
            let may_come_from_file = |definition: &_| match definition {
                Message { .. } | Signal(_) => true,
                Error(_) | Escalation(_) | Cancel => raisable,
                _ => false,
            };
            let is_untyped = definitions.is_empty() && self.kind(node) != NodeKind::ReceiveTask;
            if !self.listens(node) || is_untyped || !definitions.iter().all(may_come_from_file) {
                self.trust_outside(node);
            }
        }
    }

    /// A catch that the outside can always let go is a plain step.
    pub(super) fn skip_needless_waits(&mut self) {
        for node in 0..self.diagram.nodes.len() {
            if self.needs_all_triggers(node) && self.is_triggered_in_file(node) {
                self.outside.set(node, false);
            }
            if self.behaviour[node] == Behaviour::Catch
                && self.outside[node]
                && !self.is_triggered_in_file(node)
            {
                self.behaviour[node] = Behaviour::Pass;
            }
        }
    }

    pub fn needs_all_triggers(&self, node: NodeId) -> bool {
        self.diagram.nodes[node].waits_for_all && self.definitions(node).len() > 1
    }
}
