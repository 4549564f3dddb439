//! One depth-first pass over a net's states that decides all four properties.

mod depth_first;
mod diamonds;
mod observer;
mod possible;
mod scout;
mod stalls;
mod store;
mod stubborn;
mod traps;

use bitvec::prelude::*;

pub use depth_first::explore;
pub use possible::Possible;
pub use stalls::{Proof, Stall};
pub use store::{StateId, Trail};

use crate::budget::Stats;
use crate::diagram::NodeId;
use crate::net::{PlaceId, TransitionId};
use crate::reduce::Reductions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    Exhausted,
    /// The net needs one more slot for this scope.
    NeedsSlot(NodeId),
    /// A place reached its bound, which the stubborn sets so far had not reckoned with.
    NeedsRerun,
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
    /// Places whose bound held a step back. For a scope out of slots, its last slot's `active`.
    pub at_bound: BitVec,
    /// The union of the states in which that happened.
    pub marked_at_bounds: Vec<u32>,
    pub stats: Stats,
    pub used: Reductions,
}

impl Outcome {
    pub fn fired(&self) -> impl Iterator<Item = TransitionId> {
        (0..self.fired.len()).filter(|&transition| self.fired[transition])
    }
}
