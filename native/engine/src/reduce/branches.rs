//! Folds edges that run side by side between the same two nodes.

use rustc_hash::FxHashMap;

use super::folder::Folder;
use super::rules::Arrival;
use super::{Edge, EdgeId, Reduction, Route};
use crate::budget::BOUND;
use crate::diagram::NodeId;
use crate::model::{Role, Tie};

impl Folder<'_> {
    /// Folds `id` into the edges that leave the same node and arrive at the same one.
    pub(super) fn fold_branches(&mut self, mut id: EdgeId) {
        while let Some(folded) = self.fold_into_twin(id) {
            id = folded;
        }
        let edge = self.edges[id];
        if self.may_have_twin(&edge) {
            self.twins.insert(Self::key(&edge), id);
        }
        self.pending.push(edge.source);
        self.pending.extend(edge.target);
    }

    /// An event that has to wait is no alternative to a way that is always open. One that ends its path
    /// has no flow on which a trace could show a doubling, so it cannot stand for another branch.
    fn may_have_twin(&self, edge: &Edge) -> bool {
        let (routes, model) = (&self.graph.routes, self.model);
        let is_bare = |mut way| {
            while let Route::Either(first, _) = routes.get(way) {
                way = first;
            }
            matches!(routes.get(way), Route::Arc(arc) if model.is_transient(&model.arcs[arc]))
        };
        let is_bare_event = matches!(routes.get(edge.route), Route::Into(way, _) if is_bare(way));
        !edge.is_race
            && !is_bare_event
            && !model.memory.concerns(edge.source)
            && (edge.is_entry || self.nodes[edge.source].outgoing.count > 1)
    }

    fn fold_into_twin(&mut self, id: EdgeId) -> Option<EdgeId> {
        use Role::{Always, OneOf, Optional, Otherwise, Usual};
        let edge = self.edges[id];
        if !self.may_have_twin(&edge) {
            return None;
        }
        let source = self.nodes[edge.source];
        let arrival = self.arrival(edge.target);
        // A join does not wait for an ad-hoc entry that has yet to start.
        let starts_any_time = edge.is_entry && edge.role == Optional;
        let synchronises = arrival == Arrival::Sink || (arrival != Arrival::Merge && !starts_any_time);
        let accepts_any_one = arrival != Arrival::ParallelJoin;
        let partners: &[Role] = match edge.role {
            Always => &[Always, Optional],
            OneOf => &[OneOf],
            Optional => &[Optional, Otherwise, Always, Usual],
            Otherwise => &[Optional],
            Usual => &[Usual, Optional],
            Role::Tied(tie) if accepts_any_one => {
                return self.fold_tie(&self.model.ties[tie as usize], synchronises);
            }
            Role::Tied(_) | Role::Alone | Role::Never => &[],
        };
        partners.iter().find_map(|&partner| {
            let twin = self.twin(Self::key(&Edge { role: partner, ..edge })).filter(|&twin| twin != id)?;
            let (reduction, role) = match (edge.role, partner) {
                (Always, Always) | (Usual, Usual) if synchronises => (Reduction::ParallelBranches, partner),
                (Usual, Optional) | (Optional, Usual) if synchronises && accepts_any_one => {
                    (Reduction::InclusiveBranches, Usual)
                }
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
            let order = |edge: EdgeId| (!matches!(self.edges[edge].role, Always | Usual), edge);
            let (first, second) = if order(twin) < order(id) { (twin, id) } else { (id, twin) };
            self.join_edges(first, second, role, if is_parallel { Route::Both } else { Route::Either });
            Some(first)
        })
    }

    /// A tie whose edges all arrive at one node is one edge, if that node makes one token of each outcome.
    /// Until then no edge of it is joined with another, so each still has the number of its arc.
    fn fold_tie(&mut self, tie: &Tie, synchronises: bool) -> Option<EdgeId> {
        let (&first, traced) = tie.outcomes[0].split_first()?;
        let edge = self.edges[first];
        let folds = tie.arcs.iter().rev().all(|&arc| self.edges[arc].target == edge.target)
            && (synchronises || tie.outcomes.last()?.len() == 1)
            && self.applies_before(Reduction::TiedBranches, edge.target);
        if !folds {
            return None;
        }
        let role = match self.nodes[edge.source].otherwise.count {
            _ if tie.may_take_none => Role::Optional,
            0 => Role::Always,
            _ => Role::Usual,
        };
        traced.iter().for_each(|&arc| self.join_edges(first, arc, role, Route::Both));
        for &arc in tie.arcs.iter().filter(|arc| !tie.outcomes[0].contains(arc)) {
            self.join_edges(first, arc, role, Route::Either);
        }
        Some(first)
    }

    /// Two tokens on different alternatives would be merged by an inclusive join. Folding those assumes
    /// that there is only ever one, and the search checks the assumption. Behind a non-interrupting event,
    /// an empty input also makes the join wait for the event's host, so the inputs must stay apart.
    pub(super) fn applies_before(&mut self, reduction: Reduction, target: Option<NodeId>) -> bool {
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

    pub(super) fn join_edges(
        &mut self,
        first: EdgeId,
        second: EdgeId,
        role: Role,
        combine: fn(usize, usize) -> Route,
    ) {
        let route = self.graph.routes.add(combine(self.edges[first].route, self.edges[second].route));
        self.remove_edge(second);
        self.replace_edge(first, Edge { role, route, ..self.edges[first] });
    }

    /// Optional edges between the same two nodes are interchangeable, so a few stand for all: as many as
    /// it takes to fill a flow to its bound. Into a merge that caps the tokens, which counts as a bound.
    pub(super) fn cap_surplus_branches(&mut self) {
        let mut seen: FxHashMap<_, (usize, EdgeId)> = FxHashMap::default();
        for id in 0..self.edges.len() {
            let edge = self.edges[id];
            let is_free = edge.role == Role::Optional && !self.model.memory.concerns(edge.source);
            if !self.is_live[id] || !is_free || edge.is_entry || edge.target.is_none() {
                continue;
            }
            let (count, last) = seen.entry(Self::key(&edge)).or_default();
            if *count <= BOUND {
                (*count, *last) = (*count + 1, id);
            } else if self.applies(Reduction::SurplusBranches) {
                let arrival = self.arrival(edge.target);
                let combine = if arrival == Arrival::Merge { Route::Either } else { Route::Both };
                self.join_edges(*last, id, Role::Optional, combine);
                // A node that only uses up tokens cannot tell four from more.
                let counts = |merge| !self.is_quiet(merge) || self.nodes[merge].outgoing.count > 0;
                if arrival == Arrival::Merge && edge.target.is_some_and(counts) {
                    self.graph.capped.set(edge.source, true);
                }
            }
        }
    }
}
