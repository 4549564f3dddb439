//! A depth-first path may go round a loop for no reason.

use bitvec::prelude::*;

use crate::net::{Excess, Net, TransitionId};
use crate::search::{StateId, Store, Trail};

/// The shortcut is a nicety, so it gets only so many states: more for a longer path, fewer for a wider net.
const STATES_PER_STEP: usize = 8;
const MOST_STATES: usize = 500;
const MOST_WORDS: usize = 16_384;

/// If `path` repeats a transition: the shortest run of its transitions, within the bound, to a state that `is_goal`.
pub fn without_detours(
    net: &Net,
    path: &[TransitionId],
    is_goal: impl Fn(&[u32]) -> bool,
) -> Option<Vec<TransitionId>> {
    let mut is_allowed = bitvec![0; net.transitions.len()];
    path.iter().for_each(|&id| is_allowed.set(id, true));
    if is_allowed.count_ones() == path.len() {
        return None;
    }
    let (mut found, mut trail) = (Store::new(net.width()), Trail::default());
    let (mut enabled, mut next) = (Vec::new(), net.initial.clone());
    found.push(&next, &Excess::default(), Some(found.hash(&next)));
    let most_states = (STATES_PER_STEP * path.len()).min(MOST_STATES).min(MOST_WORDS / net.width());
    for at in 0..most_states as StateId {
        let state = (found.len() > at as usize).then(|| found.get(at))?;
        let urgent = net.urgent_place(state);
        if urgent.is_none() && is_goal(state) {
            return Some(trail.path_to(at)).filter(|shortest| shortest.len() < path.len());
        }
        net.push_enabled(state, urgent, &mut enabled);
        for id in enabled.drain(..).map(|id| id as TransitionId).filter(|&id| is_allowed[id]) {
            let mut excess = Excess::default();
            if net.fire(id, found.get(at), &mut excess, &mut next) && excess.is_empty() {
                let hash = found.hash(&next);
                if found.find(&next, hash, |_| true).is_none() {
                    found.push(&next, &excess, Some(hash));
                    trail.push(at, id);
                }
            }
        }
    }
    None
}
