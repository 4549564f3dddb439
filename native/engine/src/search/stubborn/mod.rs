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
//!
//! No place is ever full here, so steps that fill the same place do not interfere.

mod closure;
mod conflicts;
mod enablers;
mod instances;

use std::ops::{ControlFlow, Range};

use smallvec::SmallVec;

use self::instances::Instances;
use crate::budget::{Budget, Exhausted};
use crate::net::{Net, PlaceId, TransitionId, state};
use crate::reduce::{Reduction, Reductions};

/// How many seeds are tried when no set is confined to one token.
const MOST_SEEDS: usize = 12;

pub(super) struct Stubborn<'s> {
    net: &'s Net,
    /// The cancellations, if they may be put off.
    is_canceller: Vec<bool>,
    /// As masks: the places whose token can move by itself, then the others.
    anchors_by_turn: [Vec<u32>; 2],
    pub instances: Instances,
    pub used: Reductions,
    /// A transition is a member, or has had its conflicts added, when its stamp equals `epoch`.
    member_stamps: Vec<u32>,
    conflict_stamps: Vec<u32>,
    epoch: u32,
    queue: Vec<TransitionId>,
    enabled: Vec<u32>,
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
    pub fn new(net: &'s Net, allowed: Reductions, within_bound: bool) -> Self {
        let mut anchors_by_turn = [state::empty(net.places.len()), state::empty(net.places.len())];
        for place in state::all_marked(net.anchors()) {
            let waits = net.anchored_on(place).iter().any(|&id| net.transitions[id].takes.len() != 1);
            state::set(&mut anchors_by_turn[usize::from(waits)], place, 1);
        }
        Self {
            net,
            anchors_by_turn,
            instances: Instances::new(net, within_bound),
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
    /// one branch is finished before the next makes its choices. Tokens that need nothing to move go first, so
    /// that piles only form where tokens have to wait.
    pub fn select(
        &mut self,
        state: &[u32],
        suspect: &[u32],
        out: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let net = self.net;
        let mut last_anchor = None;
        let mut try_seed = |stubborn: &mut Self, seed: TransitionId| {
            let anchor = Some(net.transitions[seed].anchor());
            if std::mem::replace(&mut last_anchor, anchor) == anchor {
                return ControlFlow::Continue(());
            }
            match stubborn.close(seed, state, suspect, Limit::OneToken, budget) {
                Ok(false) => ControlFlow::Continue(()),
                closed => ControlFlow::Break(closed),
            }
        };
        let anchors = std::mem::take(&mut self.anchors_by_turn);
        let found = anchors
            .iter()
            .try_for_each(|anchors| net.enabled_among(anchors, state, |seed| try_seed(self, seed)));
        self.anchors_by_turn = anchors;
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
        let seeds = self.best.iter().map(|&id| id as TransitionId);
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
        out.extend(self.enabled.iter().rev());
        Ok(())
    }
}
