//! Stubborn sets: in each state, only a few transitions are tried, chosen so that nothing outside the set
//! can interfere with them (Valmari, "Stop It, and Be Stubborn!").
//!
//! An enabled member brings in all that it can disable or that can change its effect. A disabled member
//! brings in transitions of which one must fire before it can. On top of that:
//!
//! - "A second token arrives" counts as a transition that the place's consumers disable.
//! - A step and its urgent follow-ups count as one.
//! - A cancellation stays out while it would wipe out all that the enabled members do, since a run that
//!   cancels is then just as possible after them.
//! - Producers only compete for room on places that have been seen to reach their bound.

mod closure;
mod conflicts;
mod enablers;

use std::ops::{ControlFlow, Range};

use bitvec::prelude::*;
use smallvec::SmallVec;

use crate::budget::{Budget, Exhausted};
use crate::net::{Net, PlaceId, TransitionId};
use crate::reduce::{Reduction, Reductions};

/// How many seeds are tried when no set is confined to one token.
const MOST_SEEDS: usize = 12;

pub(super) struct Stubborn<'s> {
    net: &'s Net,
    tight: &'s mut BitVec,
    /// The cancellations, if they may be put off.
    is_canceller: Vec<bool>,
    pub used: Reductions,
    /// A transition is a member, or has had its conflicts added, when its stamp equals `epoch`.
    member_stamps: Vec<u32>,
    conflict_stamps: Vec<u32>,
    epoch: u32,
    queue: Vec<TransitionId>,
    enabled: Vec<u32>,
    held_back: Vec<u32>,
    best: Vec<u32>,
    tried_seeds: Vec<TransitionId>,
    follow_ups: Vec<TransitionId>,
    deferred: Vec<TransitionId>,
    /// Covers every place that the enabled members change.
    written: Range<PlaceId>,
    anchor: PlaceId,
    work: usize,
}

#[derive(Clone, Copy)]
enum Limit {
    /// Give up at an enabled member with another anchor than the seed's.
    OneToken,
    Below(usize),
}

impl<'s> Stubborn<'s> {
    pub fn new(net: &'s Net, allowed: Reductions, tight: &'s mut BitVec) -> Self {
        Self {
            net,
            tight,
            is_canceller: net
                .transitions
                .iter()
                .map(|t| t.clears.is_some() && allowed.has(Reduction::Absorption))
                .collect(),
            used: Reductions::NONE,
            member_stamps: vec![0; net.transitions.len()],
            conflict_stamps: vec![0; net.transitions.len()],
            epoch: 0,
            queue: Vec::new(),
            enabled: Vec::new(),
            held_back: Vec::new(),
            best: Vec::new(),
            tried_seeds: Vec::new(),
            follow_ups: Vec::new(),
            deferred: Vec::new(),
            written: 0..0,
            anchor: 0,
            work: 0,
        }
    }

    /// Appends the enabled members of a small stubborn set. Seeds are tried from downstream up, so that
    /// one branch is finished before the next makes its choices, and tokens do not pile up.
    pub fn select(
        &mut self,
        state: &[u32],
        suspect: &[u32],
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let net = self.net;
        let mut last_anchor = None;
        let found = net.for_each_enabled(state, |seed| {
            let anchor = Some(net.transitions[seed].anchor());
            if net.full_output(seed, state).is_some() || std::mem::replace(&mut last_anchor, anchor) == anchor
            {
                return ControlFlow::Continue(());
            }
            match self.close(seed, state, suspect, Limit::OneToken, budget) {
                Ok(false) => ControlFlow::Continue(()),
                closed => ControlFlow::Break(closed),
            }
        });
        if let ControlFlow::Break(closed) = found {
            closed?;
            self.keep_as_best();
        } else {
            self.find_smallest(state, suspect, budget)?;
        }
        if !self.used.has(Reduction::StubbornSets) {
            let is_left_out = |t: TransitionId| {
                if self.best.contains(&(t as u32)) {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            let has_reduced =
                self.best.len() <= MOST_SEEDS && net.for_each_enabled(state, is_left_out).is_break();
            self.used.set(Reduction::StubbornSets, has_reduced);
        }
        out.extend_from_slice(&self.best);
        Ok(())
    }

    fn keep_as_best(&mut self) {
        std::mem::swap(&mut self.best, &mut self.enabled);
        self.best.append(&mut self.held_back);
    }

    fn find_smallest(
        &mut self,
        state: &[u32],
        suspect: &[u32],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let net = self.net;
        self.best.clear();
        net.push_enabled(state, None, &mut self.best);
        let seeds =
            self.best.iter().map(|&id| id as TransitionId).filter(|&id| net.full_output(id, state).is_none());
        let mut size = seeds.clone().count();
        for seed in seeds.take(MOST_SEEDS).collect::<SmallVec<[_; MOST_SEEDS]>>() {
            if size > 2 && self.close(seed, state, suspect, Limit::Below(size), budget)? {
                size = self.enabled.len();
                self.keep_as_best();
            }
            self.tried_seeds.push(seed);
        }
        self.tried_seeds.clear();
        Ok(())
    }

    /// Notes that a place has reached its bound. True if that makes a difference to the sets.
    pub fn tighten(&mut self, place: PlaceId) -> bool {
        let net = self.net;
        let mut anchors = net.producers.of(place).iter().map(|&id| net.transitions[id].anchor());
        // Producers that need the same token exclude each other anyway.
        let is_contested = |first| net.is_urgent(first) || anchors.any(|anchor| anchor != first);
        let first = net.transitions[net.producers.of(place)[0]].anchor();
        !self.tight[place] && Some(first).is_some_and(is_contested) && !self.tight.replace(place, true)
    }

    /// Appends the enabled members of the stubborn set around `seed`.
    pub fn select_from(
        &mut self,
        seed: TransitionId,
        state: &[u32],
        suspect: &[u32],
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.close(seed, state, suspect, Limit::Below(usize::MAX), budget)?;
        out.extend(self.held_back.iter().chain(self.enabled.iter().rev()));
        Ok(())
    }
}
