//! Event-based gateways.

use smallvec::smallvec;

use super::{Builder, Built};
use crate::diagram::NodeId;
use crate::net::{Phase, SlotId};

impl Builder<'_> {
    /// The gateway and an event that has to wait are one step. Any other successor just gets the token.
    pub(super) fn add_race(&mut self, slot: SlotId, gateway: NodeId) -> Built {
        let graph = self.graph;
        let mut arrivals = self.arrivals(slot, gateway, Phase::Whole);
        self.send(gateway, &mut arrivals);
        if !graph.outgoing.has(gateway) {
            return self.add_all(arrivals);
        }
        for &edge in graph.outgoing.of(gateway) {
            for mut draft in arrivals.clone() {
                match graph.edges[edge].target.filter(|_| graph.edges[edge].is_race) {
                    Some(event) => {
                        (draft.node, draft.via) = (Some(event), Some(edge));
                        let caught = self.when_triggered(slot, event, smallvec![draft])?;
                        self.run(slot, event, caught)?;
                    }
                    None => {
                        draft.gives.push(self.edge_place(slot, edge));
                        self.add(draft)?;
                    }
                }
            }
        }
        Ok(())
    }
}
