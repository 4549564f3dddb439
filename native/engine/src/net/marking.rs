//! Tokens counted with no bound. A state has room for three on a place; those beyond are listed apart.

use smallvec::SmallVec;

use super::{Net, PlaceId, TransitionId, state};
use crate::budget::BOUND;

/// The places that hold more tokens than a state has room for, in order, each with how many more.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Excess(SmallVec<[(u32, u32); 2]>);

impl Excess {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> {
        self.0.iter().map(|&(place, _)| place as PlaceId)
    }

    pub fn of(&self, place: PlaceId) -> u32 {
        self.0.iter().find(|entry| entry.0 as PlaceId == place).map_or(0, |entry| entry.1)
    }

    pub fn add(&mut self, place: PlaceId, tokens: u32) {
        match self.0.binary_search_by_key(&(place as u32), |entry| entry.0) {
            Ok(index) => self.0[index].1 += tokens,
            Err(index) => self.0.insert(index, (place as u32, tokens)),
        }
    }

    /// No place has fewer tokens than in `other`, except that all piles are alike on those that `is_endless`.
    pub fn covers(&self, other: &Self, is_endless: impl Fn(PlaceId) -> bool) -> bool {
        other.0.iter().all(|&(place, tokens)| {
            self.of(place as PlaceId) >= if is_endless(place as PlaceId) { 1 } else { tokens }
        })
    }

    /// Keeps only which places have some.
    pub fn forget_counts(&mut self) {
        self.0.iter_mut().for_each(|entry| entry.1 = 1);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking {
    pub state: Vec<u32>,
    pub excess: Excess,
}

impl Marking {
    pub fn initial(net: &Net) -> Self {
        Self { state: net.initial.clone(), excess: Excess::default() }
    }

    pub fn count(&self, place: PlaceId) -> u32 {
        state::count(&self.state, place) + self.excess.of(place)
    }

    /// The marking after an enabled transition, unless that needs one more slot.
    pub fn after(&self, net: &Net, id: TransitionId) -> Option<Self> {
        let mut next = self.clone();
        net.fire(id, &self.state, &mut next.excess, &mut next.state).then_some(next)
    }
}

impl Net {
    /// Writes to `next` the state after an enabled transition. `excess` comes in as that of `state`.
    /// False if the step needs one more slot; `next` is then garbage.
    #[inline]
    pub fn fire(&self, id: TransitionId, state: &[u32], excess: &mut Excess, next: &mut [u32]) -> bool {
        if !self.take(id, state, next) {
            return false;
        }
        if !excess.is_empty() {
            let listeners = self.transitions[id].listeners.iter();
            let heard = listeners.filter_map(|listener| Some((listener.heard, excess.of(listener.watched?))));
            let heard: SmallVec<[_; 2]> = heard.filter(|&(_, tokens)| tokens > 0).collect();
            excess.0.retain(|(place, tokens)| {
                let left = state::count(next, *place as PlaceId) as usize;
                if left == BOUND - 1 {
                    state::set(next, *place as PlaceId, BOUND as u32);
                    *tokens -= 1;
                }
                // A step takes one token from a place, or clears it.
                left > 0 && *tokens > 0
            });
            for (place, tokens) in heard.into_iter().filter(|&(place, _)| state::count(next, place) > 0) {
                excess.add(place, tokens);
            }
        }
        self.give(id, next, |place| excess.add(place, 1));
        true
    }
}
