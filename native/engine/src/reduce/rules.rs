//! Applies the folding rules until none fits. Those for steps and loops are here; each states its precondition.

use super::folder::Folder;
use super::{Edge, EdgeId, Reduction, Route};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Role};

const MOST_ROUNDS: usize = 16;

/// What the target of an edge does with tokens that come on several edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrival {
    Sink,
    Merge,
    ParallelJoin,
    InclusiveJoin,
}

impl Folder<'_> {
    pub fn fold(&mut self) {
        for edge in 0..self.edges.len() {
            let Edge { source, target, .. } = self.edges[edge];
            let meets_others = target.is_some_and(|target| self.nodes[target].incoming.count > 1);
            if self.is_live[edge] && meets_others && self.nodes[source].outgoing.count > 1 {
                self.fold_branches(edge);
            }
        }
        self.fold_pending();
        // Each round opens the way for the next, as when it turns a caller into a service.
        for _ in 0..MOST_ROUNDS {
            if !(self.fold_calls() || self.fold_choices() || self.fold_escalations()) {
                break;
            }
            self.fold_pending();
        }
        self.cap_surplus_branches();
        self.cap_branches_with_a_way_out();
    }

    fn fold_pending(&mut self) {
        while let Some(node) = self.pending.pop() {
            if self.nodes[node].is_gone {
                continue;
            }
            match self.graph.behaviour[node] {
                Behaviour::Boundary => self.fold_boundary(node),
                Behaviour::Subprocess | Behaviour::EventSubprocess => self.fold_subprocess(node),
                _ if self.nodes[node].boundaries > 0 => {
                    self.model.boundaries.of(node).iter().for_each(|&event| self.fold_boundary(event));
                }
                _ if self.is_quiet(node) => {
                    self.fold_loop(node);
                    self.fold_step(node);
                }
                _ => {}
            }
        }
    }

    /// Given a token on each input, the node is always ready, and nothing else can tell that it ran.
    pub(super) fn is_quiet(&self, node: NodeId) -> bool {
        let is_ready = match self.graph.behaviour[node] {
            Behaviour::Pass | Behaviour::ParallelJoin | Behaviour::InclusiveJoin => true,
            Behaviour::Race => !self.nodes[node].has_race,
            _ => false,
        };
        is_ready
            && self.nodes[node].boundaries == 0
            && (!self.model.has_effects(node) || self.graph.quiet_throwers[node])
    }

    pub(super) fn arrival(&self, target: Option<NodeId>) -> Arrival {
        match target.map(|target| self.graph.behaviour[target]) {
            None => Arrival::Sink,
            Some(Behaviour::ParallelJoin) => Arrival::ParallelJoin,
            Some(Behaviour::InclusiveJoin) => Arrival::InclusiveJoin,
            Some(_) => Arrival::Merge,
        }
    }

    /// A token on the node's input listens for a signal, while one further back does not yet.
    pub fn hears_signals(&self, node: NodeId) -> bool {
        self.model.signals.received.has(node) || self.nodes[node].races_for_signal
    }

    /// A quiet node with one input and at most one output becomes part of its input.
    fn fold_step(&mut self, node: NodeId) {
        let Some(input) = self.nodes[node].incoming.only().filter(|_| !self.kept[node]) else { return };
        let may_fold = match self.nodes[node].outgoing.only() {
            Some(output) => {
                let listens = self.edges[output].target.is_some_and(|target| self.hears_signals(target));
                output != input && !listens && self.applies(Reduction::Sequence)
            }
            None => self.nodes[node].outgoing.count == 0 && self.applies(Reduction::Sink),
        };
        if may_fold {
            self.absorb(node);
        }
    }

    pub fn absorb(&mut self, node: NodeId) {
        let Some(input) = self.nodes[node].incoming.only() else { return };
        let before = self.edges[input];
        let (target, route) = match self.nodes[node].outgoing.only() {
            Some(output) => {
                self.remove_edge(output);
                (self.edges[output].target, Route::Through(before.route, node, self.edges[output].route))
            }
            None => (None, Route::Into(before.route, node)),
        };
        let route = self.graph.routes.add(route);
        self.replace_edge(input, Edge { target, route, ..before });
        self.remove_node(node);
        if target.is_none() {
            self.sinks.entry(self.model.scope_of(node)).or_default().push(input);
        }
        self.fold_branches(input);
    }

    /// A quiet merge leads only to a quiet choice, which can go back to it and can also go on.
    fn fold_loop(&mut self, node: NodeId) {
        let Some((merge, forward, choice)) = self.loop_body(node) else { return };
        let Some(back) = self.twin((choice, false, Some(merge), Role::OneOf)) else { return };
        if self.applies(Reduction::Loop) {
            self.join_edges(forward, back, self.edges[forward].role, Route::Either);
            self.pending.extend([merge, choice]);
        }
    }

    fn loop_body(&self, node: NodeId) -> Option<(NodeId, EdgeId, NodeId)> {
        let forward = match self.nodes[node].incoming.count {
            1 => self.nodes[node].incoming.only(),
            _ => self.nodes[node].outgoing.only(),
        }?;
        let (merge, choice) = (self.edges[forward].source, self.edges[forward].target?);
        let is_loop = !self.edges[forward].is_entry
            && self.model.kind(choice).is_gateway()
            && self.nodes[choice].one_of.count > 1
            && self.nodes[choice].incoming.count == 1
            && self.nodes[merge].outgoing.count == 1
            && self.arrival(Some(merge)) == Arrival::Merge
            && self.is_quiet(merge)
            && self.is_quiet(choice);
        is_loop.then_some((merge, forward, choice))
    }
}
