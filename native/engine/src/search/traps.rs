//! Where a bound stops the search and `beyond.rs` has no answer, the structure may tell that an instance never ends.
//!
//! A token is stuck if nothing that may still fire removes it. It loops forever if it is in a trap: a set of
//! places that no such step empties.

use bitvec::prelude::*;

use super::Possible;
use super::stalls::{Standstill, holds_running_token};
use crate::budget::{Budget, Exhausted};
use crate::graphs::reachable;
use crate::net::{Net, PlaceId, PlaceKind, SlotId, TransitionId, state};

/// To show that an instance never completes, one may assume so. Instances for which that fails are let go,
/// innermost first: the loop that keeps an outer one going may run them again and again.
pub fn in_trap(net: &Net, state: &[u32], budget: &mut Budget) -> Result<Option<Standstill>, Exhausted> {
    let mut is_endless: BitVec = net.slots.iter().map(|slot| state::count(state, slot.active) > 0).collect();
    let cancellations: usize = net.slots.iter().map(|slot| slot.cancellers.len() * slot.inside.len()).sum();
    while is_endless.any() {
        budget.charge(12 * (net.transitions.len() + net.places.len()) + cancellations)?;
        let never: BitVec =
            net.transitions.iter().map(|t| t.completes.is_some_and(|slot| is_endless[slot])).collect();
        let future = Future { net, possible: Possible::from(net, state, &never) };
        let trap = future.largest_trap();
        let mut doubtful = is_endless.clone() & !future.never_empty(&trap, state);
        if doubtful.not_any() {
            return Ok(Some(future.standstill(&trap, state)));
        }
        for slot in doubtful.clone().iter_ones() {
            net.ancestry(net.slots[slot].parent).for_each(|outer| doubtful.set(outer, false));
        }
        is_endless ^= doubtful;
    }
    Ok(None)
}

struct Future<'f> {
    net: &'f Net,
    possible: Possible,
}

impl Future<'_> {
    fn may_fire(&self, id: TransitionId) -> bool {
        self.possible.transitions[id] && self.net.transitions[id].overflows.is_none()
    }

    fn takers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        self.net.consumers.of(place).iter().copied().filter(|&id| self.may_fire(id))
    }

    fn cancellers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        self.net.cancellers_of(place).filter(|&id| self.may_fire(id))
    }

    fn removers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        self.takers(place).chain(self.cancellers(place))
    }

    fn is_token(&self, place: PlaceId) -> bool {
        holds_running_token(self.net, place) || self.net.is_urgent(place)
    }

    fn is_stuck(&self, place: PlaceId) -> bool {
        self.is_token(place) && self.removers(place).next().is_none()
    }

    /// The slots that a token on the place keeps from completing.
    fn slots_around(&self, place: PlaceId) -> impl Iterator<Item = SlotId> {
        self.net
            .ancestry(self.net.places[place].slot)
            .filter(move |&slot| self.net.slots[slot].active != place)
    }

    fn largest_trap(&self) -> BitVec {
        let net = self.net;
        let mut trap: BitVec =
            (0..net.places.len()).map(|place| self.is_token(place) && !self.is_stuck(place)).collect();
        let mut pending: Vec<_> = (0..net.transitions.len()).collect();
        while let Some(id) = pending.pop() {
            let transition = &net.transitions[id];
            let refills =
                transition.gives.iter().any(|&place| trap[place] && is_same_instance(net, id, place));
            if self.may_fire(id) && !refills {
                let emptied = transition.takes.iter().copied().chain(net.cleared_by(id));
                for place in emptied.filter(|&place| trap.replace(place, false)) {
                    pending.extend(net.producers.of(place));
                }
            }
        }
        trap
    }

    /// The slots in which a token stays for good.
    fn never_empty(&self, trap: &BitSlice, state: &[u32]) -> BitVec {
        let net = self.net;
        let mut slots = bitvec![0; net.slots.len()];
        let trapped = state::all_marked(state).filter(|&place| trap[place]);
        trapped.flat_map(|place| self.slots_around(place)).for_each(|slot| slots.set(slot, true));
        // An error, an escalation or a cancellation can carry the loop out of a subprocess.
        for (place, id) in self.steps_in(trap, state, |place| self.removers(place)) {
            let refilled = || net.transitions[id].gives.iter().filter(|&&next| trap[next]);
            let is_left = |&slot: &SlotId| !refilled().any(|next| net.slots[slot].inside.contains(next));
            self.slots_around(place).take_while(is_left).for_each(|slot| slots.set(slot, false));
        }
        let stuck = state::all_marked(state).filter(|&place| self.is_stuck(place));
        stuck.flat_map(|place| self.slots_around(place)).for_each(|slot| slots.set(slot, true));
        slots
    }

    /// The steps to blame if the token goes round. A cancellation only is where the token has no other
    /// way on, and only by a boundary event: an event subprocess cannot interrupt its scope twice.
    fn movers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        let net = self.net;
        let waits =
            self.takers(place).next().is_none() && !matches!(net.places[place].kind, PlaceKind::Active(_));
        let is_boundary_event = |&id: &TransitionId| {
            let transition = &net.transitions[id];
            transition.clears.is_some_and(|slot| transition.takes.contains(&net.slots[slot].active))
        };
        self.takers(place).chain(self.cancellers(place).filter(move |id| waits && is_boundary_event(id)))
    }

    fn standstill(&self, trap: &BitSlice, state: &[u32]) -> Standstill {
        let stands_still =
            |&place: &PlaceId| self.is_stuck(place) || (trap[place] && self.movers(place).next().is_none());
        let steps = self.steps_in(trap, state, |place| self.movers(place));
        let mut looping: Vec<_> = steps.into_iter().map(|(_, id)| id).collect();
        looping.sort_unstable();
        looping.dedup();
        Standstill { stuck: state::all_marked(state).filter(stands_still).collect(), looping }
    }

    /// Follows the state's tokens through the trap. Gives each place reached with each step out of it.
    fn steps_in<Steps: Iterator<Item = TransitionId>>(
        &self,
        trap: &BitSlice,
        state: &[u32],
        steps_from: impl Fn(PlaceId) -> Steps,
    ) -> Vec<(PlaceId, TransitionId)> {
        let mut steps = Vec::new();
        reachable(trap.len(), state::all_marked(state).filter(|&place| trap[place]), |place, visit| {
            for id in steps_from(place) {
                steps.push((place, id));
                self.net.transitions[id]
                    .gives
                    .iter()
                    .filter(|&&next| trap[next])
                    .for_each(|&next| visit(next));
            }
        });
        steps
    }
}

/// The transition gives the place a token in the process instance that it takes one from.
fn is_same_instance(net: &Net, transition: TransitionId, given: PlaceId) -> bool {
    let process_of = |place: PlaceId| net.ancestry(net.places[place].slot).last();
    net.transitions[transition].needs().any(|place| process_of(place) == process_of(given))
}
