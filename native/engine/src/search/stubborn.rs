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

use std::ops::{ControlFlow, Range};

use bitvec::prelude::*;
use smallvec::SmallVec;

use crate::budget::{Budget, Exhausted};
use crate::net::{BOUND, Net, PlaceId, PlaceKind, SlotId, Transition, TransitionId, state};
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

fn anchor_of(transition: &Transition) -> PlaceId {
    transition.needs().next().unwrap_or_default()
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
            let anchor = Some(anchor_of(&net.transitions[seed]));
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
        let mut anchors = net.producers.of(place).iter().map(|&id| anchor_of(&net.transitions[id]));
        // Producers that need the same token exclude each other anyway.
        let is_contested = |first| net.is_urgent(first) || anchors.any(|anchor| anchor != first);
        let first = anchor_of(&net.transitions[net.producers.of(place)[0]]);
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

    /// Builds the set around `seed` in `self.enabled`. False if it outgrows the limit.
    fn close(
        &mut self,
        seed: TransitionId,
        state: &[u32],
        suspect: &[u32],
        limit: Limit,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        self.epoch = self.epoch.checked_add(1).ok_or(Exhausted)?;
        self.queue.clear();
        self.enabled.clear();
        self.held_back.clear();
        self.deferred.clear();
        self.anchor = anchor_of(&self.net.transitions[seed]);
        self.written = Range { start: usize::MAX, end: 0 };
        self.add(seed);
        let is_closed = self.saturate(state, suspect, limit);
        budget.charge(4 + std::mem::take(&mut self.work) / 2)?;
        Ok(is_closed)
    }

    fn saturate(&mut self, state: &[u32], suspect: &[u32], limit: Limit) -> bool {
        let net = self.net;
        let mut done = 0;
        while let Some(&id) = self.queue.get(done) {
            done += 1;
            self.work += 4;
            if !net.is_enabled(id, state) {
                self.add_enablers(id, state);
            } else if let Some(full) = net.full_output(id, state) {
                // It is still tried, so that the search knows that it was cut here.
                self.held_back.push(id as u32);
                self.add_removers(full);
            } else {
                self.enabled.push(id as u32);
                let is_over = match limit {
                    Limit::OneToken => anchor_of(&net.transitions[id]) != self.anchor,
                    // The set of an earlier seed was no smaller, and this one would hold it.
                    Limit::Below(size) => self.enabled.len() >= size || self.tried_seeds.contains(&id),
                };
                if is_over {
                    return false;
                }
                self.follow_ups.push(id);
                while let Some(step) = self.follow_ups.pop() {
                    self.add_conflicts(step, state, suspect);
                }
            }
            if done == self.queue.len() {
                self.add_cancellations_that_leave_a_trace();
            }
        }
        if !self.used.has(Reduction::Absorption)
            && self
                .deferred
                .iter()
                .any(|&id| self.member_stamps[id] != self.epoch && net.is_enabled(id, state))
        {
            self.used.set(Reduction::Absorption, true);
        }
        true
    }

    #[inline]
    fn add(&mut self, id: TransitionId) {
        self.work += 1;
        if std::mem::replace(&mut self.member_stamps[id], self.epoch) != self.epoch {
            self.queue.push(id);
        }
    }

    fn add_all(&mut self, ids: &[TransitionId]) {
        ids.iter().for_each(|&id| self.add(id));
    }

    /// Adds transitions, but puts off the cancellations among them.
    fn add_or_defer(&mut self, ids: impl IntoIterator<Item = TransitionId>) {
        for id in ids {
            if self.is_canceller[id] {
                self.work += 1;
                self.deferred.push(id);
            } else {
                self.add(id);
            }
        }
    }

    fn add_cancellations_that_leave_a_trace(&mut self) {
        let mut deferred = std::mem::take(&mut self.deferred);
        self.work += deferred.len();
        deferred.retain(|&id| {
            let cleared = self.net.cleared_by(id);
            let wipes_all = cleared.start <= self.written.start && self.written.end <= cleared.end;
            if !wipes_all {
                self.add(id);
            }
            wipes_all
        });
        self.deferred = deferred;
    }

    fn note_write(&mut self, places: Range<PlaceId>) {
        self.written = self.written.start.min(places.start)..self.written.end.max(places.end);
    }

    fn add_users(&mut self, place: PlaceId) {
        self.add_all(self.net.consumers.of(place));
        self.add_all(self.net.readers.of(place));
    }

    /// Adds all that can disable the transition or change its effect, or that it can do so to.
    fn add_conflicts(&mut self, id: TransitionId, state: &[u32], suspect: &[u32]) {
        if std::mem::replace(&mut self.conflict_stamps[id], self.epoch) == self.epoch {
            return;
        }
        let (net, transition) = (self.net, &self.net.transitions[id]);
        let is_lasting = |place: &PlaceId| !net.is_urgent(*place);
        for place in transition.takes.iter().chain(&transition.resets).copied().filter(is_lasting) {
            self.note_write(place..place + 1);
            self.add_users(place);
        }
        for place in transition.takes.iter().copied().filter(|&place| state::count(suspect, place) > 0) {
            self.add_or_defer(net.producers.of(place).iter().copied());
        }
        for place in transition.needs().chain(transition.watches()).filter(is_lasting) {
            self.add_all(net.consumers.of(place));
            self.add_all(net.sways.of(place));
            self.add_or_defer(net.cancellers_of(place));
        }
        for place in transition.zeros.iter().copied().chain(transition.watches()) {
            self.add_all(net.producers.of(place));
        }
        for place in transition.fills().chain(transition.counts) {
            self.work += 1;
            self.note_write(place..place + 1);
            if net.is_urgent(place) {
                self.follow_ups.extend(net.consumers.of(place));
                continue;
            }
            self.add_all(net.watchers.of(place));
            if self.tight[place] {
                self.add_all(net.producers.of(place));
            }
            if state::count(state, place) as usize == BOUND {
                self.add_removers(place);
            }
        }
        if let Some(slot) = transition.clears {
            self.note_write(net.slots[slot].inside.clone());
            for place in net.slots[slot].inside.clone().filter(is_lasting) {
                self.add_users(place);
                self.add_all(net.producers.of(place));
            }
        }
        if let Some(join) = transition.join {
            // No token that could fill another input may move.
            self.work += net.joins[join].upstream.len();
            for upstream in
                net.joins[join].upstream.iter().filter(|upstream| upstream.can_fill_an_input(state))
            {
                self.add_users(upstream.place);
            }
        }
        self.keep_jams_visible(transition, state);
        self.keep_slots_busy(transition, state);
    }

    /// Taking the last token of a slot disables its event handlers. Holding another token in place rules
    /// that out, and is cheaper than bringing in handlers that conflict with everything.
    fn keep_slots_busy(&mut self, transition: &Transition, state: &[u32]) {
        let net = self.net;
        let tokens_in = |slot: SlotId| {
            state::marked_in(state, net.slots[slot].body.clone())
                .filter(move |&p| net.holder_of(p) == Some(slot))
        };
        for slot in transition.busy_slots() {
            match tokens_in(slot).next() {
                Some(token) => self.add_removers(token),
                None => self.add_refillers(slot),
            }
        }
        if let Some(slot) = net.drained_by(transition).filter(|&slot| !net.slots[slot].handlers.is_empty()) {
            match tokens_in(slot)
                .find(|token| transition.clears != Some(slot) && !transition.takes.contains(token))
            {
                Some(other) => self.add_removers(other),
                None => self.add_all(&net.slots[slot].handlers),
            }
        }
    }

    /// A slot in which nothing runs only gets busy through a new instance.
    fn add_refillers(&mut self, slot: SlotId) {
        self.add_or_defer(self.net.producers.of(self.net.slots[slot].active).iter().copied());
    }

    /// Starting an event subprocess hides a jam in its scope, so the scope's tokens must not run into one.
    fn keep_jams_visible(&mut self, transition: &Transition, state: &[u32]) {
        let net = self.net;
        let listening =
            transition.reads.iter().filter(|&&place| net.places[place].kind == PlaceKind::Listening);
        for slot in
            listening.filter_map(|&place| net.places[place].slot).filter(|&slot| net.slots[slot].has_joins)
        {
            for place in state::marked_in(state, net.slots[slot].inside.clone()) {
                self.add_all(net.consumers.of(place));
            }
        }
    }

    /// Adds transitions of which one must fire before the disabled transition can.
    fn add_enablers(&mut self, id: TransitionId, state: &[u32]) {
        let (net, transition) = (self.net, &self.net.transitions[id]);
        if let Some(join) = transition.join {
            return self.add_join_enablers(join, state);
        }
        if let Some(slot) = transition.busy.iter().copied().find(|&slot| !net.is_busy(slot, state)) {
            return self.add_refillers(slot);
        }
        let is_marked = |place: &PlaceId| state::count(state, *place) > 0;
        let anchor = self.anchor;
        let holds_seed = |place: &PlaceId| {
            net.places[*place].slot.is_some_and(|slot| {
                (net.slots[slot].inside.start..=net.slots[slot].active).contains(&anchor)
                    && net.slots[slot].active == *place
            })
        };
        // An instance cannot start again before the seed's token has left it, which keeps the set local.
        let mut obstacle = transition.zeros.iter().copied().filter(is_marked).find(holds_seed);
        if obstacle.is_none() {
            if let Some(missing) = self.cheapest_missing(transition, state) {
                return self.add_or_defer(net.producers.of(missing).iter().copied());
            }
            obstacle = transition.zeros.iter().copied().find(is_marked).or_else(|| {
                let body = net.slots[transition.completes?].body.clone();
                Some(anchor)
                    .filter(|anchor| body.contains(anchor) && is_marked(anchor))
                    .or_else(|| state::marked_in(state, body).next())
            });
        }
        obstacle.into_iter().for_each(|place| self.add_removers(place));
    }

    fn add_removers(&mut self, place: PlaceId) {
        self.add_or_defer(self.net.consumers.of(place).iter().copied().chain(self.net.cancellers_of(place)));
    }

    /// The empty place among those needed that brings in the fewest new members.
    fn cheapest_missing(&mut self, transition: &Transition, state: &[u32]) -> Option<PlaceId> {
        let mut cheapest = None;
        for place in transition.needs().filter(|&place| state::count(state, place) == 0) {
            self.work += 1;
            let producers = self.net.producers.of(place);
            let cost = producers.len()
                - producers.iter().take(8).filter(|&&id| self.member_stamps[id] == self.epoch).count();
            if cost == 0 {
                return Some(place);
            }
            if cheapest.is_none_or(|(lowest, _)| cost < lowest) {
                cheapest = Some((cost, place));
            }
        }
        cheapest.map(|(_, place)| place)
    }

    /// A token that the join waits for must move, or an input that it can reach must be filled.
    fn add_join_enablers(&mut self, join: usize, state: &[u32]) {
        let (net, join) = (self.net, &self.net.joins[join]);
        self.work += join.upstream.len();
        let own = join.blockers(state).find(|blocker| blocker.place == self.anchor);
        let producers = |input: PlaceId| net.producers.of(input).iter().copied();
        match own.or_else(|| join.blockers(state).next()) {
            Some(blocker) => {
                self.add_removers(blocker.place);
                self.add_or_defer(blocker.reaches.iter().flat_map(|&(input, _)| producers(input)));
            }
            None => self.add_or_defer(join.inputs.iter().flat_map(|&input| producers(input))),
        }
    }
}
