//! Compensation moves no token. A handler counts as run when its host and a throw that covers it can run.

use bitvec::prelude::*;

use super::{Behaviour, Model};
use crate::diagram::{EventDefinition, NodeId, NodeKind};

impl Model<'_> {
    pub(super) fn only_compensates(&self, event: NodeId) -> bool {
        let definitions = self.definitions(event);
        !definitions.is_empty() && definitions.iter().all(|d| matches!(d, EventDefinition::Compensate(_)))
    }

    fn is_compensation_boundary(&self, node: NodeId) -> bool {
        self.kind(node) == NodeKind::BoundaryEvent
            && self.definitions(node).iter().any(|d| matches!(d, EventDefinition::Compensate(_)))
    }

    /// Each compensation boundary event's host, with the activity associated to the event.
    fn associated_handlers(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        let both_ways = self.diagram.associations.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        both_ways
            .filter(|&(event, handler)| {
                self.is_compensation_boundary(event) && self.kind(handler).is_activity()
            })
            .filter_map(|(event, handler)| Some((self.diagram.nodes[event].attached_to?, handler)))
    }

    fn is_compensation_subprocess(&self, node: NodeId) -> bool {
        self.diagram.nodes[node].triggered_by_event
            && self.starts_of(node).any(|start| self.only_compensates(start))
    }

    pub(super) fn mark_compensation_handlers(&mut self) {
        let marked = (0..self.diagram.nodes.len()).filter(|&node| {
            self.kind(node).is_activity()
                && (self.diagram.nodes[node].for_compensation || self.is_compensation_subprocess(node))
        });
        let handlers: Vec<_> = marked.chain(self.associated_handlers().map(|(_, handler)| handler)).collect();
        for handler in handlers {
            if !self.incoming.has(handler) && self.behaviour[handler] != Behaviour::Inert {
                self.behaviour[handler] = Behaviour::Root;
            }
        }
    }

    /// Corrects `ran` for handlers. It comes in with each handler's inside checked as if the handler ran.
    pub fn settle_compensation(&self, ran: &mut BitSlice) {
        let count = self.diagram.nodes.len();
        let handlers: Vec<_> = (0..count)
            .filter(|&node| self.behaviour[node] == Behaviour::Root && self.kind(node) != NodeKind::Process)
            .collect();
        if handlers.is_empty() {
            return;
        }
        let subprocesses = handlers.iter().filter(|&&handler| self.is_compensation_subprocess(handler));
        let hosts: Vec<_> = subprocesses
            .map(|&handler| (self.scope_of(handler), handler))
            .chain(self.associated_handlers())
            .collect();
        handlers.iter().for_each(|&handler| ran.set(handler, false));
        // A handler that runs may throw compensation in turn.
        loop {
            let really_ran = |node: NodeId| ran[node] && ran[self.root[node]];
            let mut covered = bitvec![0; count];
            for thrower in (0..count).filter(|&node| self.throws(node) && really_ran(node)) {
                self.compensated_by(thrower).for_each(|scope| covered.set(scope, true));
            }
            let is_due = |&&(host, handler): &&(NodeId, NodeId)| {
                self.behaviour[handler] == Behaviour::Root
                    && !ran[handler]
                    && really_ran(host)
                    && self.diagram.ancestry(host).any(|scope| covered[scope])
            };
            let due: Vec<_> = hosts.iter().filter(is_due).collect();
            if due.is_empty() {
                break;
            }
            due.into_iter().for_each(|&(_, handler)| ran.set(handler, true));
        }
    }

    /// The activities or scopes that a throw compensates, with all inside them.
    fn compensated_by(&self, thrower: NodeId) -> impl Iterator<Item = NodeId> {
        self.definitions(thrower).iter().filter_map(move |definition| match definition {
            EventDefinition::Compensate(Some(activity)) => Some(*activity),
            EventDefinition::Compensate(None) => self
                .diagram
                .ancestry(self.scope_of(thrower))
                .find(|&scope| !self.diagram.nodes[scope].triggered_by_event),
            EventDefinition::Cancel => self.transaction_of(thrower),
            _ => None,
        })
    }
}
