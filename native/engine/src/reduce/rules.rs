//! The folding rules, each with its precondition.

use rustc_hash::FxHashMap;

use super::folder::Folder;
use super::{Edge, EdgeId, Interior, Part, Reduction, Route};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Role};
use crate::net::BOUND;

const MOST_CALL_DEPTH: usize = 16;

/// What the target of an edge does with tokens that come on several edges.
#[derive(Clone, Copy, PartialEq)]
enum Arrival {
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
        // Each round can turn the callers of the round before into services.
        for _ in 0..MOST_CALL_DEPTH {
            if !self.fold_calls() {
                break;
            }
            self.fold_pending();
        }
        self.cap_surplus_branches();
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
    fn is_quiet(&self, node: NodeId) -> bool {
        let is_ready = match self.graph.behaviour[node] {
            Behaviour::Pass | Behaviour::ParallelJoin | Behaviour::InclusiveJoin => true,
            Behaviour::Race => {
                !self.model.outgoing.of(node).iter().any(|&arc| self.model.is_race(&self.model.arcs[arc]))
            }
            _ => false,
        };
        is_ready && self.nodes[node].boundaries == 0 && !self.model.has_effects(node)
    }

    fn arrival(&self, target: Option<NodeId>) -> Arrival {
        match target.map(|target| self.graph.behaviour[target]) {
            None => Arrival::Sink,
            Some(Behaviour::ParallelJoin) => Arrival::ParallelJoin,
            Some(Behaviour::InclusiveJoin) => Arrival::InclusiveJoin,
            Some(_) => Arrival::Merge,
        }
    }

    /// A token on the node's input listens for a signal, while one further back does not yet.
    pub fn hears_signals(&self, node: NodeId) -> bool {
        let hears = |node| self.model.signals.received.has(node);
        let mut successors = self.model.outgoing.of(node).iter().map(|&arc| self.model.arcs[arc].target);
        hears(node) || (self.graph.behaviour[node] == Behaviour::Race && successors.any(hears))
    }

    /// A quiet node with one input and at most one output becomes part of its input.
    fn fold_step(&mut self, node: NodeId) {
        let Some(input) = self.nodes[node].incoming.only() else { return };
        let may_fold = match self.nodes[node].outgoing.only() {
            Some(output) => {
                let listens = self.edges[output].target.is_some_and(|target| self.hears_signals(target));
                output != input && !listens && self.applies(Reduction::Sequence)
            }
            None => self.nodes[node].outgoing.count == 0 && !self.kept[node] && self.applies(Reduction::Sink),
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

    /// Folds `id` into the edges that leave the same node and arrive at the same one.
    fn fold_branches(&mut self, mut id: EdgeId) {
        while let Some(folded) = self.fold_into_twin(id) {
            id = folded;
        }
        let edge = self.edges[id];
        if edge.is_entry || self.nodes[edge.source].outgoing.count > 1 {
            self.twins.insert(Self::key(&edge), id);
        }
        self.pending.push(edge.source);
        self.pending.extend(edge.target);
    }

    fn fold_into_twin(&mut self, id: EdgeId) -> Option<EdgeId> {
        use Role::{Always, OneOf, Optional, Otherwise};
        let edge = self.edges[id];
        if edge.is_race || (!edge.is_entry && self.nodes[edge.source].outgoing.count == 1) {
            return None;
        }
        let source = self.nodes[edge.source];
        let arrival = self.arrival(edge.target);
        let synchronises = arrival != Arrival::Merge;
        let accepts_any_one = arrival != Arrival::ParallelJoin;
        let partners: &[Role] = match edge.role {
            Always => &[Always, Optional],
            OneOf => &[OneOf],
            Optional => &[Optional, Otherwise, Always],
            Otherwise => &[Optional],
            Role::Never => &[],
        };
        partners.iter().find_map(|&partner| {
            let twin = self.twin(Self::key(&Edge { role: partner, ..edge })).filter(|&twin| twin != id)?;
            let (reduction, role) = match (edge.role, partner) {
                (Always, Always) if synchronises => (Reduction::ParallelBranches, Always),
                (OneOf, OneOf) if accepts_any_one => (Reduction::ExclusiveBranches, OneOf),
                (Optional, Otherwise) | (Otherwise, Optional)
                    if accepts_any_one && source.optional.count == 1 =>
                {
                    (Reduction::ExclusiveBranches, Always)
                }
                (Optional, Optional) if synchronises && accepts_any_one => {
                    (Reduction::InclusiveBranches, Optional)
                }
                (Always, Optional) | (Optional, Always)
                    if synchronises && accepts_any_one && source.otherwise.count == 0 =>
                {
                    (Reduction::InclusiveBranches, Always)
                }
                _ => return None,
            };
            let is_parallel = reduction == Reduction::ParallelBranches;
            if !self.applies_before(reduction, edge.target.filter(|_| !is_parallel)) {
                return None;
            }
            // Traces take the branch that is always taken, or else the one that comes first in the file.
            let order = |edge: EdgeId| (self.edges[edge].role != Always, edge);
            let (first, second) = if order(twin) < order(id) { (twin, id) } else { (id, twin) };
            self.join_edges(first, second, role, if is_parallel { Route::Both } else { Route::Either });
            Some(first)
        })
    }

    /// Two tokens on different alternatives would be merged by an inclusive join. Folding those assumes
    /// that there is only ever one, and the search checks the assumption. Behind a non-interrupting event,
    /// an empty input also makes the join wait for the event's host, so the inputs must stay apart.
    fn applies_before(&mut self, reduction: Reduction, target: Option<NodeId>) -> bool {
        match target.filter(|_| self.arrival(target) == Arrival::InclusiveJoin) {
            Some(join) if self.kept[join] || self.follows_side_event[join] || !self.applies(reduction) => {
                false
            }
            Some(join) => {
                self.graph.assumed_safe.set(join, true);
                true
            }
            None => self.applies(reduction),
        }
    }

    fn join_edges(&mut self, first: EdgeId, second: EdgeId, role: Role, combine: fn(usize, usize) -> Route) {
        let route = self.graph.routes.add(combine(self.edges[first].route, self.edges[second].route));
        self.remove_edge(second);
        self.replace_edge(first, Edge { role, route, ..self.edges[first] });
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
            && self.nodes[choice].outgoing.count > 1
            && self.nodes[choice].incoming.count == 1
            && self.nodes[merge].outgoing.count == 1
            && self.arrival(Some(merge)) == Arrival::Merge
            && self.is_quiet(merge)
            && self.is_quiet(choice);
        is_loop.then_some((merge, forward, choice))
    }

    /// Only the outside triggers the event, and nothing else can tell.
    fn is_free_event(&self, event: NodeId) -> bool {
        self.model.outside[event] && !self.model.is_triggered_in_file(event) && !self.model.has_effects(event)
    }

    /// A side branch keeps its scope alive for the scope's other event handlers. That shows only where
    /// there are some, and the scope's last step can be one that others notice.
    fn can_ignore_lifetime(&self, side: NodeId) -> bool {
        let state = self.nodes[self.model.scope_of(side)];
        let own = u32::from(self.model.behaviour[side] == Behaviour::EventSubprocess);
        !state.interacts || state.handlers == own
    }

    /// Every instance has a token at first, so its event subprocesses get a chance.
    fn begins_busy(&self, scope: NodeId) -> bool {
        self.nodes[scope].has_first_token && !self.nodes[scope].may_lack_token
    }

    /// On a host that can always finish, a free boundary event is one more way to the host's successor.
    /// If it does not interrupt and its token just ends, it is a side branch.
    fn fold_boundary(&mut self, event: NodeId) {
        let (Some(host), Some(output)) = (self.model.host_of(event), self.nodes[event].outgoing.only())
        else {
            return;
        };
        if !self.is_free_event(event) || self.graph.behaviour[host] != Behaviour::Pass {
            return;
        }
        let side = self.edges[output];
        if self.model.interrupts(event) {
            let Some(main) = self.nodes[host].outgoing.only() else { return };
            if self.edges[main].target != side.target
                || self.arrival(side.target) == Arrival::ParallelJoin
                || !self.applies_before(Reduction::BoundaryBranch, side.target)
            {
                return;
            }
            self.edges[output].route = self.graph.routes.add(Route::From(event, side.route));
            self.join_edges(main, output, self.edges[main].role, Route::Either);
            self.pending.extend(side.target);
        } else if side.target.is_none()
            && self.can_ignore_lifetime(event)
            && self.applies(Reduction::SideBranch)
        {
            self.remove_edge(output);
            self.set_aside(host, [Part::Node(event), Part::Route(side.route)]);
        } else {
            return;
        }
        self.remove_node(event);
    }

    /// A subprocess in which every token just ends is a task. An event subprocess of that kind which
    /// is free and does not interrupt is a side branch of its scope.
    fn fold_subprocess(&mut self, scope: NodeId) {
        if self.nodes[scope].obstacles > 0 {
            return;
        }
        let model = self.model;
        let sinks = self.sinks.get(&scope).into_iter().flatten().copied();
        let mut sinks: Vec<_> = sinks.filter(|&edge| self.is_live[edge]).collect();
        sinks.sort_unstable();
        let starts: Vec<_> = model.starts_of(scope).collect();
        let is_handler = model.behaviour[scope] == Behaviour::EventSubprocess;
        let is_side_branch = |&start: &NodeId| self.is_free_event(start) && !model.interrupts(start);
        let is_plain = !is_handler
            || (starts.iter().all(is_side_branch)
                && !model.has_effects(scope)
                && self.can_ignore_lifetime(scope)
                && self.begins_busy(model.scope_of(scope)));
        if !is_plain || !self.applies(if is_handler { Reduction::SideBranch } else { Reduction::Subprocess })
        {
            return;
        }
        let route_of = |&edge: &EdgeId| Part::Route(self.edges[edge].route);
        let everything: Vec<_> =
            starts.iter().map(|&start| Part::Node(start)).chain(sinks.iter().map(route_of)).collect();
        // A start that gives a token leaves time for the boundary events.
        let start =
            sinks.first().map(|&edge| self.edges[edge]).filter(|edge| !edge.is_entry).map(|edge| edge.source);
        let is_traced = |edge: &Edge| start.map_or(edge.role == Role::Always, |start| edge.source == start);
        let routes =
            sinks.iter().map(|&edge| self.edges[edge]).filter(is_traced).map(|edge| edge.route).collect();
        self.graph.interiors.insert(scope, Interior { start: start.or(starts.first().copied()), routes });
        self.set_aside(scope, everything);
        sinks.into_iter().for_each(|edge| self.remove_edge(edge));
        starts.into_iter().for_each(|start| self.nodes[start].is_gone = true);
        if is_handler {
            self.set_aside(model.scope_of(scope), [Part::Node(scope)]);
            self.remove_node(scope);
        } else {
            self.graph.behaviour[scope] = Behaviour::Pass;
            self.pending.push(scope);
        }
    }

    /// Optional edges between the same two nodes are interchangeable, so a few stand for all: as many as
    /// it takes to fill a flow to its bound. Into a merge that caps the tokens, which counts as a bound.
    fn cap_surplus_branches(&mut self) {
        let mut seen: FxHashMap<_, (usize, EdgeId)> = FxHashMap::default();
        for id in 0..self.edges.len() {
            let edge = self.edges[id];
            if !self.is_live[id] || edge.role != Role::Optional || edge.is_entry || edge.target.is_none() {
                continue;
            }
            let (count, last) = seen.entry(Self::key(&edge)).or_default();
            if *count <= BOUND {
                (*count, *last) = (*count + 1, id);
            } else if self.applies(Reduction::SurplusBranches) {
                let arrival = self.arrival(edge.target);
                let combine = if arrival == Arrival::Merge { Route::Either } else { Route::Both };
                self.join_edges(*last, id, Role::Optional, combine);
                if arrival == Arrival::Merge && self.graph.capped.last() != Some(&edge.source) {
                    self.graph.capped.push(edge.source);
                }
            }
        }
    }
}
