//! From a path of the search to a short run through real elements.

mod render;
mod shortcut;
mod slice;

pub use render::{Finale, Renderer, traced_arcs};
pub use slice::Purpose;

use crate::diagram::{Element, NodeId};
use crate::net::{Marking, Net, TransitionId, state};

/// Who fired, and the flows and activities that it empties and fills.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub node: NodeId,
    pub takes: Vec<Element>,
    pub gives: Vec<Element>,
}

/// Leaves out of `path` what `purpose` does not need. The result is checked by running it.
pub fn shorten(net: &Net, path: Vec<TransitionId>, purpose: &Purpose) -> Vec<TransitionId> {
    let sliced = slice::slice(net, &path, purpose);
    let Some((length, end)) = run_until_shown(net, &sliced, purpose) else { return path };
    let sliced = &sliced[..length];
    let is_goal = |tokens: &[u32]| match purpose {
        Purpose::Doubled(place) => state::count(tokens, *place) > 1,
        Purpose::Stalled { .. } => {
            tokens.iter().zip(&end.state).zip(&net.masks.counters).all(|((a, b), c)| (a ^ b) & !(c * 3) == 0)
        }
    };
    let is_within_bound = end.excess.is_empty() || matches!(purpose, Purpose::Doubled(_));
    is_within_bound
        .then(|| shortcut::without_detours(net, sliced, is_goal))
        .flatten()
        .unwrap_or_else(|| sliced.to_vec())
}

/// How much of the path it takes to show the purpose, and the state then. `None` if it is no such run.
fn run_until_shown(net: &Net, path: &[TransitionId], purpose: &Purpose) -> Option<(usize, Marking)> {
    let mut marking = Marking::initial(net);
    for (index, &id) in path.iter().enumerate() {
        let served = net.is_follow_up(id).then(|| net.transitions[id].anchor());
        if served != net.urgent_place(&marking.state) || !net.is_enabled(id, &marking.state) {
            return None;
        }
        marking = marking.after(net, id)?;
        if let Purpose::Doubled(place) = purpose
            && marking.count(*place) > 1
            && net.urgent_place(&marking.state).is_none()
        {
            return Some((index + 1, marking));
        }
    }
    let Purpose::Stalled { tokens, .. } = purpose else { return None };
    let is_shown =
        net.urgent_place(&marking.state).is_none() && tokens.iter().all(|&place| marking.count(place) > 0);
    is_shown.then_some((path.len(), marking))
}
