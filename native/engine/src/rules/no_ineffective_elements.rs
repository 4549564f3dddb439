//! `no-ineffective-elements`: what is drawn, and never acts on the engine.

use bitvec::prelude::*;

use super::{Problem, Rule, Subject};
use crate::conditions::is_code_in_plain_text;
use crate::diagram::{Code, Element, EventDefinition, NodeId, NodeKind, TaskType};
use crate::execution::holder_of;
use crate::model::{Behaviour, Model};

pub static RULE: Rule = Rule {
    name: "no-ineffective-elements",
    summary: "What is drawn can act on its engine.",
    why: "The engine deploys some events, conditions and scripts, and then never uses them. Readers rely on \
        a timeout or a check that does not exist.",
    remedy: "Change the element so that it can act, or remove it.",
    in_file: Some(find),
    ..Rule::HAZARD
};

fn find(subject: &Subject) -> Vec<Problem> {
    let model = subject.model;
    if !model.platform.engine().ignores_idle_elements {
        return Vec::new();
    }
    let waiting = nodes_that_may_wait(model);
    let problem = |node| {
        idle_event(subject, node, &waiting)
            .or_else(|| ignored_conditions(subject, node))
            .or_else(|| unstartable_handler(subject, node))
            .or_else(|| script_as_text(subject, node))
    };
    (0..model.diagram.nodes.len()).filter(|&node| subject.may_execute(node)).filter_map(problem).collect()
}

fn hazard(subject: &Subject, kind: &'static str, node: NodeId, related: Vec<Element>, why: &str) -> Problem {
    let message = format!("Has no effect on {}: {why}", subject.model.platform.engine().name);
    Problem {
        related: subject.model.diagram.ids(related),
        ..subject.problem(&RULE, kind, Element::Node(node), message)
    }
}

/// A boundary event or the start of an event subprocess, which another call of the engine has to trigger.
fn needs_a_wait(model: &Model, event: NodeId) -> bool {
    let starts_handler = model.behaviour[event] == Behaviour::Start
        && model.behaviour[model.scope_of(event)] == Behaviour::EventSubprocess;
    (starts_handler || model.behaviour[event] == Behaviour::Boundary)
        && matches!(model.definitions(event), [EventDefinition::Timer | EventDefinition::Message { .. }])
        && !model.messages.received.has(event)
}

/// An activity's own asynchronous continuations do not count, since its events listen only between them.
fn nodes_that_may_wait(model: &Model) -> BitVec {
    let mut waiting = bitvec![0; model.diagram.nodes.len()];
    for node in (0..waiting.len()).rev() {
        let waits = waiting[node] || model.waits_in(node) || model.names_no_code(node);
        waiting.set(node, waits);
        if (waits || model.has_job(node)) && !model.starts_of(node).any(|start| needs_a_wait(model, start)) {
            waiting.set(model.scope_of(node), true);
        }
    }
    waiting
}

fn idle_event(subject: &Subject, event: NodeId, waiting: &BitSlice) -> Option<Problem> {
    let holder = needs_a_wait(subject.model, event).then(|| holder_of(subject.model, event))?;
    // On Flowable, the handler of a multi-instance can outlive it.
    let is_repeated = subject.model.diagram.nodes[holder].settings().multi_instance.is_some();
    (!waiting[holder] && (!is_repeated || subject.model.host_of(event).is_some())).then_some(())?;
    let why = format!("{} never waits, so this event cannot fire", subject.names.node(holder));
    Some(hazard(subject, "event-cannot-fire", event, vec![Element::Node(holder)], &why))
}

fn ignored_conditions(subject: &Subject, gateway: NodeId) -> Option<Problem> {
    let model = subject.model;
    (model.kind(gateway) == NodeKind::ParallelGateway).then_some(())?;
    let flows = model.outgoing.of(gateway).iter().filter_map(|&arc| model.arcs[arc].flow);
    // Modellers leave an empty condition behind when they clear its field.
    let has_condition = |&flow: &usize| {
        let condition = model.diagram.flows[flow].condition.as_ref();
        condition.is_some_and(|script| !script.text.is_empty() || !script.resource.is_empty())
    };
    let flows: Vec<_> = flows.filter(has_condition).collect();
    let why = format!(
        "a parallel gateway takes every flow, whatever the condition of {} says",
        subject.names.flow(*flows.first()?, "flow")
    );
    Some(hazard(subject, "condition-ignored", gateway, flows.into_iter().map(Element::Flow).collect(), &why))
}

fn unstartable_handler(subject: &Subject, start: NodeId) -> Option<Problem> {
    let model = subject.model;
    let (handler, scope) = (model.scope_of(start), holder_of(model, start));
    let mut throwers =
        model.signals.received.of(start).iter().flat_map(|&signal| model.signals.senders.of(signal));
    let &thrower = throwers.find(|&&thrower| model.scope_of(thrower) == scope)?;
    let starts_side_path = |node: NodeId| {
        model.adds_token(node)
            || (model.behaviour[node] == Behaviour::EventSubprocess
                && model.starts_of(node).any(|start| model.adds_token(start)))
    };
    let is_lost = model.platform.engine().own_signal_ends_scope
        && model.behaviour[start] == Behaviour::Start
        && model.behaviour[handler] == Behaviour::EventSubprocess
        && model.interrupts(start)
        && !model.children.of(scope).iter().copied().any(starts_side_path);
    is_lost.then(|| {
        let why = format!(
            "the signal from {} ends its own scope without starting this handler. Use an escalation",
            subject.names.node(thrower)
        );
        hazard(subject, "handler-cannot-start", start, vec![Element::Node(thrower)], &why)
    })
}

fn script_as_text(subject: &Subject, task: NodeId) -> Option<Problem> {
    let facts = &subject.model.diagram.nodes[task];
    let [Code::Script(script)] = &facts.settings().implementation[..] else { return None };
    let why = "with no script format this script is read as JUEL, in which its code is plain text";
    (facts.task_type == TaskType::Script && script.language.is_empty() && is_code_in_plain_text(&script.text))
        .then(|| hazard(subject, "script-is-text", task, Vec::new(), why))
}
