//! Saves the full search most of its look-ups, without leaving out a state.
//!
//! Say `u` leads from a state to a finished one, from which all is visited. If `t` shares no place with
//! `u`, then `u` after `t` ends where `t` after `u` does, so that state is finished too.

use crate::net::{Net, TransitionId};

pub(super) struct Diamonds {
    /// For each transition, a bit for each place that it touches, modulo 64. All bits if it is not plain.
    footprints: Vec<u64>,
    /// For each frame, the transitions known to lead to finished states.
    settled: Vec<u32>,
    starts: Vec<usize>,
    is_settled: Vec<bool>,
}

impl Diamonds {
    pub fn new(net: &Net) -> Self {
        let footprint = |id: TransitionId| {
            let transition = &net.transitions[id];
            let places = transition.needs().chain(
                [&transition.zeros, &transition.gives, &transition.resets].into_iter().flatten().copied(),
            );
            let is_simple = net.is_plain(id) && !places.clone().any(|place| net.is_urgent(place));
            if is_simple { places.fold(0, |bits, place| bits | 1 << (place % 64)) } else { u64::MAX }
        };
        let count = net.transitions.len();
        Self {
            footprints: (0..count).map(footprint).collect(),
            settled: Vec::new(),
            starts: Vec::new(),
            is_settled: vec![false; count],
        }
    }

    /// Opens a frame that was reached by `step`, and drops from `pending[first..]` what it inherits as
    /// settled. Returns how many those are.
    #[inline]
    pub fn enter(&mut self, step: Option<TransitionId>, pending: &mut Vec<u32>, first: usize) -> usize {
        let (parent, start) = (self.starts.last().copied().unwrap_or(0), self.settled.len());
        let footprint = step.map_or(u64::MAX, |step| self.footprints[step]);
        self.starts.push(start);
        for index in parent..start {
            let transition = self.settled[index];
            if self.footprints[transition as usize] & footprint == 0 {
                self.settled.push(transition);
                self.is_settled[transition as usize] = true;
            }
        }
        let mut kept = first;
        for index in first..pending.len() {
            let transition = pending[index];
            pending[kept] = transition;
            kept += usize::from(!std::mem::take(&mut self.is_settled[transition as usize]));
        }
        pending.truncate(kept);
        self.settled.len() - start
    }

    /// From the top frame, the transition leads to a finished state.
    #[inline]
    pub fn settle(&mut self, transition: TransitionId) {
        self.settled.push(transition as u32);
    }

    #[inline]
    pub fn leave(&mut self) {
        self.settled.truncate(self.starts.pop().unwrap_or(0));
    }
}
