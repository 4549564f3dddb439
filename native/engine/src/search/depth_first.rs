//! The search itself: Tarjan's algorithm, with no recursion and no stored edges.
//!
//! An instance that cannot end shows as a terminal component in which it never does. A state in the middle
//! of an atomic step is only a frame on the stack: it is never looked up and belongs to no component.

use std::ops::ControlFlow;

use super::commuting::CommutingSteps;
use super::observer::{Goal, Observer};
use super::random_walks::walk_at_random;
use super::store::{StateId, Store};
use super::stubborn::Stubborn;
use super::{Ending, Outcome, piles};
use crate::budget::{BOUND, Budget, Exhausted};
use crate::net::{Excess, Marking, Net, TransitionId};
use crate::reduce::{Reduction, Reductions};

/// Most searches are over long before.
const STEPS_BEFORE_WALKS: u32 = 100;

/// Beyond this many states, each look-up waits for memory.
const STATES_IN_CACHE: usize = 1 << 18;

/// An entry of `pending` is a transition, and above this bit, which of its inputs that have many keep many.
const KEEPS_MANY: u32 = 28;

/// What becomes of a fourth token on a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    /// It is counted, so every path is a real run. A state is not followed if it only has higher piles than
    /// one that is known.
    Exact,
    /// It makes "many"; see `beyond.rs`.
    Many,
}

pub(super) struct Plan<'p> {
    pub goal: Goal<'p>,
    pub counting: Counting,
    pub allowed: Reductions,
    pub most_states: u64,
}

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
    /// Likewise, a bound holds a step back, or a pile is not followed higher.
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
    counting: Counting,
    most_states: u64,
    next: Vec<u32>,
    next_excess: Excess,
}

/// Picks the transitions to try in each state.
enum Picker<'s> {
    Few(Box<Stubborn<'s>>),
    /// Every state is visited.
    All(CommutingSteps<'s>),
}

/// Why a search stops before it has run out of states.
struct Stop(Ending);

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Self(Ending::Exhausted)
    }
}

pub(super) fn search(net: &Net, start: &Marking, plan: Plan, budget: &mut Budget) -> Outcome {
    let Plan { goal, counting, allowed, most_states } = plan;
    let mut search = Search {
        net,
        budget,
        store: Store::new(net.width()),
        observer: Observer::new(net, goal, allowed.has(Reduction::EarlyStop)),
        picker: match allowed.has(Reduction::StubbornSets) {
            true => Picker::Few(Stubborn::new(net, allowed, counting == Counting::Exact).into()),
            false => Picker::All(CommutingSteps::new(net)),
        },
        frames: Vec::new(),
        pending: Vec::new(),
        unfinished: Vec::new(),
        is_finished: Vec::new(),
        last_tried: vec![0; net.transitions.len()],
        clock: 0,
        counting,
        most_states,
        next: start.state.clone(),
        next_excess: start.excess.clone(),
    };
    if counting == Counting::Many {
        search.next_excess.forget_counts();
    }
    let stop = search.run().err();
    if let Picker::Few(stubborn) = &search.picker {
        stubborn
            .instances
            .at_bound
            .iter()
            .for_each(|&active| search.observer.note_bound(active, &start.state));
    }
    let mut outcome = search.observer.outcome;
    outcome.ending = stop.map_or(Ending::Complete, |Stop(ending)| ending);
    outcome.stats.add(search.observer.prover.stats);
    if let Picker::Few(stubborn) = search.picker {
        outcome.used.add_all(stubborn.used);
    }
    outcome
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let is_urgent = self.net.urgent_place(&self.next).is_some();
        self.enter(None, (!is_urgent).then(|| self.store.hash(&self.next)))?;
        let mut walk_at = Some(STEPS_BEFORE_WALKS + 4 * self.net.transitions.len() as u32);
        while let Some(frame) = self.frames.last() {
            if self.pending.len() > frame.first_pending as usize {
                let entry = self.pending.pop().unwrap_or_default();
                self.step((entry % (1 << KEEPS_MANY)) as TransitionId, entry >> KEEPS_MANY)?;
            } else {
                self.leave()?;
            }
            if walk_at.take_if(|at| self.clock >= *at).is_some()
                && self.observer.may_stop_early(self.budget)?
            {
                if walk_at_random(self.net, &mut self.store, &mut self.observer, self.budget)?.is_break() {
                    return Err(Stop(Ending::Complete));
                }
                self.is_finished.resize(self.store.len(), false);
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, transition: TransitionId, keeps_many: u32) -> Result<(), Stop> {
        let wait_for_memory = if self.is_finished.len() > STATES_IN_CACHE { 10 } else { 0 };
        self.budget.charge(12 + self.net.width() / 2 + wait_for_memory)?;
        self.clock = self.clock.checked_add(1).ok_or(Exhausted)?;
        self.last_tried[transition] = self.clock;
        let top = self.frames.len() - 1;
        let state = self.frames[top].state;
        let is_done = match self.counting {
            Counting::Exact => self.fire_exactly(transition, state),
            Counting::Many => self.fire_with_many(transition, keeps_many, state),
        };
        if !is_done {
            self.frames[top].is_cut = true;
            return self.hold_back(transition, state);
        }
        self.observer.note_step(transition, &mut self.next);
        let hash = self.net.urgent_place(&self.next).is_none().then(|| self.store.hash(&self.next));
        let Some(known) = hash.map_or(Ok(None), |hash| self.look_up(hash))? else {
            self.observer.outcome.trail.push(state, transition);
            return self.enter(Some(transition), hash);
        };
        let frame = &mut self.frames[top];
        if self.is_finished[known as usize] {
            frame.has_exit = true;
            if let Picker::All(commuting) = &mut self.picker {
                commuting.settle(transition);
            }
        } else {
            frame.low = frame.low.min(known);
        }
        Ok(())
    }

    #[inline]
    fn fire_exactly(&mut self, transition: TransitionId, state: StateId) -> bool {
        if !(self.next_excess.is_empty() && self.store.excess(state).is_empty()) {
            self.next_excess.clone_from(self.store.excess(state));
        }
        self.net.fire(transition, self.store.get(state), &mut self.next_excess, &mut self.next)
    }

    /// The first try of a transition leaves three of each many that it takes from, and queues the others.
    fn fire_with_many(&mut self, transition: TransitionId, keeps_many: u32, state: StateId) -> bool {
        let (net, excess) = (self.net, self.store.excess(state));
        self.next_excess.clone_from(excess);
        let mut piles = 0;
        for place in excess.places().filter(|place| net.transitions[transition].takes.contains(place)) {
            // An atomic step with many turns would never end.
            if net.is_urgent(place) || KEEPS_MANY + piles == u32::BITS {
                self.observer.note_bound(place, self.store.get(state));
                return false;
            }
            self.next_excess.add(place, keeps_many >> piles & 1);
            piles += 1;
        }
        if keeps_many == 0 {
            self.pending.extend((1..1 << piles).map(|keeps| keeps << KEEPS_MANY | transition as u32));
        }
        let is_done = net.fire(transition, self.store.get(state), &mut self.next_excess, &mut self.next);
        self.next_excess.forget_counts();
        is_done
    }

    /// The known state that stands for `self.next`.
    #[inline]
    fn look_up(&mut self, hash: u32) -> Result<Option<StateId>, Exhausted> {
        let (store, excess) = (&self.store, &self.next_excess);
        if excess.is_empty() || self.counting == Counting::Many {
            return Ok(store.find(&self.next, hash, |known| store.excess(known) == excess));
        }
        let (known, work) =
            piles::stand_in(store, (&self.next, excess), hash, &self.observer.outcome.at_bound);
        self.budget.charge(4 * work)?;
        if let Some(other) = known.map(|known| store.excess(known)).filter(|&other| other != excess) {
            self.frames.last_mut().into_iter().for_each(|frame| frame.is_cut = true);
            let differing =
                excess.places().chain(other.places()).filter(|&place| excess.of(place) != other.of(place));
            differing.for_each(|place| self.observer.note_bound(place, &self.next));
        }
        Ok(known)
    }

    fn hold_back(&mut self, transition: TransitionId, state: StateId) -> Result<(), Stop> {
        let overflow = &self.net.transitions[transition];
        match overflow.overflows.zip(self.net.full_slots(overflow).enumerate().last()) {
            Some((scope, (others, _))) if others + 1 < BOUND && self.counting == Counting::Exact => {
                return Err(Stop(Ending::NeedsSlot(scope)));
            }
            Some((_, (_, active))) => self.observer.note_bound(active, self.store.get(state)),
            None => {}
        }
        Ok(())
    }

    /// Goes into `self.next`, which is new. An urgent state has no hash.
    fn enter(&mut self, step: Option<TransitionId>, hash: Option<u32>) -> Result<(), Stop> {
        self.budget.charge_state()?;
        self.budget.charge(16 + 2 * self.net.width() + self.net.slots.len() / 2)?;
        if self.observer.outcome.stats.states >= self.most_states {
            return Err(Exhausted.into());
        }
        let id = self.store.push(&self.next, &self.next_excess, hash);
        self.is_finished.push(false);
        let first_pending = self.pending.len() as u32;
        let is_urgent = hash.is_none();
        let settled = match &mut self.picker {
            Picker::Few(_) => 0,
            Picker::All(commuting) => commuting.enter(step),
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
            Picker::All(commuting) => {
                let _ = self.net.enabled_among(commuting.open_anchors(), &self.next, |transition| {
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
            let candidates = if self.clock > frame.entered { self.last_tried.len() } else { 0 };
            let fired = (0..candidates).filter(|&transition| self.last_tried[transition] > frame.entered);
            self.budget.charge(candidates / 8)?;
            let root = self.store.marking(frame.state);
            self.observer.note_terminal(frame.state, &root, fired.collect(), frame.is_cut, self.budget)?;
        }
        if closes_component {
            while let Some(member) = self.unfinished.pop_if(|member| *member >= frame.state) {
                self.is_finished[member as usize] = true;
            }
        }
        if let Picker::All(commuting) = &mut self.picker {
            commuting.leave();
            frame.step.filter(|_| closes_component).into_iter().for_each(|step| commuting.settle(step));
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
