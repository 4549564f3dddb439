//! Which slot a new instance gets makes no difference, so an instance may end before the next one starts.
//!
//! The net only has the slots that the search has asked for, and cannot show what one more instance would do
//! to those that run. So the request for a slot must stay in sight, unless no instance can notice another,
//! or the scope has all the slots that it will get.

use bitvec::prelude::*;

use crate::budget::BOUND;
use crate::net::{Net, PlaceId, PlaceKind, SlotId, TransitionId, Urgency};

pub struct Instances {
    /// The transitions that ask for a slot, and that the end of an instance need not wait for.
    is_harmless: BitVec,
    /// The last slot of each scope of which a fourth instance could go unnoticed.
    pub at_bound: Vec<PlaceId>,
}

/// The slots of processes that take no message once they run, and have nothing to do with signals.
fn only_sending(net: &Net) -> BitVec {
    let mut only_sends: BitVec = net.slots.iter().map(|slot| slot.parent.is_none()).collect();
    let is_trigger = |&place: &PlaceId| {
        use PlaceKind::{Message, Urgent};
        matches!(
            net.places[place].kind,
            Message(_) | Urgent(_, Urgency::Heard { .. } | Urgency::Overheard { .. })
        )
    };
    for transition in
        net.transitions.iter().filter(|t| !t.listeners.is_empty() || t.takes.iter().any(is_trigger))
    {
        // A start reads the slots that it passes over.
        let is_inside = |&place: &PlaceId| {
            net.places[place]
                .slot
                .is_some_and(|slot| net.slots[slot].parent.is_some() || net.slots[slot].active != place)
        };
        for place in transition.needs().filter(is_inside) {
            net.ancestry(net.places[place].slot).for_each(|slot| only_sends.set(slot, false));
        }
    }
    only_sends
}

impl Instances {
    /// With `within_bound`, what takes more instances at a time than the bound may be missed.
    pub fn new(net: &Net, within_bound: bool) -> Self {
        let mut instances = Self { is_harmless: bitvec![0; net.transitions.len()], at_bound: Vec::new() };
        let mut only_sends = None;
        for (id, transition) in net.transitions.iter().enumerate() {
            let Some((others, active)) = net.full_slots(transition).enumerate().last() else { continue };
            let only_sends = only_sends.get_or_insert_with(|| only_sending(net));
            if net.places[active].slot.is_some_and(|slot| only_sends[slot]) {
                instances.is_harmless.set(id, true);
            } else if within_bound && others + 1 == BOUND {
                instances.is_harmless.set(id, true);
                instances.at_bound.push(active);
            }
        }
        instances
    }

    /// The transition starts an instance, and only looks at `slot` to find a free one.
    pub fn passes_over(&self, net: &Net, id: TransitionId, slot: SlotId) -> bool {
        let (transition, slot) = (&net.transitions[id], &net.slots[slot]);
        let opens_another = |&place: &PlaceId| {
            place != slot.active && net.places[place].kind == PlaceKind::Active(slot.scope)
        };
        let asks_for_slot = transition.overflows == Some(slot.scope) && self.is_harmless[id];
        transition.reads.contains(&slot.active)
            && (asks_for_slot || transition.gives.iter().any(opens_another))
    }
}
