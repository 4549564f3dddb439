//! Tasks, intermediate and end events, and gateways that do not wait.

use smallvec::smallvec;

use super::{Builder, Built, Drafts, taking};
use crate::diagram::{NodeId, NodeKind};
use crate::net::{Phase, PlaceKind, SlotId};

impl Builder<'_> {
    pub(super) fn add_step(&mut self, slot: SlotId, node: NodeId) -> Built {
        let arrivals = self.arrivals(slot, node, Phase::Whole);
        self.run(slot, node, arrivals)
    }

    /// A receive task waits while active. A catch event waits with the token on its input.
    pub(super) fn add_catch(&mut self, slot: SlotId, node: NodeId) -> Built {
        let mut waiting = self.arrivals(slot, node, Phase::Whole);
        if self.model.kind(node) == NodeKind::ReceiveTask && !waiting.is_empty() {
            let place = self.place(slot, PlaceKind::Waiting(node));
            for mut arrival in std::mem::replace(&mut waiting, smallvec![taking(place, node, Phase::Begin)]) {
                arrival.phase = Phase::Step;
                arrival.gives.push(place);
                self.add(arrival)?;
            }
            let mut received = self.when_triggered(slot, node, waiting)?;
            self.send(node, &mut received);
            self.forget_side_events(slot, node, &mut received);
            return self.leave(slot, node, received);
        }
        let caught = self.when_triggered(slot, node, waiting)?;
        self.run(slot, node, caught)
    }

    /// Completes drafts in which the node begins to run.
    pub(super) fn run(&mut self, slot: SlotId, node: NodeId, mut drafts: Drafts) -> Built {
        self.send(node, &mut drafts);
        if self.graph.boundaries.has(node) {
            let running = self.place(slot, PlaceKind::Running(node));
            for draft in &mut drafts {
                draft.phase = Phase::Begin;
                draft.gives.push(running);
            }
            return self.add_all(drafts);
        }
        let drafts = self.throw(slot, node, drafts)?;
        self.leave(slot, node, drafts)
    }

    /// The end of a task that has boundary events.
    pub(super) fn add_finish(&mut self, slot: SlotId, node: NodeId) -> Built {
        let mut drafts = smallvec![taking(self.place(slot, PlaceKind::Running(node)), node, Phase::Step)];
        self.forget_side_events(slot, node, &mut drafts);
        self.leave(slot, node, drafts)
    }

    /// A token on an edge with no target ends by itself.
    pub(super) fn add_sinks(&mut self, slot: SlotId) -> Built {
        let graph = self.graph;
        for &edge in graph.edges_in.of(self.slots[slot].scope) {
            if graph.edges[edge].target.is_none() {
                let mut drain = taking(self.edge_place(slot, edge), None, Phase::Step);
                if self.multiplicity.edge_may_double(edge) && !graph.ends_on(self.model, edge).is_empty() {
                    drain.counts = Some(self.place(slot, PlaceKind::EdgeEnds(edge)));
                }
                self.add(drain)?;
            }
        }
        Ok(())
    }
}
