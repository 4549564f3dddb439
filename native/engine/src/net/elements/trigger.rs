//! The ways in which a catching node can be triggered.

use smallvec::smallvec;

use super::{Builder, Built, Drafts, taking};
use crate::budget::Exhausted;
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::model::Behaviour;
use crate::net::{Listener, Phase, PlaceId, PlaceKind, SlotId, Transition, Urgency};

/// Where a node listens.
#[derive(Clone, Copy)]
pub(super) struct Ear {
    /// `None` for a process start, which always listens.
    pub slot: Option<SlotId>,
    /// The place whose tokens listen.
    pub watched: Option<PlaceId>,
    /// Listeners that leave the token in place, and have the same owner, share one signal between them.
    pub owner: NodeId,
    /// The instance that it guards, out of which errors and escalations come to it.
    pub raised_in: Option<SlotId>,
}

impl Builder<'_> {
    /// Each way in which drafts that take a waiting token can be triggered.
    pub(super) fn when_triggered(
        &mut self,
        slot: SlotId,
        node: NodeId,
        waiting: Drafts,
    ) -> Result<Drafts, Exhausted> {
        let mut drafts = Drafts::new();
        for draft in waiting {
            let ear = Ear { slot: Some(slot), watched: Some(draft.takes[0]), owner: node, raised_in: None };
            drafts.extend(self.triggered_in_file(node, ear, &draft)?);
            if self.model.outside[node] {
                drafts.push(draft);
            } else if !self.model.is_triggered_in_file(node) {
                drafts.push(Transition { reads: smallvec![self.place(None, PlaceKind::Never)], ..draft });
            }
        }
        Ok(drafts)
    }

    /// `draft` once for each message, signal, error or escalation of the file that triggers the node.
    pub(super) fn triggered_in_file(
        &mut self,
        node: NodeId,
        ear: Ear,
        draft: &Transition,
    ) -> Result<Drafts, Exhausted> {
        let model = self.model;
        let mut drafts = Drafts::new();
        if let Some(slot) = ear.raised_in.filter(|_| model.raises.is_caught_by(node)) {
            drafts.push(urged(draft, self.urgent_place(slot, node, Urgency::Raised)));
        }
        if model.needs_all_triggers(node) {
            drafts.extend(self.triggered_by_all(node, ear, draft)?);
            return Ok(drafts);
        }
        for &flow in model.messages.received.of(node) {
            drafts.push(self.receiving(draft, &[flow]));
        }
        let takes_token = ear.watched.is_some_and(|watched| draft.takes.contains(&watched));
        for &signal in model.signals.received.of(node) {
            let heard = self.hear(signal, ear, takes_token)?;
            drafts.push(urged(draft, heard));
        }
        self.budget.charge(200 * drafts.len())?;
        Ok(drafts)
    }

    fn receiving(&mut self, draft: &Transition, flows: &[usize]) -> Transition {
        let mut draft = draft.clone();
        for &flow in flows {
            draft.takes.push(self.place(None, PlaceKind::Message(flow)));
        }
        draft
    }

    /// The place that a throw of `signal` fills for this listener.
    fn hear(&mut self, signal: usize, ear: Ear, takes_token: bool) -> Result<PlaceId, Exhausted> {
        let known_places = self.places.len();
        let heard = match (ear.slot, ear.watched) {
            (Some(slot), Some(watched)) if takes_token => {
                self.urgent_place(slot, self.slots[slot].scope, Urgency::Heard { signal, watched })
            }
            (slot, watched) => self.urgent_place(slot, ear.owner, Urgency::Overheard { signal, watched }),
        };
        if heard >= known_places {
            let busy = ear.raised_in.filter(|&slot| self.can_run_dry(slot));
            self.listeners.entry(signal).or_default().push(Listener { heard, watched: ear.watched, busy });
            // Another delivery of the same throw may have taken the listener away.
            if let Some(watched) = ear.watched {
                self.add(Transition { zeros: smallvec![watched], ..taking(heard, None, Phase::Step) })?;
            }
        }
        Ok(heard)
    }

    /// Signals are remembered until all triggers are there. Each message definition takes one message.
    fn triggered_by_all(&mut self, node: NodeId, ear: Ear, draft: &Transition) -> Result<Drafts, Exhausted> {
        let model = self.model;
        let mut draft = draft.clone();
        let mut latches = Vec::new();
        for &signal in model.signals.received.of(node) {
            let heard = self.hear(signal, Ear { owner: node, ..ear }, false)?;
            let latch = self.place(ear.slot, PlaceKind::Latch(node, signal));
            self.add_latch(heard, latch)?;
            draft.takes.push(latch);
            latches.push((heard, latch));
        }
        let flows = model.messages.received.of(node);
        let wanted =
            model.definitions(node).iter().filter(|d| matches!(d, EventDefinition::Message { .. })).count();
        let mut drafts: Drafts = match flows.len() {
            0 if model.signals.received.has(node) => smallvec![draft],
            0 => Drafts::new(),
            count => flows.windows(wanted.min(count)).map(|flows| self.receiving(&draft, flows)).collect(),
        };
        // The last signal can also trigger a handler at once, since what it guards may be over right after.
        let is_handler = ear.raised_in.is_some() || model.behaviour[node] == Behaviour::Boundary;
        for late in drafts.clone().iter().filter(|_| is_handler) {
            self.budget.charge(latches.len() * (200 + late.takes.len()))?;
            for &(heard, latch) in &latches {
                let mut at_once = urged(late, heard);
                at_once.takes.retain(|place| *place != latch);
                at_once.zeros.push(latch);
                drafts.push(at_once);
            }
        }
        Ok(drafts)
    }

    fn add_latch(&mut self, heard: PlaceId, latch: PlaceId) -> Built {
        if self.staged.insert(heard) {
            let base = taking(heard, None, Phase::Step);
            self.add(Transition { zeros: smallvec![latch], gives: smallvec![latch], ..base.clone() })?;
            self.add(Transition { reads: smallvec![latch], ..base })?;
        }
        Ok(())
    }

    /// Whether an instance is over, for its events too, as soon as nothing runs in it. An ad-hoc subprocess
    /// may still start something, and one that holds only start events is a draft that counts as a task.
    pub(super) fn can_run_dry(&self, slot: SlotId) -> bool {
        let (model, scope) = (self.model, self.slots[slot].scope);
        let is_draft = model.behaviour[scope] == Behaviour::Subprocess && !self.graph.edges_in.has(scope);
        model.kind(scope) != NodeKind::AdHocSubProcess && !is_draft
    }

    /// `draft` as the outside triggers it: a non-interrupting event at most once in an instance.
    pub(super) fn triggered_outside(
        &mut self,
        slot: SlotId,
        event: NodeId,
        mut draft: Transition,
    ) -> Transition {
        if draft.takes.is_empty() {
            let triggered = self.place(slot, PlaceKind::Triggered(event));
            draft.zeros.push(triggered);
            draft.gives.push(triggered);
        }
        draft
    }
}

fn urged(draft: &Transition, urgent: PlaceId) -> Transition {
    let mut draft = draft.clone();
    draft.takes.insert(0, urgent);
    // The throw may have been the last thing to run.
    draft.busy.clear();
    draft
}
