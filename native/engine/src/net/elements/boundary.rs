//! Boundary events.

use super::trigger::Ear;
use super::{Builder, Built, Drafts};
use crate::diagram::{NodeId, NodeKind};
use crate::model::Behaviour;
use crate::net::{PlaceKind, Places, SlotId, Transition};

impl Builder<'_> {
    /// The places that hold a token while the activity is active.
    pub(super) fn activity_places(&mut self, slot: SlotId, node: NodeId) -> Places {
        let behaviour = self.graph.behaviour[node];
        if behaviour == Behaviour::Subprocess {
            return self
                .instances(Some(slot), node)
                .into_iter()
                .map(|inner| self.slots[inner].active)
                .collect();
        }
        let waits = behaviour == Behaviour::Catch && self.model.kind(node) == NodeKind::ReceiveTask;
        let kinds =
            [(waits, PlaceKind::Waiting(node)), (self.graph.boundaries.has(node), PlaceKind::Running(node))];
        kinds.into_iter().filter(|&(exists, _)| exists).map(|(_, kind)| self.place(slot, kind)).collect()
    }

    pub(super) fn add_boundary_events(&mut self, slot: SlotId, host: NodeId) -> Built {
        let is_subprocess = self.graph.behaviour[host] == Behaviour::Subprocess;
        if !is_subprocess {
            self.add_finish(slot, host)?;
        }
        for active in self.activity_places(slot, host) {
            let inner = self.places[active].slot.filter(|_| is_subprocess);
            for &event in self.graph.boundaries.of(host) {
                let interrupts = self.model.interrupts(event);
                let busy = inner.filter(|&inner| self.can_run_dry(inner)).into_iter().collect();
                let mut draft = Transition { node: Some(event), busy, ..Transition::default() };
                if interrupts {
                    draft.takes.push(active);
                    draft.clears = inner;
                } else {
                    draft.reads.push(active);
                }
                let ear = Ear { slot: Some(slot), watched: Some(active), owner: event, raised_in: inner };
                let mut drafts = self.triggered_in_file(event, ear, &draft)?;
                if self.model.outside[event] {
                    drafts.push(self.triggered_outside(slot, event, draft));
                }
                if interrupts {
                    self.forget_side_events(slot, host, &mut drafts);
                }
                self.run(slot, event, drafts)?;
            }
        }
        Ok(())
    }

    /// When a host is left for good, which of its events were triggered no longer tells states apart.
    pub(super) fn forget_side_events(&mut self, slot: SlotId, host: NodeId, leaving: &mut Drafts) {
        for &event in self.graph.boundaries.of(host) {
            if !self.model.interrupts(event)
                && self.model.outside[event]
                && !self.multiplicity.host_may_repeat(host)
            {
                let triggered = self.place(slot, PlaceKind::Triggered(event));
                leaving.iter_mut().for_each(|draft| draft.resets.push(triggered));
            }
        }
    }
}
