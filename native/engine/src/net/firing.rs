//! Finding and firing enabled transitions: the search's inner loop. Nothing here allocates.

use std::ops::ControlFlow;

use super::{Net, PlaceId, SlotId, Transition, TransitionId, state};
use crate::graphs::Lists;

/// What a transition does to one word of the state. Each field has the low bits of its places.
#[derive(Clone, Copy, Default)]
struct WordOp {
    word: u32,
    needs: u32,
    zeros: u32,
    takes: u32,
    resets: u32,
    gives: u32,
}

#[derive(Clone, Copy)]
struct Compiled {
    first_op: u32,
    end_op: u32,
    /// Its ops say it all.
    is_plain: bool,
}

#[derive(Default)]
pub(super) struct Code {
    ops: Vec<WordOp>,
    transitions: Vec<Compiled>,
    anchored: Lists,
    anchors: Vec<u32>,
    /// For each place, its only transition if a token on the place is all that it needs, else `u32::MAX`.
    sure: Vec<u32>,
}

impl Code {
    pub fn new(places: usize, transitions: &[Transition]) -> Self {
        let mut code = Self { anchors: state::empty(places), ..Self::default() };
        let mut anchored = Vec::with_capacity(transitions.len());
        let mut op_of_word = vec![usize::MAX; code.anchors.len()];
        for (id, transition) in transitions.iter().enumerate() {
            let first_op = code.ops.len();
            let mut add = |places: &[PlaceId], field: fn(&mut WordOp) -> &mut u32| {
                for (word, bit) in places.iter().map(|&place| state::locate(place)) {
                    if !(first_op..code.ops.len()).contains(&op_of_word[word]) {
                        op_of_word[word] = code.ops.len();
                        code.ops.push(WordOp { word: word as u32, ..WordOp::default() });
                    }
                    *field(&mut code.ops[op_of_word[word]]) |= bit;
                }
            };
            if transition.join.is_none() {
                add(&transition.takes, |op| &mut op.needs);
                add(&transition.takes, |op| &mut op.takes);
            }
            add(&transition.reads, |op| &mut op.needs);
            add(&transition.zeros, |op| &mut op.zeros);
            add(&transition.resets, |op| &mut op.resets);
            add(&transition.gives, |op| &mut op.gives);
            let Transition { counts, completes, clears, join, overflows, .. } = *transition;
            let is_plain = [counts, completes, clears, join, overflows] == [None; 5]
                && transition.busy.is_empty()
                && transition.listeners.is_empty();
            code.transitions.push(Compiled {
                first_op: first_op as u32,
                end_op: code.ops.len() as u32,
                is_plain,
            });

            for anchor in transition.needs().take(if join.is_some() { usize::MAX } else { 1 }) {
                anchored.push((anchor, id));
                state::set(&mut code.anchors, anchor, 1);
            }
        }
        code.anchored = Lists::from_pairs(places, &anchored);
        let sure = |place| match *code.anchored.of(place) {
            [id] if code.transitions[id].is_plain
                && transitions[id].needs().count() == 1
                && transitions[id].zeros.is_empty() =>
            {
                id as u32
            }
            _ => u32::MAX,
        };
        code.sure = (0..places).map(sure).collect();
        code
    }

    #[inline]
    fn ops(&self, compiled: Compiled) -> &[WordOp] {
        &self.ops[compiled.first_op as usize..compiled.end_op as usize]
    }
}

impl Net {
    #[inline]
    pub fn is_enabled(&self, id: TransitionId, state: &[u32]) -> bool {
        let compiled = self.code.transitions[id];
        let holds = |op: &WordOp| state::marked(state[op.word as usize]) & (op.needs | op.zeros) == op.needs;
        self.code.ops(compiled).iter().all(holds)
            && (compiled.is_plain || self.meets_special_guards(id, state))
    }

    /// It only takes, reads, resets and gives single places.
    pub fn is_plain(&self, id: TransitionId) -> bool {
        self.code.transitions[id].is_plain
    }

    fn meets_special_guards(&self, id: TransitionId, state: &[u32]) -> bool {
        let transition = &self.transitions[id];
        transition.completes.is_none_or(|slot| !self.is_busy(slot, state))
            && transition.busy.iter().all(|&slot| self.is_busy(slot, state))
            && transition.join.is_none_or(|join| self.joins[join].is_ready(state))
    }

    pub fn is_busy(&self, slot: SlotId, state: &[u32]) -> bool {
        state::words(self.slots[slot].body.clone()).any(|(word, mask)| state[word] & mask != 0)
    }

    /// Calls `visit` with each enabled transition that is anchored on `place`.
    #[inline]
    pub fn enabled_at<B>(
        &self,
        place: PlaceId,
        state: &[u32],
        mut visit: impl FnMut(TransitionId) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for &id in self.anchored_on(place) {
            // An inclusive join is anchored on all its inputs, and is found by the first that is filled.
            let is_repeat = !self.code.transitions[id].is_plain
                && self.transitions[id]
                    .join
                    .is_some_and(|join| self.joins[join].first_filled(state) != Some(place));
            if !is_repeat && self.is_enabled(id, state) {
                visit(id)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The place that must be served next, if the state is in the middle of an atomic step.
    #[inline]
    pub fn urgent_place(&self, state: &[u32]) -> Option<PlaceId> {
        if !state::meets(state, &self.masks.urgent) {
            return None;
        }
        let bits = state.iter().zip(&self.masks.urgent).map(|(&word, &mask)| state::marked(word) & mask);
        let first = bits.clone().zip(&self.masks.served_last).map(|(bits, last)| bits & !last);
        let mut words = first.enumerate().chain(bits.enumerate());
        words.find(|&(_, bits)| bits != 0).map(|(word, bits)| state::lowest(word, bits))
    }

    /// The places on which some transition is anchored, as a mask.
    pub fn anchors(&self) -> &[u32] {
        &self.code.anchors
    }

    #[inline]
    pub fn anchored_on(&self, place: PlaceId) -> &[TransitionId] {
        self.code.anchored.of(place)
    }

    /// Calls `visit` with each transition enabled in a state that is not urgent, downstream ones first.
    #[inline]
    pub fn for_each_enabled<B>(
        &self,
        state: &[u32],
        visit: impl FnMut(TransitionId) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.enabled_among(self.anchors(), state, visit)
    }

    /// The same for only some of the anchors.
    #[inline]
    pub fn enabled_among<B>(
        &self,
        anchors: &[u32],
        state: &[u32],
        mut visit: impl FnMut(TransitionId) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        for (word, (&tokens, &anchors)) in state.iter().zip(anchors).enumerate() {
            for place in state::places(word, state::marked(tokens) & anchors) {
                match self.code.sure[place] {
                    u32::MAX => self.enabled_at(place, state, &mut visit)?,
                    id => visit(id as TransitionId)?,
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Appends every transition that can fire next.
    #[inline]
    pub fn push_enabled(&self, state: &[u32], urgent: Option<PlaceId>, enabled: &mut Vec<u32>) {
        let push = |id| {
            enabled.push(id as u32);
            ControlFlow::<()>::Continue(())
        };
        let _ = match urgent {
            Some(place) => self.enabled_at(place, state, push),
            None => self.for_each_enabled(state, push),
        };
    }

    /// All of a step but its outputs. False if it needs one more slot.
    #[inline]
    pub(super) fn take(&self, id: TransitionId, state: &[u32], next: &mut [u32]) -> bool {
        next.copy_from_slice(state);
        let compiled = self.code.transitions[id];
        for op in self.code.ops(compiled) {
            let word = &mut next[op.word as usize];
            *word = (*word - op.takes) & !(op.resets * 3);
        }
        compiled.is_plain || self.apply_special_effects(id, state, next)
    }

    #[inline]
    pub(super) fn give(&self, id: TransitionId, next: &mut [u32], mut on_full: impl FnMut(PlaceId)) {
        for op in self.code.ops(self.code.transitions[id]) {
            let word = &mut next[op.word as usize];
            let overfull = state::full(*word) & op.gives;
            state::places(op.word as usize, overfull).for_each(&mut on_full);
            *word += op.gives ^ overfull;
        }
    }

    fn apply_special_effects(&self, id: TransitionId, state: &[u32], next: &mut [u32]) -> bool {
        let transition = &self.transitions[id];
        if transition.join.is_some() {
            for &input in &transition.takes {
                state::set(next, input, state::count(state, input).saturating_sub(1));
            }
        }
        for listener in
            transition.listeners.iter().filter(|l| l.busy.is_none_or(|slot| self.is_busy(slot, state)))
        {
            state::set(
                next,
                listener.heard,
                listener.watched.map_or(1, |watched| state::count(state, watched)),
            );
        }
        if let Some(counter) = transition.counts {
            state::set(next, counter, (state::count(state, counter) + 1).min(2));
        }
        for (word, mask) in state::words(self.cleared_by(id)) {
            next[word] &= !mask;
        }
        transition.overflows.is_none()
    }
}
