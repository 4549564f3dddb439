//! Folds boundary events, subprocesses and event subprocesses.

use super::folder::Folder;
use super::rules::Arrival;
use super::{Edge, EdgeId, Interior, Part, Reduction, Route};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Role};

impl Folder<'_> {
    /// Only the outside triggers the event, and nothing else can tell.
    pub(super) fn is_free_event(&self, event: NodeId) -> bool {
        self.model.outside[event] && !self.model.is_triggered_in_file(event) && !self.model.has_effects(event)
    }

    /// A side branch keeps its scope alive for the scope's other event handlers. That shows only where
    /// there are some, and the scope's last step can be one that others notice.
    fn can_ignore_lifetime(&self, side: NodeId) -> bool {
        let scope = self.model.scope_of(side);
        let (state, sends) = (self.nodes[scope], u32::from(self.model.has_effects(scope)));
        let own = u32::from(self.model.behaviour[side] == Behaviour::EventSubprocess);
        state.interacting == sends || state.handlers == own
    }

    /// Every instance has a token at first, so its event subprocesses get a chance.
    fn begins_busy(&self, scope: NodeId) -> bool {
        self.nodes[scope].has_first_token && !self.nodes[scope].may_lack_token
    }

    /// On a host that can always finish, a free boundary event is one more way to the host's successor.
    /// If it does not interrupt and its token just ends, it is a side branch.
    pub(super) fn fold_boundary(&mut self, event: NodeId) {
        let (Some(host), Some(output)) = (self.model.host_of(event), self.nodes[event].outgoing.only())
        else {
            return;
        };
        if !self.is_free_event(event)
            || self.graph.behaviour[host] != Behaviour::Pass
            || self.model.memory.concerns(host)
        {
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
    pub(super) fn fold_subprocess(&mut self, scope: NodeId) {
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
                && !self.kept[scope]
                && !model.has_effects(scope)
                && !model.outgoing.has(scope)
                && self.can_ignore_lifetime(scope)
                && self.begins_busy(model.scope_of(scope)));
        // As one step, it would be over the moment that it sends, and so might its scope.
        let sends_last = model.has_effects(scope) && !model.outgoing.has(scope);
        if !is_plain
            || sends_last
            || !self.applies(if is_handler { Reduction::SideBranch } else { Reduction::Subprocess })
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
}
