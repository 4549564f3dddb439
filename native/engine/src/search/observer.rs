//! Watches the states of a search for violations.

use std::ops::ControlFlow;

use bitvec::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::beyond::{Future, Prover};
use super::stalls::{self, Proof, Stall, Standstill};
use super::{Ending, Outcome, StateId, Trail, possible, traps};
use crate::budget::{Budget, Exhausted, Stats};
use crate::graphs::Lists;
use crate::net::{Marking, Net, PlaceId, PlaceKind, Places, SlotId, TransitionId, state};
use crate::reduce::{Reduction, Reductions};

#[derive(Clone, Copy)]
pub enum Goal<'g> {
    Violations,
    /// Only which transitions can fire. If any are wanted, the search ends once it has them.
    Steps(&'g [Wanted]),
}

/// Any one of the `steps` will do. After that, the places of `memory` would only split states.
#[derive(Default)]
pub struct Wanted {
    pub steps: Vec<TransitionId>,
    pub memory: Vec<PlaceId>,
}

pub(super) struct Observer<'o> {
    net: &'o Net,
    goal: Goal<'o>,
    /// For each transition, the wishes that it meets.
    wanted_by: Lists,
    is_met: BitVec,
    pub prover: Prover,
    /// The marked places of the states whose future has been looked into.
    looked_into: FxHashSet<Vec<u32>>,
    pub outcome: Outcome,
    /// The places of `Masks::single` whose element has not held two tokens yet.
    undoubled: Vec<u32>,
    /// Those of them that still may.
    pub suspect: Vec<u32>,
    /// Places that have shown what they are for, such as end counters, and would only split states from now on.
    retired: Vec<u32>,
    questions_ahead: Vec<u64>,
    copies: FxHashMap<PlaceKind, Places>,
    slots_with_joins: Vec<SlotId>,
    /// Each with its index among the stalls, and the tokens in that one's state.
    standstills: FxHashMap<Standstill, (usize, u32)>,
    /// `None` until it is needed.
    can_always_end: Option<bool>,
    /// At this many states, look again whether anything is left to find.
    next_look: u64,
}

impl<'o> Observer<'o> {
    pub fn new(net: &'o Net, goal: Goal<'o>, may_stop_early: bool) -> Self {
        let wanted = if let Goal::Steps(wanted) = goal { wanted } else { &[] };
        let wishes = wanted
            .iter()
            .enumerate()
            .flat_map(|(wish, wanted)| wanted.steps.iter().map(move |&id| (id, wish)));
        let mut observer = Self {
            net,
            goal,
            wanted_by: Lists::new(net.transitions.len(), wishes),
            is_met: bitvec![0; wanted.len()],
            prover: Prover::default(),
            looked_into: FxHashSet::default(),
            outcome: Outcome {
                ending: Ending::Complete,
                trail: Trail::default(),
                doubled: Vec::new(),
                stalls: Vec::new(),
                ever_marked: vec![0; net.width()],
                fired: vec![false; net.transitions.len()],
                recurring: bitvec![0; net.transitions.len()],
                at_bound: bitvec![0; net.places.len()],
                marked_at_bounds: vec![0; net.width()],
                stats: Stats::default(),
                used: Reductions::NONE,
            },
            undoubled: net.masks.single.clone(),
            suspect: net.masks.suspect.clone(),
            retired: Vec::new(),
            questions_ahead: Vec::new(),
            copies: FxHashMap::default(),
            slots_with_joins: (0..net.slots.len()).filter(|&slot| net.slots[slot].has_joins).collect(),
            standstills: FxHashMap::default(),
            can_always_end: (!may_stop_early).then_some(false),
            next_look: 16,
        };
        if let Goal::Steps(_) = goal {
            observer.undoubled.fill(0);
            observer.suspect.fill(0);
            observer.retired = net.masks.counters.iter().map(|counters| counters * 3).collect();
            observer.slots_with_joins.clear();
            observer.can_always_end = Some(false);
        }
        observer
    }

    #[inline]
    pub fn note_step(&mut self, transition: TransitionId, next: &mut [u32]) {
        self.outcome.stats.transitions += 1;
        if !std::mem::replace(&mut self.outcome.fired[transition], true) {
            self.meet_wishes(transition);
        }
        next.iter_mut().zip(&self.retired).for_each(|(word, retired)| *word &= !retired);
        if let Some(answers) = &self.net.answers {
            answers.drop_needless(next, &mut self.questions_ahead);
        }
    }

    fn meet_wishes(&mut self, transition: TransitionId) {
        let Goal::Steps(wanted) = self.goal else { return };
        for &wish in self.wanted_by.of(transition) {
            self.is_met.set(wish, true);
            wanted[wish].memory.iter().for_each(|&place| state::set(&mut self.retired, place, 3));
        }
    }

    pub fn note_bound(&mut self, place: PlaceId, state: &[u32]) {
        self.outcome.at_bound.set(place, true);
        self.outcome.marked_at_bounds.iter_mut().zip(state).for_each(|(union, word)| *union |= word);
    }

    /// Breaks when the rest of the search could add nothing.
    #[inline]
    pub fn note_state(
        &mut self,
        id: StateId,
        state: &[u32],
        budget: &mut Budget,
    ) -> Result<ControlFlow<()>, Exhausted> {
        self.outcome.stats.states += 1;
        self.outcome.ever_marked.iter_mut().zip(state).for_each(|(union, word)| *union |= word);
        if state.iter().zip(&self.undoubled).fold(0, |found, (word, mask)| found | word >> 1 & mask) != 0 {
            self.note_doubling(id, state);
        }
        for index in 0..self.slots_with_joins.len() {
            if let Some(standstill) = stalls::jam(self.net, self.slots_with_joins[index], state) {
                self.note_standstill((id, state), standstill, Proof::Jam, budget)?;
            }
        }
        if !self.is_met.is_empty() && self.is_met.all() {
            return Ok(ControlFlow::Break(()));
        }
        if self.outcome.stats.states >= self.next_look {
            self.next_look += 16 + self.next_look / 4;
            if self.can_always_end != Some(false) && self.has_seen_all() && self.may_stop_early(budget)? {
                self.outcome.used.set(Reduction::EarlyStop, true);
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Option to complete needs no search, so that only sightings are left to collect.
    pub fn may_stop_early(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        if self.can_always_end.is_none() {
            budget.charge(8 * self.net.transitions.len())?;
        }
        Ok(*self.can_always_end.get_or_insert_with(|| possible::every_token_can_end(self.net)))
    }

    /// Everything that can double has, every edge has had a token, and every node has run.
    fn has_seen_all(&self) -> bool {
        let (net, outcome) = (self.net, &self.outcome);
        let edges =
            net.masks.single.iter().zip(&net.masks.counters).map(|(single, counters)| single & !counters);
        if self.suspect.iter().any(|&word| word != 0)
            || edges.zip(&outcome.ever_marked).any(|(edges, &marked)| edges & !state::marked(marked) != 0)
        {
            return false;
        }
        let deed = |id: TransitionId| (net.transitions[id].node, net.transitions[id].phase);
        let done: FxHashSet<_> = outcome.fired().map(deed).collect();
        (0..net.transitions.len()).all(|id| done.contains(&deed(id)))
    }

    #[cold]
    fn note_doubling(&mut self, id: StateId, state: &[u32]) {
        if self.copies.is_empty() {
            for place in state::all_marked(&self.net.masks.single) {
                self.copies.entry(self.net.places[place].kind).or_default().push(place);
            }
        }
        for (word, tokens) in state.iter().enumerate() {
            for place in state::places(word, tokens >> 1 & self.undoubled[word]) {
                if state::count(&self.undoubled, place) == 0 {
                    continue;
                }
                self.outcome.doubled.push((place, id));
                for &copy in &self.copies[&self.net.places[place].kind] {
                    state::set(&mut self.undoubled, copy, 0);
                    state::set(&mut self.suspect, copy, 0);
                    if state::count(&self.net.masks.counters, copy) > 0 {
                        self.retired.resize(state.len(), 0);
                        state::set(&mut self.retired, copy, 3);
                    }
                }
            }
        }
    }

    /// A terminal component, by its root and the transitions in it.
    pub fn note_terminal(
        &mut self,
        id: StateId,
        root: &Marking,
        fired: Vec<TransitionId>,
        is_cut: bool,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (standstill, proof) = match self.goal {
            Goal::Steps(_) => {
                fired.into_iter().for_each(|id| self.outcome.recurring.set(id, true));
                return Ok(());
            }
            _ if is_cut => (self.beyond_bound(root, budget)?, Proof::BeyondBound),
            _ => (stalls::in_terminal_component(self.net, &root.state, fired), Proof::TerminalComponent),
        };
        standstill
            .map_or(Ok(()), |standstill| self.note_standstill((id, &root.state), standstill, proof, budget))
    }

    fn beyond_bound(&mut self, root: &Marking, budget: &mut Budget) -> Result<Option<Standstill>, Exhausted> {
        let is_new = self.looked_into.insert(root.state.iter().map(|&word| state::marked(word)).collect());
        if !is_new {
            return Ok(None);
        }
        match self.prover.future_of(self.net, root, self.outcome.stats, budget)? {
            Future::Stalls(standstill) => Ok(Some(standstill)),
            Future::MayEnd => Ok(None),
            Future::Open => traps::in_trap(self.net, &root.state, budget),
        }
    }

    fn note_standstill(
        &mut self,
        (state, words): (StateId, &[u32]),
        standstill: Standstill,
        proof: Proof,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if self.net.answers.as_ref().is_some_and(|answers| answers.has_failed(words)) {
            return Ok(());
        }
        let size = standstill.stuck.len() + standstill.looping.len();
        budget.charge(8 + size)?;
        let tokens = state::all_marked(words).map(|place| state::count(words, place)).sum();
        match self.standstills.get_mut(&standstill) {
            // Fewer tokens make for a shorter trace.
            Some((index, fewest)) if tokens < *fewest && self.outcome.stalls[*index].proof == proof => {
                (self.outcome.stalls[*index].state, *fewest) = (state, tokens);
            }
            Some(_) => {}
            None => {
                budget.charge(64 + 8 * size)?;
                self.standstills.insert(standstill.clone(), (self.outcome.stalls.len(), tokens));
                self.outcome.stalls.push(Stall { state, standstill, proof });
            }
        }
        Ok(())
    }
}
