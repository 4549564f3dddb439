//! The ways to see in its states that an instance can never end. `beyond.rs` and `traps.rs` have more.

use std::ops::ControlFlow;

use bitvec::prelude::*;

use super::StateId;
use crate::net::{Net, PlaceId, PlaceKind, SlotId, TransitionId, state};

pub struct Stall {
    pub state: StateId,
    pub standstill: Standstill,
    pub proof: Proof,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// An event might still cancel the instance, which does not excuse it.
    Jam,
    TerminalComponent,
    /// A bound cut the search, and a trap or a count of "many" shows the rest.
    BeyondBound,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Standstill {
    /// The places whose tokens never move again, in order.
    pub stuck: Vec<PlaceId>,
    /// The transitions that go on forever in instances that never end.
    pub looping: Vec<TransitionId>,
}

pub(super) fn holds_running_token(net: &Net, place: PlaceId) -> bool {
    use PlaceKind::{Active, Edge, Running, Waiting};
    matches!(net.places[place].kind, Edge(_) | Waiting(_) | Running(_) | Active(_))
}

/// All of the slot's tokens wait at joins that cannot fire.
#[inline]
pub fn jam(net: &Net, slot: SlotId, state: &[u32]) -> Option<Standstill> {
    let slot = &net.slots[slot];
    let has_live_token =
        |(word, mask): (usize, u32)| state::marked(state[word]) & mask & net.masks.live[word] != 0;
    if state::count(state, slot.active) == 0 || state::words(slot.inside.clone()).any(has_live_token) {
        return None;
    }
    let waiting = || state::marked_in(state, slot.body.clone());
    waiting().next()?;
    let can_move = waiting().any(|place| net.enabled_at(place, state, ControlFlow::Break).is_break());
    (!can_move).then(|| Standstill { stuck: waiting().chain([slot.active]).collect(), looping: Vec::new() })
}

/// A component that nothing leaves, given by one of its states and all its transitions.
pub fn in_terminal_component(net: &Net, state: &[u32], mut fired: Vec<TransitionId>) -> Option<Standstill> {
    let mut stuck: Vec<_> =
        state::all_marked(state).filter(|&place| holds_running_token(net, place)).collect();
    if !fired.is_empty() {
        let mut is_emptied = bitvec![0; net.places.len()];
        for &transition in &fired {
            net.transitions[transition].takes.iter().for_each(|&place| is_emptied.set(place, true));
            is_emptied[net.cleared_by(transition)].fill(true);
        }
        stuck.retain(|&place| !is_emptied[place]);
        let never_ends = |slot: SlotId| stuck.binary_search(&net.slots[slot].active).is_ok();
        let is_in_endless_instance =
            |place: PlaceId| net.ancestry(net.places[place].slot).last().is_some_and(never_ends);
        fired.retain(|&transition| net.transitions[transition].needs().any(is_in_endless_instance));
    }
    (!stuck.is_empty()).then_some(Standstill { stuck, looping: fired })
}
