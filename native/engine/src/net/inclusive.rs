//! When an inclusive join can fire: BPMN 2.0.2, table 13.3.

use smallvec::SmallVec;

use super::{PlaceId, Places, TransitionId, state};

pub struct InclusiveJoin {
    pub transition: TransitionId,
    pub inputs: Places,
    /// Sorted by place.
    pub upstream: Vec<Upstream>,
}

/// A place from which a token can come to the join.
#[derive(Clone)]
pub struct Upstream {
    pub place: PlaceId,
    /// The inputs that it has a path to, and whether one such path avoids non-interrupting events.
    pub reaches: SmallVec<[(PlaceId, bool); 2]>,
    /// An ad-hoc entry that has not started holds up nothing.
    pub is_token: bool,
    /// Where its token goes next can change what the join waits for.
    pub sways: bool,
}

impl Upstream {
    pub fn can_fill_an_input(&self, state: &[u32]) -> bool {
        state::count(state, self.place) > 0
            && self.reaches.iter().any(|&(input, _)| state::count(state, input) == 0)
    }
}

impl InclusiveJoin {
    pub fn first_filled(&self, state: &[u32]) -> Option<PlaceId> {
        self.inputs.iter().copied().find(|&input| state::count(state, input) > 0)
    }

    /// The tokens that the join waits for.
    pub fn blockers<'s>(&'s self, state: &'s [u32]) -> impl Iterator<Item = &'s Upstream> {
        self.upstream.iter().filter(|upstream| {
            upstream.is_token
                && upstream.can_fill_an_input(state)
                && !upstream.reaches.iter().any(|&(input, is_firm)| is_firm && state::count(state, input) > 0)
        })
    }

    pub fn is_ready(&self, state: &[u32]) -> bool {
        self.first_filled(state).is_some() && self.blockers(state).next().is_none()
    }
}
