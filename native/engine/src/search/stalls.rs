//! The three ways to see that an instance can never end.

use std::ops::ControlFlow;

use bitvec::prelude::*;

use super::{Possible, StateId};
use crate::budget::{Budget, Exhausted};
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
    Trap,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Standstill {
    /// The places whose tokens never move again, in order.
    pub stuck: Vec<PlaceId>,
    /// The transitions that go on forever in instances that never end.
    pub looping: Vec<TransitionId>,
}

fn holds_running_token(net: &Net, place: PlaceId) -> bool {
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

/// Where a bound stops the search, only the structure can tell. A token is stuck if nothing that may still
/// fire takes it, and loops forever if it is in a trap: a set of places that no such step empties.
///
/// To show that an instance never completes, one may assume so. Instances for which that fails are let go.
pub fn in_trap(net: &Net, state: &[u32], budget: &mut Budget) -> Result<Option<Standstill>, Exhausted> {
    let mut is_endless: BitVec = net.slots.iter().map(|slot| state::count(state, slot.active) > 0).collect();
    while is_endless.any() {
        budget.charge(12 * (net.transitions.len() + net.places.len()))?;
        let (standstill, held) = trapped(net, state, &Possible::from(net, state, &is_endless));
        let mut holds_token = bitvec![0; net.slots.len()];
        for place in held {
            let slots = net.ancestry(net.places[place].slot).filter(|&slot| net.slots[slot].active != place);
            slots.for_each(|slot| holds_token.set(slot, true));
        }
        if is_endless.iter_ones().all(|slot| holds_token[slot]) {
            return Ok(Some(standstill));
        }
        is_endless &= holds_token;
    }
    Ok(None)
}

/// Also returns the marked places that are stuck or in a trap.
fn trapped(net: &Net, state: &[u32], possible: &Possible) -> (Standstill, Vec<PlaceId>) {
    let may_fire = |id: &TransitionId| possible.transitions[*id] && net.transitions[*id].overflows.is_none();
    let takers = |place| net.consumers.of(place).iter().copied().filter(may_fire);
    let is_cancellable = |place| net.cancellers_of(place).any(|transition| may_fire(&transition));
    let is_token = |place| holds_running_token(net, place) || net.is_urgent(place);
    let is_held = |place| is_token(place) && !is_cancellable(place);

    let mut trap: BitVec =
        (0..net.places.len()).map(|place| is_held(place) && takers(place).next().is_some()).collect();
    let mut pending: Vec<_> = possible.transitions.iter_ones().filter(may_fire).collect();
    while let Some(id) = pending.pop() {
        let transition = &net.transitions[id];
        if !transition.gives.iter().any(|&place| trap[place] && is_same_instance(net, id, place)) {
            for &place in transition.takes.iter().filter(|&&place| trap.replace(place, false)) {
                pending.extend(net.producers.of(place).iter().copied().filter(may_fire));
            }
        }
    }
    let marked = || state::all_marked(state);
    let (reached, _) =
        crate::graphs::reachable(net.places.len(), marked().filter(|&place| trap[place]), |place, visit| {
            takers(place)
                .flat_map(|t| &net.transitions[t].gives)
                .filter(|&&next| trap[next])
                .for_each(|&next| visit(next));
        });
    let mut looping: Vec<_> = reached.into_iter().flat_map(takers).collect();
    looping.sort_unstable();
    looping.dedup();
    let stuck: Vec<_> = marked().filter(|&place| is_held(place) && takers(place).next().is_none()).collect();
    let held = marked().filter(|&place| trap[place]).chain(stuck.iter().copied()).collect();
    (Standstill { stuck, looping }, held)
}

/// The transition gives the place a token in the process instance that it takes one from.
fn is_same_instance(net: &Net, transition: TransitionId, given: PlaceId) -> bool {
    let process_of = |place: PlaceId| net.ancestry(net.places[place].slot).last();
    net.transitions[transition].needs().any(|place| process_of(place) == process_of(given))
}
