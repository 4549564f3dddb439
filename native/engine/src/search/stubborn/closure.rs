//! Grows a set from its seed until nothing more must come in.

use std::ops::{ControlFlow, Range};

use super::{Limit, Stubborn};
use crate::budget::{Budget, Exhausted};
use crate::net::{PlaceId, SlotId, TransitionId};
use crate::reduce::Reduction;

/// A set of fewer members is quicker to finish than to compare with all that is enabled.
const LARGE_SET: usize = 16;

impl Stubborn<'_> {
    /// Builds the set around `seed` in `self.enabled`. False if it outgrows the limit.
    pub(super) fn close(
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
        self.deferred.clear();
        self.anchor = self.net.transitions[seed].anchor();
        self.written = Range { start: usize::MAX, end: 0 };
        self.add(seed);
        let is_closed = self.saturate(state, suspect, limit);
        budget.charge(8 + std::mem::take(&mut self.work) * 3 / 4)?;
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
            } else {
                self.enabled.push(id as u32);
                let is_over = match limit {
                    Limit::OneToken => net.transitions[id].anchor() != self.anchor,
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
            // The enablers of a disabled member can lead back through the whole net, and add nothing.
            if done >= LARGE_SET && done.is_power_of_two() && self.holds_all_enabled(state) {
                return true;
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

    fn holds_all_enabled(&mut self, state: &[u32]) -> bool {
        let mut count = 0;
        let found = self.net.for_each_enabled(state, |_| {
            count += 1;
            if count > self.enabled.len() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.work += count;
        found.is_continue()
    }

    #[inline]
    fn add(&mut self, id: TransitionId) {
        self.work += 1;
        if std::mem::replace(&mut self.member_stamps[id], self.epoch) != self.epoch {
            self.queue.push(id);
        }
    }

    pub(super) fn add_all(&mut self, ids: &[TransitionId]) {
        ids.iter().for_each(|&id| self.add(id));
    }

    /// Adds transitions, but puts off the cancellations among them.
    pub(super) fn add_or_defer(&mut self, ids: impl IntoIterator<Item = TransitionId>) {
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

    pub(super) fn note_write(&mut self, places: Range<PlaceId>) {
        self.written = self.written.start.min(places.start)..self.written.end.max(places.end);
    }

    pub(super) fn add_users(&mut self, place: PlaceId) {
        let net = self.net;
        self.add_all(net.consumers.of(place));
        match net.places[place].slot.filter(|&slot| net.slots[slot].active == place) {
            Some(slot) => self.add_unless_passing_over(net.readers.of(place), slot),
            None => self.add_all(net.readers.of(place)),
        }
    }

    /// An instance that ends sooner only leaves more room for the next.
    pub(super) fn add_unless_passing_over(&mut self, ids: &[TransitionId], slot: SlotId) {
        self.work += ids.len();
        for &id in ids {
            if !self.instances.passes_over(self.net, id, slot) {
                self.add(id);
            }
        }
    }
}
