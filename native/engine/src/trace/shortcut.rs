//! A depth-first path may go round a loop for no reason.

use rustc_hash::FxHashSet;

use crate::net::{Marking, Net, TransitionId};

/// The shortcut is a nicety, so it gets only so many words of states: more for a longer path.
const WORDS_PER_STEP: usize = 128;
const MOST_WORDS: usize = 16_384;

/// If `path` repeats a transition: the shortest run of its transitions to a state that `is_goal`.
pub fn without_detours(
    net: &Net,
    path: &[TransitionId],
    is_goal: impl Fn(&Marking) -> bool,
) -> Option<Vec<TransitionId>> {
    let allowed: FxHashSet<_> = path.iter().copied().collect();
    if allowed.len() == path.len() {
        return None;
    }
    let mut found = vec![(Marking::initial(net), None::<(usize, TransitionId)>)];
    let mut seen = FxHashSet::default();
    let mut enabled = Vec::new();
    for index in 0..MOST_WORDS.min(WORDS_PER_STEP * path.len()) / net.width() {
        let marking = found.get(index)?.0.clone();
        let urgent = net.urgent_place(&marking.state);
        if urgent.is_none() && is_goal(&marking) {
            let steps = std::iter::successors(found[index].1, |&(parent, _)| found[parent].1);
            let mut shortest: Vec<_> = steps.map(|(_, transition)| transition).collect();
            shortest.reverse();
            return (shortest.len() < path.len()).then_some(shortest);
        }
        net.push_enabled(&marking.state, urgent, &mut enabled);
        for id in enabled.drain(..).map(|id| id as TransitionId).filter(|id| allowed.contains(id)) {
            if let Some(next) = marking.after(net, id).filter(|next| seen.insert(next.clone())) {
                found.push((next, Some((index, id))));
            }
        }
    }
    None
}
