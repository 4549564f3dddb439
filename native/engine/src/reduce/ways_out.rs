//! Caps the optional branches into an inclusive join that each have a way out.

use rustc_hash::FxHashMap;

use super::folder::Folder;
use super::rules::Arrival;
use super::{Edge, EdgeId, Part, Reduction, Route};
use crate::budget::BOUND;
use crate::diagram::{EventDefinition, NodeId};
use crate::model::{Behaviour, Role};

/// A branch that has been folded down to the one node at which its token can turn off.
#[derive(Clone, Copy)]
struct Branch {
    node: NodeId,
    /// The boundary event by which it does, unless the node is a choice.
    event: Option<NodeId>,
    input: EdgeId,
    into_join: EdgeId,
    way_out: EdgeId,
}

impl Folder<'_> {
    /// Such branches cannot become one edge, as the join has to see each token go. But they are
    /// interchangeable, so a few stand for all, and the last of those for each of the rest.
    pub(super) fn cap_branches_with_a_way_out(&mut self) {
        let live = || (0..self.edges.len()).filter(|&edge| self.is_live[edge] && !self.edges[edge].is_entry);
        let into_joins: FxHashMap<_, _> = live()
            .filter(|&edge| self.arrival(self.edges[edge].target) == Arrival::InclusiveJoin)
            .map(|edge| (self.edges[edge].source, edge))
            .collect();
        if into_joins.len() <= BOUND + 1 {
            return;
        }
        let branches: Vec<_> =
            live().filter_map(|way_out| self.branch_left_by(way_out, &into_joins)).collect();
        let mut seen = FxHashMap::default();
        for branch in branches {
            let [input, into_join, way_out] = branch.edges().map(|edge| self.edges[edge]);
            let shape = (input.source, into_join.target, branch.event.is_some(), way_out.target.is_some());
            let (count, last) = seen.entry(shape).or_insert((0, branch));
            if *count <= BOUND {
                (*count, *last) = (*count + 1, branch);
            } else if self.applies(Reduction::SurplusBranches) {
                self.fold_into(*last, branch);
            }
        }
    }

    /// The way out uses up its token, or ends the scope.
    fn branch_left_by(&self, way_out: EdgeId, into_joins: &FxHashMap<NodeId, EdgeId>) -> Option<Branch> {
        let (model, Edge { source, target, role, .. }) = (self.model, self.edges[way_out]);
        let event = (model.behaviour[source] == Behaviour::Boundary).then_some(source);
        let node = event.map_or(Some(source), |event| model.host_of(event))?;
        let (state, into_join) = (self.nodes[node], *into_joins.get(&node)?);
        let input = state.incoming.only()?;
        let turns_off = match event {
            Some(event) => {
                self.is_free_event(event)
                    && model.interrupts(event)
                    && [state.boundaries, state.outgoing.count, self.nodes[event].outgoing.count] == [1; 3]
                    && [role, self.edges[into_join].role] == [Role::Always; 2]
            }
            None => self.is_quiet(node) && [state.outgoing.count, state.one_of.count] == [2; 2],
        };
        let terminates = |end: NodeId| {
            model.definitions(end) == [EventDefinition::Terminate]
                && model.throws(end)
                && !model.messages.sent.has(end)
                && !model.outgoing.has(end)
                && !model.memory.concerns(end)
        };
        let is_plain = self.graph.behaviour[node] == Behaviour::Pass && !model.has_effects(node);
        let is_optional = self.edges[input].role == Role::Optional
            && !self.edges[input].is_entry
            && !model.memory.concerns(self.edges[input].source);
        let is_kept =
            [Some(node), event, target, self.edges[into_join].target].iter().flatten().any(|&n| self.kept[n]);
        (turns_off && is_plain && is_optional && !is_kept && target.is_none_or(terminates))
            .then_some(Branch { node, event, input, into_join, way_out })
    }

    fn fold_into(&mut self, last: Branch, surplus: Branch) {
        let ends = [last, surplus].map(|branch| self.edges[branch.way_out].target);
        for (kept, gone) in last.edges().into_iter().zip(surplus.edges()) {
            self.join_edges(kept, gone, self.edges[kept].role, Route::Either);
        }
        let end = ends[0].zip(ends[1].filter(|&end| self.nodes[end].incoming.count == 0));
        for (kept, gone) in
            [last.event.zip(surplus.event), Some((last.node, surplus.node)), end].into_iter().flatten()
        {
            self.set_aside(kept, [Part::Node(gone)]);
            self.remove_node(gone);
        }
    }
}

impl Branch {
    fn edges(self) -> [EdgeId; 3] {
        [self.input, self.into_join, self.way_out]
    }
}
