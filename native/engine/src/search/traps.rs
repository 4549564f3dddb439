//! Where a bound stops the search, only the structure can tell that an instance never ends.
//!
//! A token is stuck if nothing that may still fire removes it. It loops forever if it is in a trap: a set of
//! places that no such step empties.

use bitvec::prelude::*;

use super::Possible;
use super::stalls::{Standstill, holds_running_token};
use crate::budget::{Budget, Exhausted};
use crate::graphs::reachable;
use crate::net::{Net, PlaceId, SlotId, TransitionId, state};

/// To show that an instance never completes, one may assume so. Instances for which that fails are let go.
pub fn in_trap(net: &Net, state: &[u32], budget: &mut Budget) -> Result<Option<Standstill>, Exhausted> {
    let mut is_endless: BitVec = net.slots.iter().map(|slot| state::count(state, slot.active) > 0).collect();
    let cancellations: usize = net.slots.iter().map(|slot| slot.cancellers.len() * slot.inside.len()).sum();
    while is_endless.any() {
        budget.charge(12 * (net.transitions.len() + net.places.len()) + cancellations)?;
        let future = Future { net, possible: Possible::from(net, state, &is_endless) };
        let (standstill, never_empties) = future.standstill(state);
        if is_endless.iter_ones().all(|slot| never_empties[slot]) {
            return Ok(Some(standstill));
        }
        is_endless &= never_empties;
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

    fn removers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        let all = self.net.consumers.of(place).iter().copied().chain(self.net.cancellers_of(place));
        all.filter(|&id| self.may_fire(id))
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

    /// Also returns the slots in which a token stays for good.
    fn standstill(&self, state: &[u32]) -> (Standstill, BitVec) {
        let (net, trap) = (self.net, self.largest_trap());
        let trapped = || state::all_marked(state).filter(|&place| trap[place]);
        let refills =
            |id: TransitionId| net.transitions[id].gives.iter().copied().filter(|&place| trap[place]);
        let (reached, _) = reachable(net.places.len(), trapped(), |place, visit| {
            self.removers(place).flat_map(refills).for_each(visit);
        });

        let mut never_empties = bitvec![0; net.slots.len()];
        trapped().flat_map(|place| self.slots_around(place)).for_each(|slot| never_empties.set(slot, true));
        let mut is_looping = bitvec![0; net.transitions.len()];
        for (place, id) in
            reached.into_iter().flat_map(|place| self.removers(place).map(move |id| (place, id)))
        {
            is_looping.set(id, true);
            // An error, an escalation or a cancellation can carry the loop out of a subprocess.
            let is_left = |&slot: &SlotId| !refills(id).any(|next| net.slots[slot].inside.contains(&next));
            self.slots_around(place).take_while(is_left).for_each(|slot| never_empties.set(slot, false));
        }

        let stuck: Vec<_> = state::all_marked(state).filter(|&place| self.is_stuck(place)).collect();
        stuck
            .iter()
            .flat_map(|&place| self.slots_around(place))
            .for_each(|slot| never_empties.set(slot, true));
        (Standstill { stuck, looping: is_looping.iter_ones().collect() }, never_empties)
    }
}

/// The transition gives the place a token in the process instance that it takes one from.
fn is_same_instance(net: &Net, transition: TransitionId, given: PlaceId) -> bool {
    let process_of = |place: PlaceId| net.ancestry(net.places[place].slot).last();
    net.transitions[transition].needs().any(|place| process_of(place) == process_of(given))
}
