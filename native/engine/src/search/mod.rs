//! One depth-first pass over a net's states that decides all four properties.

mod beyond;
mod commuting;
mod depth_first;
mod observer;
mod piles;
mod possible;
mod random_walks;
mod stalls;
mod store;
mod stubborn;
mod together;
mod traps;

use bitvec::prelude::*;

pub use beyond::Prover;
pub use observer::{Goal, Wanted};
pub use possible::Possible;
pub use stalls::{Proof, Stall};
pub use store::{StateId, Store, Trail};
pub use together::never_enabled;

use self::depth_first::{Counting, Plan};
use crate::budget::{Budget, Stats};
use crate::diagram::NodeId;
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::reduce::Reductions;

pub fn explore(net: &Net, goal: Goal, allowed: Reductions, budget: &mut Budget) -> Outcome {
    depth_first::search(
        net,
        &Marking::initial(net),
        Plan { goal, counting: Counting::Exact, allowed, most_states: u64::MAX },
        budget,
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Exhausted,
    /// The net needs one more slot for this scope.
    NeedsSlot(NodeId),
}

/// What a search has seen. All of it is real, however the search ended.
pub struct Outcome {
    pub ending: Ending,
    pub trail: Trail,
    /// Edges and end counters that held two tokens, each with the first such state.
    pub doubled: Vec<(PlaceId, StateId)>,
    pub stalls: Vec<Stall>,
    /// The union of all states.
    pub ever_marked: Vec<u32>,
    fired: Vec<bool>,
    /// For a goal of steps: the transitions of terminal components.
    recurring: BitVec,
    /// Places whose bound held a step back, or whose pile was not followed higher. For a scope out of slots, its last slot's `active`.
    pub at_bound: BitVec,
    /// The union of the states in which that happened.
    pub marked_at_bounds: Vec<u32>,
    pub stats: Stats,
    pub used: Reductions,
}

impl Outcome {
    pub fn has_fired(&self, transition: TransitionId) -> bool {
        self.fired[transition]
    }

    pub fn fired(&self) -> impl Iterator<Item = TransitionId> {
        (0..self.fired.len()).filter(|&transition| self.fired[transition])
    }
}
