//! Which known state stands for a new one that has more tokens on a place than the bound.
//!
//! A state that is a known one but for higher piles is not followed (after Karp and Miller). Each place on
//! which that has happened is at its bound, and from then on all piles beyond the bound are alike there.

use bitvec::prelude::*;

use super::store::{StateId, Store};
use crate::net::Excess;

/// Of states that differ only in their excess, no more are kept, unless each is lower than all before.
const MOST_VARIANTS: usize = 16;

/// Also tells how many states were looked at.
pub(super) fn stand_in(
    store: &Store,
    (state, excess): (&[u32], &Excess),
    hash: u32,
    at_bound: &BitSlice,
) -> (Option<StateId>, usize) {
    let (mut lower, mut not_higher, mut variants) = (None, None, 0);
    let same = store.find(state, hash, |known| {
        let other = store.excess(known);
        variants += 1;
        lower = lower.or(Some(known).filter(|_| excess.covers(other, |place| at_bound[place])));
        not_higher = not_higher.or(Some(known).filter(|_| !other.covers(excess, |_| false)));
        other == excess
    });
    (same.or(lower).or(not_higher.filter(|_| variants >= MOST_VARIANTS)), variants)
}
