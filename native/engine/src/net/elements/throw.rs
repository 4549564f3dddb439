//! What a node does besides moving its token: messages, errors, escalations, cancelling, terminating.
//! Signals are filled in last, when all their listeners are known.

use super::{Builder, Drafts};
use crate::budget::Exhausted;
use crate::diagram::{NodeId, NodeKind};
use crate::model::{Behaviour, Raise};
use crate::net::{Place, PlaceKind, SlotId, Urgency};

impl Builder<'_> {
    pub(super) fn send(&mut self, node: NodeId, drafts: &mut Drafts) {
        for &flow in self.model.messages.sent.of(node) {
            let message = self.place(None, PlaceKind::Message(flow));
            drafts.iter_mut().for_each(|draft| draft.gives.push(message));
        }
    }

    pub(super) fn throw(
        &mut self,
        slot: SlotId,
        node: NodeId,
        mut drafts: Drafts,
    ) -> Result<Drafts, Exhausted> {
        if self.model.kind(node) == NodeKind::EndEvent && self.multiplicity.node_may_double(node) {
            let counter = self.place(slot, PlaceKind::Ends(node));
            drafts.iter_mut().for_each(|draft| draft.counts = Some(counter));
        }
        for raise in self.model.raises.of(node).iter().filter(|_| !self.graph.quiet_throwers[node]) {
            match raise {
                Raise::Ends { scope } => {
                    // Of two, the outer slot has the lower number.
                    let ended = self.enclosing(slot, *scope);
                    drafts
                        .iter_mut()
                        .for_each(|draft| draft.clears = Some(draft.clears.unwrap_or(ended).min(ended)));
                }
                Raise::Caught { scope, catchers } => {
                    self.budget.charge(200 * drafts.len() * catchers.len())?;
                    let left = self.enclosing(slot, *scope);
                    let uncaught = std::mem::take(&mut drafts);
                    for &catcher in catchers {
                        let raised = self.urgent_place(left, catcher, Urgency::Raised);
                        drafts.extend(uncaught.iter().cloned().map(|mut draft| {
                            draft.gives.extend(Some(raised).filter(|raised| !draft.gives.contains(raised)));
                            draft
                        }));
                    }
                }
            }
        }
        // What the step would give inside the ended scope is gone with it. Its boundary events are outside.
        for draft in &mut drafts {
            if let Some(ended) = draft.clears.filter(|_| self.model.throws(node)) {
                draft.gives.retain(|&mut place| match self.places[place] {
                    Place { kind: PlaceKind::Urgent(catcher, Urgency::Raised), slot }
                        if slot == Some(ended) =>
                    {
                        self.model.behaviour[catcher] == Behaviour::Boundary
                    }
                    Place { slot, .. } => slot.is_none_or(|slot| slot < ended),
                });
            }
        }
        Ok(drafts)
    }
}
