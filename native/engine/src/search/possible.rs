//! Arguments from a net's structure, which hold whatever the bounds.

use bitvec::prelude::*;

use crate::net::{Net, PlaceId, PlaceKind, Transition, Urgency, state};
use crate::sorting::Sorting;

/// All that may happen from a state on, and more: tokens are never used up, and no guard forbids.
pub struct Possible {
    pub places: BitVec,
    pub transitions: BitVec,
}

impl Possible {
    /// The transitions in `never` are known, or taken, not to fire.
    pub fn from(net: &Net, state: &[u32], never: &BitSlice) -> Self {
        let mut possible =
            Self { places: bitvec![0; net.places.len()], transitions: bitvec![0; net.transitions.len()] };
        let needed =
            |transition: &Transition| if transition.join.is_some() { 1 } else { transition.needs().count() };
        let mut missing: Vec<_> = net.transitions.iter().map(needed).collect();
        let mut pending: Vec<_> = state::all_marked(state).collect();
        while let Some(place) = pending.pop() {
            if possible.places.replace(place, true) {
                continue;
            }
            let mut users: Vec<_> =
                net.consumers.of(place).iter().chain(net.readers.of(place)).copied().collect();
            users.order();
            users.dedup();
            for id in users {
                let transition = &net.transitions[id];
                // Only completions reset places and only throws watch them, and both have few needs.
                let is_incidental = !(transition.resets.is_empty() && transition.listeners.is_empty())
                    && transition.needs().all(|needed| needed != place);
                if is_incidental || missing[id] == 0 || never[id] {
                    continue;
                }
                missing[id] -= 1;
                if missing[id] == 0 {
                    possible.transitions.set(id, true);
                    pending.extend(transition.fills().chain(outputs_beyond_bound(net, transition)));
                }
            }
        }
        possible
    }
}

/// An instance for which no slot is left may complete, although those in the slots never do.
fn outputs_beyond_bound(net: &Net, transition: &Transition) -> impl Iterator<Item = PlaceId> {
    let leavers = net.full_slots(transition).flat_map(|active| net.consumers.of(active));
    leavers
        .map(|&id| &net.transitions[id])
        .filter(|leaver| leaver.completes.is_some())
        .flat_map(Transition::fills)
}

/// Each token has a way to its end that needs no other token and no message, so every instance can end.
pub fn every_token_can_end(net: &Net) -> bool {
    use PlaceKind::{Active, Edge, Running, Urgent, Waiting};
    let must_end = |place: usize| {
        matches!(net.places[place].kind, Edge(_) | Waiting(_) | Running(_) | Active(_) | Urgent(..))
    };
    // A signal or an error forces others to move, and an answer forbids some moves. This argument covers neither.
    let is_forced =
        |kind| matches!(kind, Urgent(_, Urgency::Heard { .. } | Urgency::Overheard { .. } | Urgency::Raised));
    if net.answers.is_some() || net.places.iter().any(|place| is_forced(place.kind)) {
        return false;
    }
    let is_free = |t: &Transition| {
        t.takes.len() == 1 && t.reads.is_empty() && t.busy.is_empty() && t.overflows.is_none()
    };
    let unproved = |t: &Transition| t.gives.iter().filter(|&&place| must_end(place)).count();
    let mut waiting_for: Vec<_> = net.transitions.iter().map(unproved).collect();
    let mut pending: Vec<_> = (0..net.transitions.len()).filter(|&id| waiting_for[id] == 0).collect();
    let mut can_end = bitvec![0; net.places.len()];
    while let Some(id) = pending.pop() {
        let transition = &net.transitions[id];
        if is_free(transition) && must_end(transition.takes[0]) && !can_end.replace(transition.takes[0], true)
        {
            for &producer in net.producers.of(transition.takes[0]) {
                waiting_for[producer] -= 1;
                pending.extend(Some(producer).filter(|&producer| waiting_for[producer] == 0));
            }
        }
    }
    can_end.iter_zeros().all(|place| !must_end(place))
}
