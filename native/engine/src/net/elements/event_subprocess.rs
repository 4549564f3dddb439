//! Event subprocesses.

use smallvec::smallvec;

use super::trigger::Ear;
use super::{Builder, Built};
use crate::diagram::NodeId;
use crate::model::Behaviour;
use crate::net::{Phase, PlaceKind, SlotId, Transition};

impl Builder<'_> {
    pub(super) fn add_event_subprocess(&mut self, slot: SlotId, handler: NodeId) -> Built {
        let (model, graph) = (self.model, self.graph);
        let listening = self.place(slot, PlaceKind::Listening);
        let ear = Ear { slot: Some(slot), watched: Some(listening), owner: handler, raised_in: Some(slot) };
        let busy = if self.can_run_dry(slot) { smallvec![slot] } else { smallvec![] };
        let beside = Transition { reads: smallvec![listening], busy, ..Transition::default() };
        for start in graph.nodes_in(handler, Behaviour::Start) {
            let draft = match model.interrupts(start) {
                true => Transition {
                    takes: smallvec![listening],
                    reads: smallvec![],
                    clears: Some(slot),
                    ..beside.clone()
                },
                false => beside.clone(),
            };
            let draft = Transition { node: Some(start), ..draft };
            let mut drafts = self.triggered_in_file(start, ear, &draft)?;
            if model.outside[start] {
                drafts.push(self.triggered_outside(slot, start, draft));
            }
            self.send(handler, &mut drafts);
            for (inner, drafts) in self.open(Some(slot), handler, drafts, true)? {
                self.run(inner, start, drafts)?;
            }
        }
        // With no start event to say otherwise, the outside starts it and it interrupts nothing.
        if model.starts_of(handler).next().is_none() {
            let draft = Transition { node: Some(handler), phase: Phase::Begin, ..beside };
            let mut drafts = smallvec![self.triggered_outside(slot, handler, draft)];
            self.send(handler, &mut drafts);
            for (_, drafts) in self.open(Some(slot), handler, drafts, false)? {
                self.add_all(drafts)?;
            }
        }
        for inner in self.instances(Some(slot), handler) {
            self.add(self.completion(inner, Some(handler)))?;
        }
        Ok(())
    }
}
