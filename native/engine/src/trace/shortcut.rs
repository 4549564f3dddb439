//! A depth-first path may go round a loop for no reason.

use rustc_hash::FxHashSet;

use crate::net::{Fired, Net, TransitionId};

/// The shortcut is a nicety, so it gets only so many words of states: more for a longer path.
const WORDS_PER_STEP: usize = 128;
const MOST_WORDS: usize = 16_384;

/// If `path` repeats a transition: the shortest run of its transitions to a state that `is_goal`.
pub fn without_detours(
    net: &Net,
    path: &[TransitionId],
    is_goal: impl Fn(&[u32]) -> bool,
) -> Option<Vec<TransitionId>> {
    let allowed: FxHashSet<_> = path.iter().copied().collect();
    if allowed.len() == path.len() {
        return None;
    }
    let mut found = vec![(net.initial.clone(), None::<(usize, TransitionId)>)];
    let mut seen = FxHashSet::default();
    let (mut enabled, mut next) = (Vec::new(), net.initial.clone());
    for index in 0..MOST_WORDS.min(WORDS_PER_STEP * path.len()) / net.width() {
        let state = found.get(index)?.0.clone();
        let urgent = net.urgent_place(&state);
        if urgent.is_none() && is_goal(&state) {
            let steps = std::iter::successors(found[index].1, |&(parent, _)| found[parent].1);
            let mut shortest: Vec<_> = steps.map(|(_, transition)| transition).collect();
            shortest.reverse();
            return (shortest.len() < path.len()).then_some(shortest);
        }
        net.push_enabled(&state, urgent, &mut enabled);
        for id in enabled.drain(..).map(|id| id as TransitionId).filter(|id| allowed.contains(id)) {
            if net.fire(id, &state, &mut next) == Fired::Done && seen.insert(next.clone()) {
                found.push((next.clone(), Some((index, id))));
            }
        }
    }
    None
}
