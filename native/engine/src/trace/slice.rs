//! Keeps of a path the steps that cause its violation.

use std::collections::VecDeque;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use crate::graphs::reachable;
use crate::net::{Net, PlaceId, SlotId, Transition, TransitionId, state};

pub enum Purpose {
    /// The place holds two tokens.
    Doubled(PlaceId),
    /// These places hold tokens that cannot end. `jammed` is a slot in which nothing else may be left. No token may
    /// still come to one of the `ways_out`, the edges into which an end that cancels all was folded.
    Stalled { tokens: Vec<PlaceId>, jammed: Option<SlotId>, ways_out: Vec<PlaceId> },
}

/// A transition with its urgent follow-ups, which stay or go together.
struct Move<'p> {
    transitions: &'p [TransitionId],
    /// The moves that gave the tokens which it needs.
    causes: Vec<usize>,
}

pub fn slice(net: &Net, path: &[TransitionId], purpose: &Purpose) -> Vec<TransitionId> {
    let (moves, givers) = follow_tokens(net, path);
    let givers_of = |place: &PlaceId| givers.get(place).into_iter().flatten().copied();
    let mut is_kept = bitvec![0; moves.len()];
    // Every move that touches a pinned place is kept, because a later one depends on what is not there.
    let mut is_pinned = bitvec![0; net.places.len()];
    is_kept.set(0, true);
    match purpose {
        Purpose::Doubled(place) => givers_of(place).take(2).for_each(|giver| is_kept.set(giver, true)),
        Purpose::Stalled { tokens, jammed, ways_out } => {
            tokens
                .iter()
                .filter_map(|place| givers_of(place).next())
                .for_each(|giver| is_kept.set(giver, true));
            ways_out.iter().for_each(|&place| is_pinned.set(place, true));
            let is_relevant = relevant_to(net, &[&tokens[..], ways_out].concat());
            // A surplus token only looks stuck once the one before it has been taken.
            let takes_twin = |id: TransitionId| {
                let is_waiting = |place: &PlaceId| state::count(&net.masks.jammable, *place) > 0;
                tokens
                    .first()
                    .is_some_and(|token| is_waiting(token) && net.consumers.of(*token).contains(&id))
            };
            let decides = |&id: &TransitionId| {
                is_relevant[id] && (is_contested(net, &net.transitions[id]) || takes_twin(id))
            };
            for (index, _) in
                moves.iter().enumerate().filter(|(_, step)| step.transitions.iter().any(decides))
            {
                is_kept.set(index, true);
            }
            if let Some(slot) = jammed {
                is_pinned[net.slots[*slot].inside.clone()].fill(true);
            }
        }
    }
    for (index, step) in moves.iter().enumerate().rev() {
        let transitions = || step.transitions.iter().map(|&id| &net.transitions[id]);
        let touches_pinned =
            |t: &Transition| t.takes.iter().chain(&t.gives).chain(&t.resets).any(|&place| is_pinned[place]);
        let clears_pinned = |&id: &TransitionId| is_pinned[net.cleared_by(id)].any();
        if is_kept[index] || transitions().any(touches_pinned) || step.transitions.iter().any(clears_pinned) {
            is_kept.set(index, true);
            step.causes.iter().for_each(|&cause| is_kept.set(cause, true));
            transitions().for_each(|transition| pin_absences(net, transition, &mut is_pinned));
        }
    }
    is_kept.iter_ones().flat_map(|index| moves[index].transitions).copied().collect()
}

type Givers = FxHashMap<PlaceId, VecDeque<usize>>;

/// Splits the path into moves, the first of which starts the instances. Also tells which moves gave the
/// tokens that are left at the end.
fn follow_tokens<'p>(net: &Net, path: &'p [TransitionId]) -> (Vec<Move<'p>>, Givers) {
    let (opening, rest) = path.split_at(path.iter().take_while(|&&id| net.is_follow_up(id)).count());
    let chunks = std::iter::once(opening).chain(rest.chunk_by(|_, &next| net.is_follow_up(next)));
    let mut givers: Givers =
        state::all_marked(&net.initial).map(|place| (place, VecDeque::from([0]))).collect();
    let mut moves = Vec::new();
    for (index, transitions) in chunks.enumerate() {
        let mut causes = Vec::new();
        for &id in transitions {
            let transition = &net.transitions[id];
            causes.extend(transition.reads.iter().filter_map(|place| givers.get(place)?.front()));
            causes.extend(transition.takes.iter().filter_map(|place| givers.get_mut(place)?.pop_front()));
            transition.counts.into_iter().for_each(|place| givers.entry(place).or_default().push_back(index));
            for place in transition.resets.iter().copied().chain(net.cleared_by(id)) {
                givers.remove(&place);
            }
            transition.gives.iter().for_each(|&place| givers.entry(place).or_default().push_back(index));
        }
        moves.push(Move { transitions, causes });
    }
    (moves, givers)
}

fn pin_absences(net: &Net, transition: &Transition, is_pinned: &mut BitSlice) {
    let upstream = transition.join.iter().flat_map(|&join| {
        net.joins[join].upstream.iter().map(|upstream| upstream.place).chain(transition.takes.iter().copied())
    });
    for place in transition.zeros.iter().copied().chain(transition.watches()).chain(upstream) {
        is_pinned.set(place, true);
    }
    if let Some(slot) = transition.completes {
        is_pinned[net.slots[slot].body.clone()].fill(true);
    }
}

/// The transitions that can have a say in whether the tokens ever move on.
fn relevant_to(net: &Net, tokens: &[PlaceId]) -> BitVec {
    let mut is_relevant = bitvec![0; net.transitions.len()];
    reachable(net.places.len(), tokens.iter().copied(), |place, visit| {
        let users = net.producers.of(place).iter().chain(net.consumers.of(place)).copied();
        for id in users.chain(net.cancellers_of(place)).filter(|&id| !is_relevant.replace(id, true)) {
            let transition = &net.transitions[id];
            let body = transition
                .busy_slots()
                .chain(transition.completes)
                .flat_map(|slot| net.slots[slot].body.clone());
            let guards =
                transition.needs().chain(transition.zeros.iter().copied()).chain(transition.watches());
            guards.chain(body).for_each(&mut *visit);
        }
    });
    is_relevant
}

/// Something else could have happened instead, or the moment matters. Any other step is bound to come.
fn is_contested(net: &Net, transition: &Transition) -> bool {
    let has_rival =
        |place| net.consumers.of(place).len() + net.readers.of(place).len() > 1 || net.sways.has(place);
    let is_message = |&place: &PlaceId| net.places[place].slot.is_none();
    let may_be_cancelled = transition.needs().any(|place| net.cancellers_of(place).next().is_some());
    (may_be_cancelled && transition.takes.iter().chain(&transition.gives).any(is_message))
        || transition.needs().chain(transition.resets.iter().copied()).any(has_rival)
        || transition.gives.iter().any(|&place| net.watchers.has(place))
        || transition.join.is_some()
        || transition.clears.is_some()
        || !transition.listeners.is_empty()
        || net.drained_by(transition).is_some_and(|slot| !net.slots[slot].handlers.is_empty())
}
