//! Visits the states that an engine can reach, depth first.

use rustc_hash::FxHashSet;

use super::messages::EarlyMessage;
use super::moves::{Move, Moves};
use super::plan::Plan;
use super::record::Record;
use super::run::Run;
use super::schedule::Schedule;
use super::state::State;
use crate::budget::{Budget, Exhausted};
use crate::diagram::{EventDefinition, NodeId};
use crate::property::Obstacle;

/// What is still spent on a rule that is known to be broken.
const MOVES_FOR_MORE: usize = 10_000;

pub struct Search<'s> {
    plan: &'s Plan<'s>,
    schedule: &'s Schedule,
    seen: FxHashSet<State>,
    /// The states on the way, each with the moves that it has left.
    path: Vec<(State, Moves)>,
    /// The move made in each of them.
    made: Vec<Move>,
    /// Where the latest move led. If that failed, where it did.
    state: State,
    goes_on: bool,
    early: Vec<EarlyMessage>,
    moves_left: Option<usize>,
}

impl<'s> Search<'s> {
    /// `processes` is one of [`Plan::groups`].
    pub fn new(plan: &'s Plan<'s>, schedule: &'s Schedule, processes: &[NodeId]) -> Self {
        plan.has_left_out_choices.set(false);
        Self {
            plan,
            schedule,
            seen: FxHashSet::default(),
            path: Vec::new(),
            made: Vec::new(),
            state: plan.first_state(processes),
            goes_on: true,
            early: Vec::new(),
            moves_left: None,
        }
    }

    /// Goes to the next new state or early message, if there is one.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<bool, Obstacle> {
        match self.try_advance(budget) {
            Err(_) if self.moves_left.is_some() => Ok(false),
            result => result,
        }
    }

    fn try_advance(&mut self, budget: &mut Budget) -> Result<bool, Obstacle> {
        if self.goes_on {
            let moves = self.plan.moves(&self.state, self.schedule, budget)?;
            self.path.push((std::mem::take(&mut self.state), moves));
        }
        while let Some((state, moves)) = self.path.last_mut() {
            let Some(chosen) = moves.next() else {
                self.path.pop();
                continue;
            };
            if let Some(left) = &mut self.moves_left {
                *left = left.checked_sub(1).ok_or(Exhausted)?;
            }
            let mut run = Run::new(self.plan, state.clone());
            let is_new = run.make(&chosen).is_ok() && !self.seen.contains(&run.state);
            budget.charge(run.work + run.state.size() / if is_new { 1 } else { 8 })?;
            if is_new {
                budget.charge_state()?;
                self.seen.insert(run.state.clone());
            }
            if is_new || !run.early.is_empty() {
                self.made.truncate(self.path.len() - 1);
                self.made.push(chosen);
                (self.state, self.early, self.goes_on) = (run.state, run.early, is_new);
                return Ok(true);
            }
        }
        self.goes_on = false;
        if self.plan.has_left_out_choices.get() { Err(Obstacle::Conditions) } else { Ok(false) }
    }

    /// The state, if a transaction has ended in it.
    pub fn at_rest(&self) -> Option<&State> {
        (self.goes_on && self.state.running.is_empty()).then_some(&self.state)
    }

    /// The state, if nothing that matters can happen in it.
    pub fn at_end(&self, budget: &mut Budget) -> Result<Option<&State>, Obstacle> {
        let Some(state) = self.at_rest() else { return Ok(None) };
        // With no other move left, no code runs that could raise an error.
        let is_raised_by_code = |chosen: Move| {
            matches!(chosen, Move::Trigger(_, event)
                if matches!(self.plan.model.definitions(event), [EventDefinition::Error(_) | EventDefinition::Escalation(_)]))
        };
        Ok(self.plan.moves(state, self.schedule, budget)?.all(is_raised_by_code).then_some(state))
    }

    /// The messages of the latest move that nobody waited for.
    pub fn early(&self) -> &[EarlyMessage] {
        &self.early
    }

    /// Leaves out what follows this state.
    pub fn turn_back(&mut self) {
        self.goes_on = false;
    }

    /// Something has been found, so the search may end before it has seen all.
    pub fn wind_down(&mut self) {
        self.moves_left = Some(MOVES_FOR_MORE);
    }

    /// Plays the way to this state again.
    pub fn record(&self) -> Record {
        let first = self.path.first().map(|(state, _)| state.clone()).unwrap_or_default();
        let mut run = Run { record: Some(Record::default()), ..Run::new(self.plan, first) };
        // Only the last move can fail, by a message that is refused.
        let _ = self.made.iter().try_for_each(|chosen| run.make(chosen));
        run.record.unwrap_or_default()
    }
}
