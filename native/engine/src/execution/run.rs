//! Runs tokens on until all of them wait, or one has a choice.

use super::messages::EarlyMessage;
use super::plan::Plan;
use super::record::Record;
use super::state::{Phase, State, Token};
use crate::budget::BOUND;
use crate::diagram::{Element, NodeId};
use crate::model::{ArcId, Behaviour};
use crate::platform::BranchOrder;
use crate::trace::Step;

/// The transaction fails, never ends, or piles up more than is explored. So it leads to no state.
pub struct Abandoned;

pub type Outcome<T = ()> = Result<T, Abandoned>;

pub struct Run<'r> {
    pub plan: &'r Plan<'r>,
    pub state: State,
    pub early: Vec<EarlyMessage>,
    pub record: Option<Record>,
    pub work: usize,
}

impl<'r> Run<'r> {
    pub fn new(plan: &'r Plan<'r>, state: State) -> Self {
        Self { plan, state, early: Vec::new(), record: None, work: 0 }
    }

    pub fn run_on(&mut self) -> Outcome {
        // With no choice on the way, a token that gets further than this is in a loop with no end.
        let mut steps_left = 8 * BOUND * self.plan.model.arcs.len() + 8;
        while let Some(token) = self.state.running.pop().or_else(|| self.look_at_joins_again()) {
            steps_left = steps_left.checked_sub(1).ok_or(Abandoned)?;
            self.work += 4 + self.state.resting.len() / 4;
            match token.phase {
                Phase::OnFlow if self.plan.model.has_job_before(token.node()) => {
                    self.rest(token.with_phase(Phase::JobBefore))?;
                }
                Phase::Leaving
                    if !self.plan.engine.has_job_per_flow
                        && !token.is_past_job
                        && self.plan.model.has_job_after(token.node()) =>
                {
                    self.rest(token.with_phase(Phase::JobAfter))?;
                }
                Phase::OnFlow | Phase::Arriving => self.arrive(token)?,
                Phase::Looking => self.look_at_join(token),
                Phase::Working if self.plan.failures_of(token.node()).next().is_none() => {
                    self.work_in(token)?
                }
                _ => {
                    let Some(arcs) =
                        self.plan.fixed_arcs(token.node()).filter(|_| token.phase == Phase::Leaving)
                    else {
                        self.state.running.push(token);
                        break;
                    };
                    self.leave(token, &arcs)?;
                }
            }
        }
        if self.state.running.is_empty() {
            self.state.resting.iter_mut().for_each(|token| token.is_new = false);
        }
        let (State { resting, running, known, .. }, memory) = (&mut self.state, &self.plan.memory);
        self.work += known.len() * resting.len() / 4;
        known.retain(|fact| {
            resting
                .iter()
                .chain(&*running)
                .any(|token| memory.is_ahead(fact.question, token.node(), token.is_scope()))
        });
        self.state.resting.sort_unstable();
        Ok(())
    }

    fn arrive(&mut self, token: Token) -> Outcome {
        let (model, node) = (self.plan.model, token.node());
        self.let_write(node);
        match model.behaviour[node] {
            Behaviour::ParallelJoin | Behaviour::InclusiveJoin => return self.arrive_at_join(token),
            Behaviour::BrokenLink => return Err(Abandoned),
            _ => {}
        }
        let start = model.starts_of(node).next();
        let waits = start.is_none() && self.plan.model.waits_in(node);
        if model.kind(node).is_activity() && (waits || model.lingers(node)) {
            self.tell(node, Some(&token));
            self.tell_given(node, [Element::Node(node)]);
        }
        if let Some(start) = start {
            let slot = self.open(token)?;
            self.tell(start, None);
            self.go_on_from_event(start, slot)
        } else if waits {
            let sends = self.plan.exchanges.is_sender(node);
            self.rest(token.with_phase(if sends { Phase::Unsent } else { Phase::Waiting }))
        } else {
            self.state.running.push(token.with_phase(Phase::Working));
            Ok(())
        }
    }

    /// Does what a node that does not wait is there for.
    pub(super) fn work_in(&mut self, token: Token) -> Outcome {
        self.complete(token);
        self.send(token.node())?;
        self.throw_signals(token)?;
        self.raise(token)
    }

    pub(super) fn complete(&mut self, token: Token) {
        self.let_write(token.node());
        self.tell(token.node(), Some(&token));
        self.state.running.push(Token::new(token.node(), token.slot, Phase::Leaving));
    }

    /// Goes on from a start or boundary event that has happened.
    pub(super) fn go_on_from_event(&mut self, event: NodeId, slot: u8) -> Outcome {
        self.let_write(event);
        if self.plan.model.has_job_before(event) {
            return self.rest(Token::new(event, slot, Phase::JobBeforeLeaving));
        }
        self.state.running.push(Token::new(event, slot, Phase::Leaving));
        Ok(())
    }

    pub(super) fn let_write(&mut self, node: NodeId) {
        self.forget(self.plan.memory.forgotten_at.of(node));
    }

    fn forget(&mut self, questions: &[usize]) {
        self.state.known.retain(|fact| questions.binary_search(&fact.question).is_err());
    }

    pub(super) fn leave(&mut self, token: Token, arcs: &[ArcId]) -> Outcome {
        let (model, node) = (self.plan.model, token.node());
        self.tell_given(node, arcs.iter().filter_map(|&arc| model.arcs[arc].flow).map(Element::Flow));
        let is_async = self.plan.engine.has_job_per_flow && model.has_job_after(node);
        match arcs {
            [] if is_async => self.rest(token.with_phase(Phase::JobBeforeEnding))?,
            [] => self.end(token),
            _ => {}
        }
        let takes_turns = self.plan.engine.branch_order == BranchOrder::InTurns;
        for (place, &arc) in arcs.iter().rev().enumerate() {
            self.forget(self.plan.memory.forgotten_on.of(arc));
            let next = Token::new(model.arcs[arc].target, token.slot, Phase::OnFlow).with_via(Some(arc));
            if is_async {
                self.rest(next.with_phase(Phase::JobAfterSource))?;
            } else {
                let queue = &mut self.state.running;
                queue.insert(if takes_turns { place } else { queue.len() }, next);
            }
        }
        Ok(())
    }

    /// The token is gone. If it was the last of its scope, that completes.
    pub(super) fn end(&mut self, token: Token) {
        let model = self.plan.model;
        let Some(scope) = self.state.around(model, token).next() else { return };
        if !self.state.tokens().any(|other| other.is_directly_in(model, &scope)) {
            self.close(scope);
        }
    }

    pub(super) fn close(&mut self, scope: Token) {
        self.remove(&scope);
        if self.plan.model.behaviour[scope.node()] != Behaviour::Root {
            self.complete(scope);
        }
    }

    /// Makes the token an instance of its scope, and says which.
    pub(super) fn open(&mut self, token: Token) -> Outcome<u8> {
        let instances =
            self.state.resting.iter().filter(|other| other.is_scope() && other.node() == token.node());
        let mut scope = token.with_phase(Phase::Open);
        let is_free = |&slot: &u8| instances.clone().all(|other| other.own_slot != slot);
        scope.own_slot = (0..BOUND as u8).find(is_free).ok_or(Abandoned)?;
        self.rest(scope)?;
        Ok(scope.own_slot)
    }

    pub(super) fn rest(&mut self, mut token: Token) -> Outcome {
        let (model, node) = (self.plan.model, token.node());
        let is_join = super::paths::is_join(model, node);
        let room = BOUND + if is_join { model.incoming.of(node).len() } else { 0 };
        let alike =
            self.state.resting.iter().filter(|other| other.node() == node && other.slot == token.slot);
        if alike.count() >= room {
            return Err(Abandoned);
        }
        // States that differ only in what no step reads are one.
        let is_arc_read =
            token.phase == Phase::JobAfterSource || (is_join && !self.plan.engine.joins_count_tokens);
        if self.record.is_none() && !is_arc_read {
            token = token.with_via(None);
        }
        token.is_new = true;
        self.state.resting.push(token);
        Ok(())
    }

    pub(super) fn remove(&mut self, token: &Token) {
        if let Some(place) = self.state.resting.iter().position(|other| other == token) {
            self.state.resting.remove(place);
        }
    }

    /// Where a trace shows the token.
    fn shown_at(&self, token: &Token) -> Option<Element> {
        let (model, node) = (self.plan.model, token.node());
        let is_within = match token.phase {
            Phase::Unsent | Phase::Waiting | Phase::Open | Phase::Interrupted => true,
            Phase::Working => model.lingers(node),
            _ => false,
        };
        if is_within && model.kind(node).is_activity() {
            return Some(Element::Node(node));
        }
        token.via().and_then(|arc| model.arcs[arc].flow).map(Element::Flow)
    }

    /// Begins a step of the trace.
    pub(super) fn tell(&mut self, node: NodeId, taken: Option<&Token>) {
        if let Some(record) = &mut self.record {
            record.steps.push(Step { node, takes: Vec::new(), gives: Vec::new() });
            taken.into_iter().for_each(|token| self.tell_taken(token));
        }
    }

    pub(super) fn tell_taken(&mut self, token: &Token) {
        let place = self.record.as_ref().and_then(|_| self.shown_at(token));
        self.record.iter_mut().for_each(|record| record.take(place));
    }

    pub(super) fn tell_given(&mut self, node: NodeId, elements: impl IntoIterator<Item = Element>) {
        if let Some(record) = &mut self.record {
            record.give(node, elements);
        }
    }
}
