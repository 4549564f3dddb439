//! What happens when an event is triggered or thrown.

use super::plan::Plan;
use super::run::{Outcome, Run};
use super::state::{Phase, Token};
use crate::diagram::{Element, EventDefinition, MessageFlowId, NodeId, NodeKind};
use crate::model::{Behaviour, Guard, Model, Raise};
use crate::sorting::Sorting;

/// How often the outside triggers a non-interrupting event while it listens.
pub fn outside_triggers(model: &Model, event: NodeId) -> u32 {
    if model.diagram.nodes[event].settings().time_cycle.is_some() { 2 } else { 1 }
}

pub fn happens_once(model: &Model, event: NodeId) -> bool {
    outside_triggers(model, event) == 1 && !model.is_triggered_in_file(event)
}

impl Plan<'_> {
    /// The boundary events by which the code of a task that does not wait may leave it.
    pub(super) fn failures_of(&self, task: NodeId) -> impl Iterator<Item = NodeId> {
        let model = self.model;
        let has_code = !model.diagram.nodes[task].settings().implementation.is_empty();
        let guards = has_code.then(|| model.guards_around(task)).into_iter().flatten();
        let boundaries = guards.filter(|guard| matches!(guard, Guard::Boundaries(_)));
        boundaries.flat_map(|guard| model.events_of(guard)).copied().filter(|&event| {
            model.outside[event] && matches!(model.definitions(event), [EventDefinition::Error(_)])
        })
    }

    /// The start events of processes that a message or signal brings to life.
    pub fn starts_process(&self, event: NodeId) -> bool {
        let model = self.model;
        model.behaviour[event] == Behaviour::Start && model.diagram.nodes[model.scope_of(event)].executable
    }
}

impl Run<'_> {
    /// `event` is one that listens for `holder`.
    pub(super) fn trigger(
        &mut self,
        holder: Token,
        event: NodeId,
        message: Option<MessageFlowId>,
    ) -> Outcome {
        let model = self.plan.model;
        if event != holder.node() && model.kind(holder.node()) == NodeKind::EventBasedGateway {
            return self.win_race(holder, event, message);
        }
        if event == holder.node() {
            self.remove(&holder);
            self.complete(holder);
            self.tell_received(message);
            return Ok(());
        }
        self.tell(event, None);
        self.tell_received(message);
        // Its work may have written something before it was cut short.
        self.let_write(holder.node());
        let is_boundary = model.behaviour[event] == Behaviour::Boundary;
        if model.interrupts(event) {
            self.cancel_inside(holder);
            self.remove(&holder);
            if is_boundary {
                self.tell_taken(&holder);
            } else {
                self.state.resting.push(holder.with_phase(Phase::Interrupted));
            }
        }
        if is_boundary {
            return self.go_on_from_event(event, holder.slot);
        }
        let handler = model.scope_of(event);
        self.tell_given(event, [Element::Node(handler)]);
        let slot = self.open(Token::new(handler, holder.own_slot, Phase::Open))?;
        self.go_on_from_event(event, slot)
    }

    fn win_race(&mut self, gateway: Token, event: NodeId, message: Option<MessageFlowId>) -> Outcome {
        let model = self.plan.model;
        let arc =
            model.outgoing.of(gateway.node()).iter().copied().find(|&arc| model.arcs[arc].target == event);
        self.remove(&gateway);
        self.tell(gateway.node(), Some(&gateway));
        self.tell_given(gateway.node(), arc.and_then(|arc| model.arcs[arc].flow).map(Element::Flow));
        let token = Token::new(event, gateway.slot, Phase::OnFlow).with_via(arc);
        if arc.is_some_and(|arc| model.is_transient(&model.arcs[arc])) {
            self.complete(token);
            self.tell_received(message);
        } else {
            self.state.running.push(token);
        }
        Ok(())
    }

    pub(super) fn start_process(&mut self, start: NodeId, message: Option<MessageFlowId>) -> Outcome {
        let process = self.plan.model.scope_of(start);
        let slot = self.open(Token::new(process, 0, Phase::Open))?;
        let plan = self.plan;
        self.state
            .known
            .retain(|fact| plan.model.root[plan.memory.questions[fact.question].askers[0]] != process);
        self.tell(start, None);
        self.tell_received(message);
        self.go_on_from_event(start, slot)
    }

    /// The code of a task raises the error of one of [`Plan::failures_of`].
    pub(super) fn fail(&mut self, task: Token, event: NodeId) -> Outcome {
        let model = self.plan.model;
        let is_host = |scope: &Token| Some(scope.node()) == model.host_of(event);
        let host = self.state.around(model, task).find(is_host).unwrap_or(task);
        // There it is cancelled with the rest.
        self.state.resting.push(task);
        self.trigger(host, event, None)
    }

    /// All who listen are told at once, and run on when the thrower waits.
    pub(super) fn throw_signals(&mut self, token: Token) -> Outcome {
        let (plan, signals, thrower) = (self.plan, &self.plan.model.signals, token.node());
        if !signals.sent.has(thrower) {
            return Ok(());
        }
        let hears =
            |event: NodeId| signals.received.of(event).iter().any(|s| signals.sent.of(thrower).contains(s));
        let mut listening = Vec::new();
        for holder in &self.state.resting {
            let events = plan.listeners_of(holder).iter().filter(|&&event| hears(event));
            listening.extend(events.map(|&event| (*holder, event)));
        }
        listening.order();
        for (holder, event) in listening {
            if self.is_lost_on_own_scope(token, holder, event) {
                self.cancel_inside(holder);
                self.close(holder);
            } else if self.state.resting.contains(&holder) {
                self.trigger(holder, event, None)?;
            }
        }
        let nodes = plan.model.diagram.nodes.len();
        self.work += nodes;
        for start in (0..nodes).filter(|&event| hears(event) && plan.starts_process(event)) {
            self.start_process(start, None)?;
        }
        self.let_thrower_go_first(token);
        Ok(())
    }

    fn is_lost_on_own_scope(&self, thrower: Token, scope: Token, event: NodeId) -> bool {
        let model = self.plan.model;
        self.plan.engine.own_signal_ends_scope
            && model.behaviour[event] == Behaviour::Start
            && model.interrupts(event)
            && thrower.is_directly_in(model, &scope)
            && self.state.tokens().filter(|token| token.is_directly_in(model, &scope)).count() == 1
    }

    fn let_thrower_go_first(&mut self, thrower: Token) {
        let leaving = Token::new(thrower.node(), thrower.slot, Phase::Leaving);
        if let Some(place) = self.state.running.iter().rposition(|token| *token == leaving) {
            self.state.running[place..].rotate_left(1);
        }
    }

    /// Errors, escalations, cancel ends and terminate ends.
    pub(super) fn raise(&mut self, thrower: Token) -> Outcome {
        let model = self.plan.model;
        for raise in model.raises.of(thrower.node()) {
            let (Raise::Caught { scope, .. } | Raise::Ends { scope }) = *raise;
            let Some(scope) = self.state.around(model, thrower).find(|outer| outer.node() == scope) else {
                break;
            };
            match raise {
                Raise::Caught { catchers, .. } => {
                    let listening = self.plan.listeners_of(&scope);
                    if let Some(&catcher) = catchers.iter().find(|catcher| listening.contains(catcher)) {
                        self.trigger(scope, catcher, None)?;
                        self.let_thrower_go_first(thrower);
                    }
                }
                Raise::Ends { .. } => {
                    self.cancel_inside(scope);
                    self.close(scope);
                }
            }
        }
        Ok(())
    }

    fn cancel_inside(&mut self, holder: Token) {
        let model = self.plan.model;
        let mut scopes: Vec<_> = holder.is_scope().then_some(holder).into_iter().collect();
        while let Some(scope) = scopes.pop() {
            let is_inside = |token: &mut Token| token.is_directly_in(model, &scope);
            let resting = self.state.resting.extract_if(.., is_inside);
            let cancelled: Vec<_> = resting.chain(self.state.running.extract_if(.., is_inside)).collect();
            cancelled.iter().for_each(|token| self.tell_taken(token));
            scopes.extend(cancelled.into_iter().filter(Token::is_scope));
        }
    }

    fn tell_received(&mut self, message: Option<MessageFlowId>) {
        self.record.iter_mut().for_each(|record| record.take(message.map(Element::MessageFlow)));
    }
}
