//! The search itself: Tarjan's algorithm, with no recursion and no stored edges.
//!
//! An instance that cannot end shows as a terminal component in which it never does. A state in the middle
//! of an atomic step is only a frame on the stack: it is never looked up and belongs to no component.

use std::ops::ControlFlow;

use bitvec::prelude::*;

use super::diamonds::Diamonds;
use super::observer::Observer;
use super::scout::scout;
use super::store::{StateId, Store};
use super::stubborn::Stubborn;
use super::{Ending, Outcome};
use crate::budget::{BOUND, Budget, Exhausted};
use crate::net::{Fired, Net, TransitionId};
use crate::reduce::{Reduction, Reductions};

/// Most searches are over long before.
const STEPS_BEFORE_SCOUTING: u32 = 100;

struct Frame {
    state: StateId,
    /// The transition that led here.
    step: Option<TransitionId>,
    /// The earliest unfinished state known to be reachable from here.
    low: StateId,
    /// Where its transitions begin in `pending`.
    first_pending: u32,
    /// The clock when it was entered.
    entered: u32,
    is_urgent: bool,
    /// From here or from a later state of the same component, a step leads out of the component.
    has_exit: bool,
    /// Likewise, a bound holds a step back.
    is_cut: bool,
}

struct Search<'s> {
    net: &'s Net,
    budget: &'s mut Budget,
    store: Store,
    observer: Observer<'s>,
    picker: Picker<'s>,
    frames: Vec<Frame>,
    /// The transitions still to be tried, for all frames.
    pending: Vec<u32>,
    /// States whose component is not closed yet.
    unfinished: Vec<StateId>,
    is_finished: Vec<bool>,
    /// For each transition, the clock when it was last tried.
    last_tried: Vec<u32>,
    clock: u32,
    /// Once the stubborn sets are known to have been too small: the clock at which to start over.
    restart_at: Option<u32>,
    next: Vec<u32>,
}

/// Picks the transitions to try in each state.
enum Picker<'s> {
    Few(Stubborn<'s>),
    /// Every state is visited.
    All(Diamonds<'s>),
}

/// Why a search stops before it has run out of states.
struct Stop(Ending);

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Self(Ending::Exhausted)
    }
}

/// `tight` holds the places known to reach their bound; the search adds those that it finds.
pub fn explore(net: &Net, allowed: Reductions, tight: &mut BitVec, budget: &mut Budget) -> Outcome {
    let mut search = Search {
        net,
        budget,
        store: Store::new(net.width()),
        observer: Observer::new(net, allowed.has(Reduction::EarlyStop)),
        picker: match allowed.has(Reduction::StubbornSets) {
            true => Picker::Few(Stubborn::new(net, allowed, tight)),
            false => Picker::All(Diamonds::new(net)),
        },
        frames: Vec::new(),
        pending: Vec::new(),
        unfinished: Vec::new(),
        is_finished: Vec::new(),
        last_tried: vec![0; net.transitions.len()],
        clock: 0,
        restart_at: None,
        next: net.initial.clone(),
    };
    let stop = search.run().err();
    let mut outcome = search.observer.outcome;
    let unstopped = if search.restart_at.is_some() { Ending::NeedsRerun } else { Ending::Complete };
    outcome.ending = stop.map_or(unstopped, |Stop(ending)| ending);
    if let Picker::Few(stubborn) = search.picker {
        outcome.used.add_all(stubborn.used);
    }
    outcome
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let is_urgent = self.net.urgent_place(&self.next).is_some();
        self.enter(None, (!is_urgent).then(|| self.store.hash(&self.next)))?;
        let mut scout_at = Some(STEPS_BEFORE_SCOUTING + 4 * self.net.transitions.len() as u32);
        while let Some(frame) = self.frames.last() {
            if self.pending.len() > frame.first_pending as usize {
                let transition = self.pending.pop().unwrap_or_default();
                self.step(transition as TransitionId)?;
            } else {
                self.leave()?;
            }
            if scout_at.take_if(|at| self.clock >= *at).is_some()
                && self.observer.may_stop_early(self.budget)?
            {
                if scout(self.net, &mut self.store, &mut self.observer, self.budget)?.is_break() {
                    return Err(Stop(Ending::Complete));
                }
                self.is_finished.resize(self.store.len(), false);
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, transition: TransitionId) -> Result<(), Stop> {
        self.budget.charge(12 + self.net.width() / 2)?;
        self.clock = self.clock.checked_add(1).ok_or(Exhausted)?;
        self.last_tried[transition] = self.clock;
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        let fired = self.net.fire(transition, self.store.get(frame.state), &mut self.next);
        if fired != Fired::Done {
            frame.is_cut = true;
            let state = frame.state;
            return self.hold_back(transition, fired, state);
        }
        self.observer.note_step(transition, &mut self.next);
        let hash = self.net.urgent_place(&self.next).is_none().then(|| self.store.hash(&self.next));
        match hash.and_then(|hash| self.store.find(&self.next, hash)) {
            Some(known) if self.is_finished[known as usize] => {
                frame.has_exit = true;
                if let Picker::All(diamonds) = &mut self.picker {
                    diamonds.settle(transition);
                }
            }
            Some(known) => frame.low = frame.low.min(known),
            None => {
                self.observer.outcome.trail.push(frame.state, transition);
                self.enter(Some(transition), hash)?;
            }
        }
        Ok(())
    }

    fn hold_back(&mut self, transition: TransitionId, fired: Fired, state: StateId) -> Result<(), Stop> {
        let place = match fired {
            Fired::Full(place) => {
                // Going on for a while finds more such places, which saves restarts.
                if let Picker::Few(stubborn) = &mut self.picker
                    && stubborn.tighten(place)
                {
                    self.restart_at.get_or_insert(self.clock.saturating_mul(2).saturating_add(200));
                }
                if self.restart_at.is_some_and(|restart| self.clock > restart) {
                    return Err(Stop(Ending::NeedsRerun));
                }
                place
            }
            _ => {
                let overflow = &self.net.transitions[transition];
                match overflow.overflows.zip(self.net.full_slots(overflow).enumerate().last()) {
                    Some((scope, (index, _))) if index + 1 < BOUND => {
                        return Err(Stop(Ending::NeedsSlot(scope)));
                    }
                    Some((_, (_, active))) => active,
                    None => return Ok(()),
                }
            }
        };
        self.observer.note_bound(place, self.store.get(state));
        Ok(())
    }

    /// Goes into `self.next`, which is new. An urgent state has no hash.
    fn enter(&mut self, step: Option<TransitionId>, hash: Option<u32>) -> Result<(), Stop> {
        self.budget.charge_state()?;
        self.budget.charge(16 + 2 * self.net.width() + self.net.slots.len() / 2)?;
        let id = self.store.push(&self.next, hash);
        self.is_finished.push(false);
        let first_pending = self.pending.len() as u32;
        let is_urgent = hash.is_none();
        let settled = match &mut self.picker {
            Picker::Few(_) => 0,
            Picker::All(diamonds) => diamonds.enter(step),
        };
        if is_urgent {
            self.net.push_enabled(&self.next, self.net.urgent_place(&self.next), &mut self.pending);
        } else {
            if !self.net.joins.is_empty() {
                // An inclusive join is looked at again for each token that waits at it.
                self.budget
                    .charge(3 * self.next.iter().map(|word| word.count_ones() as usize).sum::<usize>())?;
            }
            self.unfinished.push(id);
            if self.observer.note_state(id, &self.next, self.budget)?.is_break() {
                return Err(Stop(Ending::Complete));
            }
            self.pick_transitions()?;
        }
        let first = first_pending as usize;
        self.budget.charge(self.pending.len() - first + settled)?;
        self.observer.outcome.stats.transitions += settled as u64;
        self.pending[first..].reverse();
        let (entered, has_exit) = (self.clock, settled > 0);
        self.frames.push(Frame {
            state: id,
            step,
            low: id,
            first_pending,
            entered,
            is_urgent,
            has_exit,
            is_cut: false,
        });
        Ok(())
    }

    #[inline]
    fn pick_transitions(&mut self) -> Result<(), Exhausted> {
        match &mut self.picker {
            Picker::Few(stubborn) => {
                stubborn.select(&self.next, &self.observer.suspect, &mut self.pending, self.budget)
            }
            Picker::All(diamonds) => {
                let _ = self.net.enabled_among(diamonds.open_anchors(), &self.next, |transition| {
                    self.pending.push(transition as u32);
                    ControlFlow::<()>::Continue(())
                });
                Ok(())
            }
        }
    }

    /// The top frame has no transition left to try.
    fn leave(&mut self) -> Result<(), Stop> {
        let Some(frame) = self.frames.pop() else { return Ok(()) };
        let closes_component = !frame.is_urgent && frame.low == frame.state;
        if closes_component && !frame.has_exit {
            if self.wake_ignored(&frame)? {
                self.frames.push(frame);
                return Ok(());
            }
            let state = self.store.get(frame.state);
            let candidates = if self.clock > frame.entered { self.last_tried.len() } else { 0 };
            let fired = (0..candidates).filter(|&transition| self.last_tried[transition] > frame.entered);
            self.budget.charge(candidates / 8)?;
            self.observer.note_terminal(
                frame.state,
                state,
                (!frame.is_cut).then(|| fired.collect()),
                self.budget,
            )?;
        }
        if closes_component {
            while let Some(member) = self.unfinished.pop_if(|member| *member >= frame.state) {
                self.is_finished[member as usize] = true;
            }
        }
        if let Picker::All(diamonds) = &mut self.picker {
            diamonds.leave();
            frame.step.filter(|_| closes_component).into_iter().for_each(|step| diamonds.settle(step));
        }
        if let Some(parent) = self.frames.last_mut() {
            parent.has_exit |= closes_component || frame.has_exit;
            parent.is_cut |= frame.is_cut;
            parent.low = parent.low.min(frame.low);
        }
        Ok(())
    }

    /// Stubborn sets may put a transition off all around a cycle. A component is only terminal once every
    /// transition enabled at its root has been tried in it.
    fn wake_ignored(&mut self, root: &Frame) -> Result<bool, Exhausted> {
        let Picker::Few(stubborn) = &mut self.picker else { return Ok(false) };
        let state = self.store.get(root.state);
        let is_ignored = |transition: TransitionId| match self.last_tried[transition] > root.entered {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(transition),
        };
        let ControlFlow::Break(ignored) = self.net.for_each_enabled(state, is_ignored) else {
            return Ok(false);
        };
        stubborn.select_from(ignored, state, &self.observer.suspect, &mut self.pending, self.budget)?;
        Ok(true)
    }
}
