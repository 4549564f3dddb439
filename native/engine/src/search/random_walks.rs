//! Depth first, a doubling that needs an early turn is found late. Seeded random walks find such things
//! at once, and if they find all there is to find, the search is over.

use std::ops::ControlFlow;

use super::observer::Observer;
use super::store::Store;
use crate::budget::{Budget, Exhausted};
use crate::net::{Excess, Net, TransitionId};

const WALKS: usize = 16;
/// The length of a walk, for each transition of the net.
const STEPS: usize = 4;

/// Breaks when the observer has seen all. The states walked through are kept, but cannot be looked up.
pub(super) fn walk_at_random(
    net: &Net,
    store: &mut Store,
    observer: &mut Observer,
    budget: &mut Budget,
) -> Result<ControlFlow<()>, Exhausted> {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut enabled, mut next) = (Vec::new(), net.initial.clone());
    for _ in 0..WALKS {
        let mut at = 0;
        for _ in 0..STEPS * net.transitions.len() {
            let state = store.get(at);
            enabled.clear();
            net.push_enabled(state, net.urgent_place(state), &mut enabled);
            budget.charge(16 + 2 * (net.width() + enabled.len()))?;
            let Some(pick) = rng.u32(..).checked_rem(enabled.len() as u32) else { break };
            let transition = enabled[pick as usize] as TransitionId;
            let mut excess = Excess::default();
            if !net.fire(transition, state, &mut excess, &mut next) || !excess.is_empty() {
                continue;
            }
            observer.note_step(transition, &mut next);
            observer.outcome.trail.push(at, transition);
            at = store.push(&next, &excess, None);
            if net.urgent_place(&next).is_none() && observer.note_state(at, &next, budget)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
    }
    Ok(ControlFlow::Continue(()))
}
