//! Proofs that hold however high tokens pile up.
//!
//! They come from a search that counts more than three tokens as "many". Taking one of many leaves many, or
//! three, and both are tried. So it sees all that can happen, and maybe more: what it does not see, never does.

use bitvec::prelude::*;

use super::depth_first::{Counting, Plan, search};
use super::observer::{Goal, Wanted};
use super::stalls::{Standstill, in_terminal_component};
use super::{Ending, Outcome, Possible};
use crate::budget::{Budget, Exhausted, Stats};
use crate::net::{Marking, Net, PlaceKind, state};
use crate::reduce::Reductions;

/// The proofs for one search may take this many states, and as many more as the search itself.
const STATES_FOR_PROOFS: u64 = 4_000;

/// Runs such searches, within an allowance.
#[derive(Default)]
pub struct Prover {
    pub stats: Stats,
}

impl Prover {
    /// `None` if the allowance runs out.
    fn see_all(
        &mut self,
        net: &Net,
        start: &Marking,
        wanted: &[Wanted],
        searched: Stats,
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Exhausted> {
        let most_states = (STATES_FOR_PROOFS + searched.states).saturating_sub(self.stats.states);
        if most_states == 0 {
            return Ok(None);
        }
        let plan = Plan {
            goal: Goal::Steps(wanted),
            counting: Counting::Many,
            allowed: Reductions::ALL,
            most_states,
        };
        budget.charge(64 + net.transitions.len())?;
        let outcome = search(net, start, plan, budget);
        self.stats.add(outcome.stats);
        if outcome.ending == Ending::Exhausted && budget.is_used_up() {
            return Err(Exhausted);
        }
        Ok(Some(outcome).filter(|outcome| outcome.ending == Ending::Complete))
    }

    /// All that can happen in the net, and maybe more.
    pub fn all_possible(
        &mut self,
        net: &Net,
        never: &BitSlice,
        searched: Stats,
        budget: &mut Budget,
    ) -> Option<Possible> {
        let outcome = self.see_all(net, &Marking::initial(net), &[], searched, budget).ok()??;
        let mut possible = Possible::from(net, &outcome.marked_at_bounds, never);
        state::all_marked(&outcome.ever_marked).for_each(|place| possible.places.set(place, true));
        outcome.fired().for_each(|id| possible.transitions.set(id, true));
        Some(possible)
    }

    /// Whether an instance of `start` can never end.
    pub(super) fn future_of(
        &mut self,
        net: &Net,
        start: &Marking,
        searched: Stats,
        budget: &mut Budget,
    ) -> Result<Future, Exhausted> {
        let is_process = |&place: &usize| {
            matches!(net.places[place].kind, PlaceKind::Active(_)) && net.holder_of(place).is_none()
        };
        let to_end = |active| Wanted { steps: net.consumers.of(active).to_vec(), memory: Vec::new() };
        let endings: Vec<_> = state::all_marked(&start.state).filter(is_process).map(to_end).collect();
        let Some(outcome) = self.see_all(net, start, &endings, searched, budget)? else {
            return Ok(Future::Open);
        };
        if endings.iter().all(|ending| ending.steps.iter().any(|&id| outcome.has_fired(id))) {
            return Ok(Future::MayEnd);
        }
        if outcome.at_bound.any() {
            return Ok(Future::Open);
        }
        let Some(mut standstill) = in_terminal_component(net, &start.state, outcome.fired().collect()) else {
            return Ok(Future::Open);
        };
        // A loop that a token only passes on its way is not to blame.
        standstill.looping.retain(|&id| outcome.recurring[id]);
        let is_under_way =
            |&id: &usize| net.transitions[id].takes.iter().any(|&place| start.count(place) > 0);
        if !standstill.looping.iter().any(is_under_way) {
            standstill.looping.clear();
        }
        Ok(Future::Stalls(standstill))
    }
}

pub(super) enum Future {
    Stalls(Standstill),
    MayEnd,
    /// The search was too long, or it needed more instances than there are slots.
    Open,
}
