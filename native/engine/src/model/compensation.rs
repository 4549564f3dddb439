//! Compensation moves no token. A handler runs when a throw that covers its host comes after the host has
//! completed, and after each subprocess between the two has.

use bitvec::prelude::*;

use super::{Behaviour, Model};
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::Lists;

/// A throw that covers a host with a handler. Whether it comes late enough is for the search to tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Compensation {
    pub host: NodeId,
    pub thrower: NodeId,
    /// The nearest scope that holds both.
    pub scope: NodeId,
    /// An activity that is still running at the throw.
    pub during: Option<NodeId>,
}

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

    fn handlers(&self) -> impl Iterator<Item = NodeId> {
        (0..self.diagram.nodes.len())
            .filter(|&node| self.behaviour[node] == Behaviour::Root && self.kind(node) != NodeKind::Process)
    }

    /// Each handler after its host. That of a compensation event subprocess is the scope around it.
    pub fn hosts_and_handlers(&self) -> Vec<(NodeId, NodeId)> {
        let subprocesses = self.handlers().filter(|&handler| self.is_compensation_subprocess(handler));
        let associated =
            self.associated_handlers().filter(|&(_, handler)| self.behaviour[handler] == Behaviour::Root);
        subprocesses.map(|handler| (self.scope_of(handler), handler)).chain(associated).collect()
    }

    /// For each activity or scope, the throws that compensate it and all inside it.
    pub fn compensation_throws(&self) -> Lists {
        let count = self.diagram.nodes.len();
        let throwers = (0..count).filter(|&node| self.throws(node));
        let pairs: Vec<_> = throwers
            .flat_map(|thrower| self.compensated_by(thrower).map(move |node| (node, thrower)))
            .collect();
        Lists::from_pairs(count, &pairs)
    }

    pub fn throws_covering(&self, host: NodeId, throws: &Lists) -> impl Iterator<Item = NodeId> {
        self.diagram.ancestry(host).flat_map(|scope| throws.of(scope)).copied()
    }

    /// `None` where no run has both: the throw lies in a handler, or the host is a whole process.
    pub fn compensation(&self, host: NodeId, thrower: NodeId) -> Option<Compensation> {
        if self.root[host] != self.root[thrower] || self.root[host] == host {
            return None;
        }
        // A parent comes before its children.
        let (mut ours, mut theirs) = (self.scope_of(host), self.scope_of(thrower));
        while ours != theirs {
            (ours, theirs) = (self.scope_of(ours.max(theirs)), ours.min(theirs));
        }
        Some(Compensation { host, thrower, scope: ours, during: self.runs_during(thrower) })
    }

    /// Gateways take no time, so a throw that only they part from a non-interrupting boundary event comes
    /// while the event's activity runs. Not so if the activity triggers the event as it ends.
    fn runs_during(&self, thrower: NodeId) -> Option<NodeId> {
        let only_source = |&node: &NodeId| match self.incoming.of(node) {
            &[arc] => Some(self.arcs[arc].source),
            _ => None,
        };
        let mut way_back = std::iter::successors(only_source(&thrower), only_source).take(self.arcs.len());
        let event = way_back
            .find(|&node| !self.kind(node).is_gateway() || self.behaviour[node] != Behaviour::Pass)?;
        let is_last = self.raises.throwers.of(event).iter().any(|&inner| !self.outgoing.has(inner));
        self.host_of(event).filter(|_| !self.interrupts(event) && !is_last)
    }

    /// Corrects `ran` for handlers. It comes in with each handler's inside checked as if the handler ran.
    /// `is_in_time` has the hosts after whose completion a throw of their own instance comes.
    pub fn settle_compensation(&self, ran: &mut BitSlice, is_in_time: &BitSlice) {
        if self.handlers().next().is_none() {
            return;
        }
        self.handlers().for_each(|handler| ran.set(handler, false));
        let (hosts, throws) = (self.hosts_and_handlers(), self.compensation_throws());
        // A handler that runs may throw compensation in turn.
        loop {
            let really_ran = |node: NodeId| ran[node] && ran[self.root[node]];
            let is_due = |&&(host, handler): &&(NodeId, NodeId)| {
                // A scope's own compensation event subprocess also answers a throw inside it, such as a cancel end.
                let is_own = |thrower| {
                    self.scope_of(handler) == host
                        && self.diagram.ancestry(thrower).any(|scope| scope == host)
                };
                let is_from_elsewhere = |thrower| {
                    really_ran(thrower) && (is_own(thrower) || self.compensation(host, thrower).is_none())
                };
                !ran[handler]
                    && really_ran(host)
                    && (is_in_time[host] || self.throws_covering(host, &throws).any(is_from_elsewhere))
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
