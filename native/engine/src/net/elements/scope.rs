//! Opening and completing instances, and subprocesses that tokens enter.

use smallvec::smallvec;

use super::{Builder, Built, Drafts, taking};
use crate::budget::Exhausted;
use crate::diagram::NodeId;
use crate::model::{Behaviour, Role};
use crate::net::{Phase, PlaceKind, Places, SlotId, Transition, Urgency};

impl Builder<'_> {
    /// The places that a new instance in `slot` begins with, before any start event has fired.
    pub(super) fn opening(&mut self, slot: SlotId) -> Places {
        let (graph, scope) = (self.graph, self.slots[slot].scope);
        let mut places: Places = smallvec![self.slots[slot].active];
        if graph.nodes_in(scope, Behaviour::EventSubprocess).next().is_some() {
            places.push(self.place(slot, PlaceKind::Listening));
        }
        for edge in graph.entries(scope) {
            let is_ad_hoc = graph.edges[edge].role == Role::Optional;
            places.push(if is_ad_hoc {
                self.place(slot, PlaceKind::MayStart(edge))
            } else {
                self.edge_place(slot, edge)
            });
        }
        places
    }

    /// For each slot of `scope`, the drafts with an instance opened in it if it is the first free one.
    /// Where instances can overlap, this also adds the transitions that ask for one more slot.
    pub(super) fn open(
        &mut self,
        parent: Option<SlotId>,
        scope: NodeId,
        mut drafts: Drafts,
        may_overlap: bool,
    ) -> Result<Vec<(SlotId, Drafts)>, Exhausted> {
        let mut opened = Vec::new();
        for slot in self.instances(parent, scope) {
            let (active, opening) = (self.slots[slot].active, self.opening(slot));
            self.budget.charge(8 * drafts.len() * opening.len())?;
            let mut here = drafts.clone();
            for draft in &mut here {
                // A draft that clears the parent frees the slot itself.
                draft.zeros.extend(Some(active).filter(|_| draft.clears.is_none()));
                draft.gives.extend_from_slice(&opening);
            }
            drafts.retain(|draft| draft.clears.is_none());
            for draft in &mut drafts {
                draft.reads.push(active);
                // An atomic step cannot wait for an empty instance to go.
                let is_atomic =
                    draft.needs().any(|place| matches!(self.places[place].kind, PlaceKind::Urgent(..)));
                draft.busy.extend(Some(slot).filter(|_| parent.is_none() && !is_atomic));
            }
            opened.push((slot, here));
        }
        for draft in drafts.into_iter().filter(|_| may_overlap) {
            self.add(Transition { overflows: Some(scope), ..draft })?;
        }
        Ok(opened)
    }

    /// The place from which an instance goes on through any one of `starts`, at once.
    pub(super) fn add_free_starts(&mut self, slot: SlotId, starts: &[NodeId]) -> Result<Places, Exhausted> {
        if starts.is_empty() {
            return Ok(Places::new());
        }
        let starting = self.urgent_place(slot, self.slots[slot].scope, Urgency::Starting);
        for &start in starts {
            self.run(slot, start, smallvec![taking(starting, start, Phase::Whole)])?;
        }
        Ok(smallvec![starting])
    }

    pub(super) fn completion(&self, slot: SlotId, node: Option<NodeId>) -> Transition {
        Transition { completes: Some(slot), ..taking(self.slots[slot].active, node, Phase::Step) }
    }

    pub(super) fn add_subprocess(&mut self, slot: SlotId, node: NodeId) -> Built {
        let mut arrivals = self.arrivals(slot, node, Phase::Begin);
        self.send(node, &mut arrivals);
        let starts: Vec<_> = self.graph.nodes_in(node, Behaviour::Start).collect();
        for (inner, mut drafts) in
            self.open(Some(slot), node, arrivals, self.multiplicity.node_may_double(node))?
        {
            let starting = self.add_free_starts(inner, &starts)?;
            drafts.iter_mut().for_each(|draft| draft.gives.extend_from_slice(&starting));
            self.add_all(drafts)?;
            let mut completion = smallvec![self.completion(inner, Some(node))];
            self.forget_side_events(slot, node, &mut completion);
            self.leave(slot, node, completion)?;
        }
        Ok(())
    }

    pub(super) fn add_ad_hoc_entries(&mut self, slot: SlotId) -> Built {
        let graph = self.graph;
        for edge in
            graph.entries(self.slots[slot].scope).filter(|&edge| graph.edges[edge].role == Role::Optional)
        {
            let may_start = self.place(slot, PlaceKind::MayStart(edge));
            self.add(Transition {
                gives: smallvec![self.edge_place(slot, edge)],
                ..taking(may_start, None, Phase::Step)
            })?;
        }
        Ok(())
    }
}
