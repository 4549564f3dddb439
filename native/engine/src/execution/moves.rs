//! What can happen next in a state: the choice of a token that runs, or else something from the outside.

use super::events::outside_triggers;
use super::plan::Plan;
use super::run::{Abandoned, Outcome, Run};
use super::schedule::Schedule;

use super::state::{Phase, State, Token};
use crate::budget::Budget;
use crate::diagram::{MessageFlowId, NodeId};
use crate::model::Choice;
use crate::property::Obstacle;

/// A number is a place in [`State::resting`].
#[derive(Clone, Debug)]
pub enum Move {
    Start(usize, NodeId),
    /// A job runs, or a person or a worker does their part.
    Resume(usize),
    Trigger(usize, NodeId),
    /// A message that was kept reaches its receiver.
    Receive(usize, NodeId, MessageFlowId),
    Take(Choice),
    Succeed,
    Fail(NodeId),
}

pub type Moves = Box<dyn Iterator<Item = Move>>;

/// A token has room to count the triggers of this many non-interrupting events.
const MOST_COUNTED: usize = 16;

impl Plan<'_> {
    pub(super) fn first_state(&self, processes: &[NodeId]) -> State {
        let is_started = |&&process: &&NodeId| self.outside_starts(process).next().is_some();
        let tokens =
            processes.iter().filter(is_started).map(|&process| Token::new(process, 0, Phase::Unstarted));
        State { resting: tokens.collect(), ..State::default() }
    }

    fn outside_starts(&self, process: NodeId) -> impl Iterator<Item = NodeId> {
        self.model.starts_of(process).filter(|&start| self.is_left_to_outside(start))
    }

    pub(super) fn moves(
        &self,
        state: &State,
        schedule: &Schedule,
        budget: &mut Budget,
    ) -> Result<Moves, Obstacle> {
        let moves = match state.running.last() {
            Some(token) if token.phase == Phase::Leaving => {
                let are_alike = schedule.has_alike_branches(token.node());
                return Ok(Box::new(
                    self.choices(token.node(), &state.known, are_alike, budget)?.map(Move::Take),
                ));
            }
            Some(token) => {
                [Move::Succeed].into_iter().chain(self.failures_of(token.node()).map(Move::Fail)).collect()
            }
            None if state.resting.iter().any(|token| token.phase == Phase::Unstarted) => {
                self.starts(state, schedule)
            }
            None => self.moves_from_outside(state, schedule),
        };
        Ok(Box::new(moves.into_iter()))
    }

    /// Every process starts before anything else happens.
    fn starts(&self, state: &State, schedule: &Schedule) -> Vec<Move> {
        let unstarted = state.resting.iter().enumerate().filter(|(_, token)| token.phase == Phase::Unstarted);
        let first = unstarted.clone().find(|(_, token)| schedule.starts_unnoticed(token.node()));
        let chosen = unstarted.filter(|&(place, _)| first.is_none_or(|first| first.0 == place));
        let starts = |(place, token): (usize, &Token)| {
            self.outside_starts(token.node()).map(move |start| Move::Start(place, start))
        };
        chosen.flat_map(starts).collect()
    }

    fn moves_from_outside(&self, state: &State, schedule: &Schedule) -> Vec<Move> {
        let mut moves = Vec::new();
        for (place, token) in state.resting.iter().enumerate() {
            let listeners = self.listeners_of(token);
            let is_up_to_events =
                !self.model.kind(token.node()).is_activity() || listeners.contains(&token.node());
            let resumes = match token.phase {
                Phase::Open | Phase::Interrupted | Phase::Joining => false,
                Phase::Waiting => !is_up_to_events || listeners.is_empty(),
                _ => true,
            };
            if resumes && schedule.matters(token.node()) {
                moves.push(Move::Resume(place));
            }
            for &event in listeners {
                let is_side = self.counter_of(token.node(), event).is_some();
                if !schedule.matters(if is_side { event } else { token.node() }) {
                    continue;
                }
                if self.is_left_to_outside(event) && !self.is_used_up(token, event) {
                    moves.push(Move::Trigger(place, event));
                }
                let kept = self.exchanges.to(event).filter(|way| state.kept.contains(&(way.flow as u32)));
                moves.extend(kept.map(|way| Move::Receive(place, event, way.flow)));
            }
        }
        schedule.thin_out(self.model, state, &mut moves);
        moves
    }

    /// The place of a non-interrupting event among those that listen at `holder`.
    fn counter_of(&self, holder: NodeId, event: NodeId) -> Option<usize> {
        let mut sides = self.listeners_at(holder).iter().filter(|&&other| !self.model.interrupts(other));
        sides.position(|&other| other == event)
    }

    fn is_used_up(&self, token: &Token, event: NodeId) -> bool {
        self.counter_of(token.node(), event).is_some_and(|counter| {
            counter >= MOST_COUNTED
                || (token.triggered >> (2 * counter)) & 3 >= outside_triggers(self.model, event)
        })
    }
}

impl Move {
    /// The place of the resting token that it concerns.
    pub(super) fn place(&self) -> Option<usize> {
        match *self {
            Self::Start(place, _)
            | Self::Resume(place)
            | Self::Trigger(place, _)
            | Self::Receive(place, ..) => Some(place),
            Self::Take(_) | Self::Succeed | Self::Fail(_) => None,
        }
    }
}

impl Run<'_> {
    pub(super) fn make(&mut self, chosen: &Move) -> Outcome {
        let token = match chosen.place() {
            Some(place) => Some(self.state.resting[place]),
            None => self.state.running.pop(),
        };
        let Some(token) = token else { return Ok(()) };
        match *chosen {
            Move::Start(place, start) => {
                self.state.resting.remove(place);
                self.start_process(start, None)?;
            }
            Move::Resume(place) => self.resume(place)?,
            Move::Trigger(place, event) => {
                if let Some(counter) = self.plan.counter_of(token.node(), event) {
                    self.state.resting[place].triggered += 1 << (2 * counter);
                }
                self.trigger(self.state.resting[place], event, None)?;
            }
            Move::Receive(_, event, flow) => {
                let kept = &mut self.state.kept;
                kept.remove(kept.partition_point(|&other| other < flow as u32));
                self.trigger(token, event, Some(flow))?;
            }
            Move::Take(ref choice) => self.take(token, choice)?,
            Move::Succeed => self.work_in(token)?,
            Move::Fail(event) => self.fail(token, event)?,
        }
        self.run_on()
    }

    fn take(&mut self, token: Token, choice: &Choice) -> Outcome {
        // With no flow to take, the engine throws.
        if choice.arcs.is_empty() {
            return Err(Abandoned);
        }
        let known = &mut self.state.known;
        for fact in &choice.facts {
            match known.binary_search_by_key(&fact.question, |old| old.question) {
                Ok(place) => known[place] = fact.clone(),
                Err(place) => known.insert(place, fact.clone()),
            }
        }
        self.leave(token, &choice.arcs)
    }

    fn resume(&mut self, place: usize) -> Outcome {
        if self.state.resting[place].phase == Phase::Unsent {
            self.state.resting[place].phase = Phase::Waiting;
            return self.send(self.state.resting[place].node());
        }
        let token = self.state.resting.remove(place);
        match token.phase {
            Phase::JobAfterSource => self.state.running.push(token.with_phase(Phase::OnFlow)),
            Phase::JobBefore => self.state.running.push(token.with_phase(Phase::Arriving)),
            Phase::JobBeforeLeaving => self.state.running.push(token.with_phase(Phase::Leaving)),
            Phase::JobAfter => {
                self.state.running.push(Token { is_past_job: true, ..token.with_phase(Phase::Leaving) })
            }
            Phase::JobBeforeEnding => self.end(token),
            _ => self.complete(token),
        }
        Ok(())
    }
}
