//! The limit on an analysis. It counts work, never time, so a file gets the same answer everywhere.

use serde::Serialize;

/// The most instances of a scope at a time, and the most tokens on a place that are always told apart.
pub const BOUND: usize = 3;

/// A unit is about ten nanoseconds of native work, or at most two bytes kept.
const WORK_PER_STATE: u64 = 64;
/// Lets a small budget still pay for compiling the net.
const BASE_WORK: u64 = 200_000;

/// The budget has run out.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

#[derive(Clone, Debug)]
pub struct Budget {
    max_states: u64,
    max_work: u64,
    states: u64,
    work: u64,
}

impl Budget {
    /// Allows `max_states` states of a typical net; wide states and costly steps use it up sooner.
    pub fn new(max_states: u64) -> Self {
        // States are numbered in 32 bits.
        let max_states = max_states.min(1 << 30);
        Self { max_states, max_work: max_states * WORK_PER_STATE + BASE_WORK, states: 0, work: 0 }
    }

    /// What has been used, in the unit of `max_states`.
    pub fn spent(&self) -> u64 {
        self.states.max(self.work.div_ceil(WORK_PER_STATE))
    }

    /// Lets `work` use no more than `max_states` of what is left.
    pub fn within<T>(&mut self, max_states: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let whole = (self.max_states, self.max_work);
        self.max_states = self.max_states.min(self.states + max_states);
        self.max_work = self.max_work.min(self.work + max_states * WORK_PER_STATE + BASE_WORK / 2);
        let result = work(self);
        (self.max_states, self.max_work) = whole;
        result
    }

    /// In the unit of `max_states`.
    pub fn left(&self) -> u64 {
        self.max_states.saturating_sub(self.spent())
    }

    pub fn is_used_up(&self) -> bool {
        self.work > self.max_work || self.states == self.max_states
    }

    #[inline]
    pub(crate) fn charge(&mut self, work: usize) -> Result<(), Exhausted> {
        self.work += work as u64;
        if self.work > self.max_work { Err(Exhausted) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn charge_state(&mut self) -> Result<(), Exhausted> {
        if self.states == self.max_states {
            return Err(Exhausted);
        }
        self.states += 1;
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Stats {
    pub states: u64,
    pub transitions: u64,
}

impl Stats {
    pub fn add(&mut self, other: Self) {
        self.states += other.states;
        self.transitions += other.transitions;
    }
}
