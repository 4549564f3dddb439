//! Saves the full search most of its steps, without leaving out a state.
//!
//! Say `u` leads from a state to a finished one, from which all is visited. If `t` shares no place with
//! `u`, then `u` after `t` ends where `t` after `u` does, so that state is finished too. A place is
//! *settled* while this is known of all transitions that are anchored on it.

use crate::graphs::Lists;
use crate::net::{Net, PlaceId, Transition, TransitionId, state};
use crate::sorting::Sorting;

/// A step with more neighbours than this unsettles all places, which keeps the lists short.
const MOST_NEIGHBOURS: usize = 32;

pub(super) struct CommutingSteps<'d> {
    net: &'d Net,
    /// For each transition, the anchors of those that share a place with it. Empty stands for all.
    neighbours: Lists,
    /// The anchors that are not settled in the top frame, as a mask.
    open: Vec<u32>,
    /// How many transitions the settled places stand for.
    settled: usize,
    /// The places that each frame has settled or unsettled, to be undone when it is left.
    changes: Vec<PlaceId>,
    frames: Vec<Frame>,
}

struct Frame {
    first_change: u32,
    /// The anchor whose transitions are being tried, and how many of them have led to a finished state.
    anchor: u32,
    finished: u32,
}

fn touched(transition: &Transition) -> impl Iterator<Item = PlaceId> {
    let others = [&transition.zeros, &transition.gives, &transition.resets];
    transition.needs().chain(others.into_iter().flatten().copied())
}

impl<'d> CommutingSteps<'d> {
    pub fn new(net: &'d Net) -> Self {
        let is_simple = |&(id, transition): &(TransitionId, &Transition)| {
            net.is_plain(id) && !touched(transition).any(|place| net.is_urgent(place))
        };
        let simple = || net.transitions.iter().enumerate().filter(is_simple);
        let mut users: Vec<_> =
            simple().flat_map(|(_, t)| touched(t).map(|place| (place, t.anchor()))).collect();
        users.order();
        users.dedup();
        let users = Lists::from_pairs(net.places.len(), &users);
        let mut pairs = Vec::new();
        for (id, transition) in simple() {
            let anchors = || touched(transition).flat_map(|place| users.of(place));
            if anchors().nth(MOST_NEIGHBOURS).is_none() {
                pairs.extend(anchors().map(|&anchor| (id, anchor)));
            }
        }
        Self {
            net,
            neighbours: Lists::from_pairs(net.transitions.len(), &pairs),
            open: net.anchors().to_vec(),
            settled: 0,
            changes: Vec::new(),
            frames: Vec::new(),
        }
    }

    pub fn open_anchors(&self) -> &[u32] {
        &self.open
    }

    #[inline]
    fn toggle(&mut self, anchor: PlaceId) {
        let (word, bit) = state::locate(anchor);
        let transitions = self.net.anchored_on(anchor).len();
        self.open[word] ^= bit;
        if self.open[word] & bit == 0 {
            self.settled += transitions;
        } else {
            self.settled -= transitions;
        }
    }

    /// Opens a frame that was reached by `step`. Returns how many transitions it need not try.
    #[inline]
    pub fn enter(&mut self, step: Option<TransitionId>) -> usize {
        let first = self.changes.len();
        self.frames.push(Frame { first_change: first as u32, anchor: u32::MAX, finished: 0 });
        match step.filter(|_| self.settled > 0).map(|step| self.neighbours.of(step)) {
            None => {}
            Some([]) => {
                for (word, (anchors, open)) in self.net.anchors().iter().zip(&self.open).enumerate() {
                    self.changes.extend(state::places(word, anchors & !open));
                }
            }
            Some(anchors) => {
                for &anchor in anchors {
                    if state::count(&self.open, anchor) == 0 && !self.changes[first..].contains(&anchor) {
                        self.changes.push(anchor);
                    }
                }
            }
        }
        (first..self.changes.len()).for_each(|index| self.toggle(self.changes[index]));
        self.settled
    }

    /// From the top frame, the transition leads to a finished state.
    #[inline]
    pub fn settle(&mut self, transition: TransitionId) {
        let Some(frame) = self.frames.last_mut().filter(|_| self.neighbours.has(transition)) else { return };
        let anchor = self.net.transitions[transition].anchor();
        if std::mem::replace(&mut frame.anchor, anchor as u32) != anchor as u32 {
            frame.finished = 0;
        }
        frame.finished += 1;
        if frame.finished as usize == self.net.anchored_on(anchor).len() {
            self.toggle(anchor);
            self.changes.push(anchor);
        }
    }

    #[inline]
    pub fn leave(&mut self) {
        let first = self.frames.pop().map_or(0, |frame| frame.first_change as usize);
        (first..self.changes.len()).rev().for_each(|index| self.toggle(self.changes[index]));
        self.changes.truncate(first);
    }
}
