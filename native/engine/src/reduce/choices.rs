//! Folds the edges of an exclusive choice that show nothing which its other edges do not.
//!
//! All edges of a choice can hold two tokens, or none can, unless an inclusive join on a loop through it waits for
//! some. So an edge that is left out becomes part of another's route.

use std::cell::LazyCell;

use bitvec::prelude::*;

use super::folder::Folder;
use super::rules::Arrival;
use super::{EdgeId, Reduction, Route};
use crate::diagram::{NodeId, NodeKind};
use crate::graphs::Components;
use crate::model::{Behaviour, Model, Raise, Role};

/// How many nodes are looked at for another way to an edge's target.
const MOST_ON_THE_WAY: usize = 12;

impl Folder<'_> {
    /// True if an edge was folded.
    pub(super) fn fold_choices(&mut self) -> bool {
        let (mut has_folded, model) = (false, self.model);
        let (talking, behind_own_join) =
            (LazyCell::new(|| talking_scopes(model)), LazyCell::new(|| on_loops_with_inclusive_joins(model)));
        for node in 0..self.nodes.len() {
            if !self.is_choice(node) || behind_own_join[node] {
                continue;
            }
            let mut edges: Vec<_> = self.edges_out_of(node).collect();
            for place in (0..edges.len()).rev() {
                let (edge, other) = (edges[place], edges.get(usize::from(place == 0)).copied());
                if let Some(other) = other
                    .filter(|_| self.fold_way_out(edge, |scope| talking[scope]) || self.is_shortcut(edge))
                {
                    self.pending.extend(self.edges[edge].target);
                    self.join_edges(other, edge, Role::OneOf, Route::Either);
                    self.pending.push(node);
                    edges.remove(place);
                    has_folded = true;
                }
            }
        }
        has_folded
    }

    fn edges_out_of(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        self.model.outgoing.of(node).iter().copied().filter(|&edge| self.is_live[edge])
    }

    /// It passes each token to one edge, unnoticed.
    fn passes_one_on(&self, node: NodeId) -> bool {
        let state = self.nodes[node];
        !state.is_gone
            && (state.outgoing.count == 1 || state.outgoing.count == state.one_of.count)
            && self.graph.behaviour[node] == Behaviour::Pass
            && self.is_quiet(node)
    }

    fn is_choice(&self, node: NodeId) -> bool {
        self.nodes[node].one_of.count > 1
            && self.passes_one_on(node)
            && self.model.kind(node) != NodeKind::EventBasedGateway
    }

    /// A token can get to the edge's merge without it, by steps that nothing notices.
    fn is_shortcut(&mut self, edge: EdgeId) -> bool {
        let (source, target) = (self.edges[edge].source, self.edges[edge].target);
        let is_merge =
            |node| self.arrival(Some(node)) == Arrival::Merge && self.nodes[node].incoming.count > 1;
        if !target.is_some_and(is_merge) || self.model.outgoing.of(source).len() > MOST_ON_THE_WAY {
            return false;
        }
        let (mut on_the_way, mut done) = (vec![source], 0);
        while let Some(&node) = on_the_way.get(done).filter(|_| done < MOST_ON_THE_WAY) {
            done += 1;
            for next in self
                .edges_out_of(node)
                .filter(|&other| other != edge)
                .take(MOST_ON_THE_WAY)
                .map(|other| self.edges[other].target)
            {
                if next == target {
                    on_the_way.clear();
                    break;
                }
                on_the_way
                    .extend(next.filter(|&next| self.passes_one_on(next) && !on_the_way.contains(&next)));
            }
        }
        on_the_way.is_empty() && self.applies(Reduction::Shortcut)
    }

    /// An end that cancels its scope only cuts runs short, where nothing outside of the scope can tell. It may
    /// also be the way out of a stall, which the search checks.
    fn fold_way_out(&mut self, id: EdgeId, is_talking: impl Fn(NodeId) -> bool) -> bool {
        let (model, edge) = (self.model, self.edges[id]);
        let Some(end) = edge.target.filter(|&end| model.kind(end) == NodeKind::EndEvent && !self.kept[end])
        else {
            return false;
        };
        let scope = model.scope_of(end);
        if model.raises.of(end) != [Raise::Ends { scope }]
            || model.memory.concerns(end)
            || is_talking(scope)
            || !self.applies(Reduction::Termination)
        {
            return false;
        }
        self.edges[id].route = self.graph.routes.add(Route::Into(edge.route, end));
        self.graph.ends_left_out.push(end);
        if self.nodes[end].incoming.count == 1 {
            self.remove_node(end);
        }
        true
    }
}

fn on_loops_with_inclusive_joins(model: &Model) -> BitVec {
    let (nodes, mut links) = (0..model.diagram.nodes.len(), Vec::new());
    let joins = nodes.clone().filter(|&node| model.behaviour[node] == Behaviour::InclusiveJoin);
    let mut has_join = bitvec![0; nodes.len()];
    if joins.clone().next().is_none() {
        return has_join;
    }
    nodes.clone().for_each(|node| model.for_each_successor(node, |next| links.push((node, next))));
    let loops = Components::new(nodes.len(), &links);
    joins.for_each(|join| has_join.set(loops.of[join], true));
    nodes.map(|node| has_join[loops.of[node]]).collect()
}

/// The scopes in which something takes or sends a message or signal, or raises what goes beyond them.
fn talking_scopes(model: &Model) -> BitVec {
    let mut talking = bitvec![0; model.diagram.nodes.len()];
    for node in 0..talking.len() {
        let around = model.diagram.ancestry(model.scope_of(node));
        if [&model.messages, &model.signals]
            .iter()
            .any(|channels| channels.sent.has(node) || channels.received.has(node))
        {
            around.clone().for_each(|scope| talking.set(scope, true));
        }
        for raise in model.raises.of(node) {
            let (Raise::Caught { scope, .. } | Raise::Ends { scope }) = *raise;
            around.clone().take_while(|&inner| inner != scope).for_each(|inner| talking.set(inner, true));
            if matches!(raise, Raise::Caught { catchers, .. } if catchers.iter().any(|&event| model.behaviour[event] == Behaviour::Boundary))
            {
                talking.set(scope, true);
            }
        }
    }
    talking
}
