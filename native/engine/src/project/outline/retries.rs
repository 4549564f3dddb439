//! The two halves of a loop through a call: the called process throws at once, and the caller at once calls again.

use serde::{Deserialize, Serialize};

use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::execution::goes_on;
use crate::model::{Behaviour, Model, Raise, Role};
use crate::variables::Variables;

/// How many nodes are followed for each half.
const MOST_STEPS: usize = 32;

/// An event that throws or catches an error or an escalation.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct CodedEvent {
    pub id: String,
    is_error: bool,
    /// Empty if it catches all.
    code: String,
}

impl CodedEvent {
    fn of(model: &Model, node: NodeId) -> Option<Self> {
        let (is_error, named) = match model.definitions(node) {
            [EventDefinition::Error(named)] => (true, named),
            [EventDefinition::Escalation(named)] => (false, named),
            _ => return None,
        };
        let code = named.as_ref().map(|named| named.key.to_string()).unwrap_or_default();
        Some(Self { id: model.diagram.nodes[node].id.to_string(), is_error, code })
    }

    pub fn catches(&self, thrown: &Self) -> bool {
        self.is_error == thrown.is_error && (self.code.is_empty() || self.code == thrown.code)
    }
}

/// It leaves no job and writes nothing, so the next round is like this one.
fn changes_nothing(variables: &Variables, node: NodeId) -> bool {
    let effects = variables.effects(node);
    !variables.model.has_job(node)
        && effects.written.is_empty()
        && !effects.writes_any
        && !variables.hides_writes(node)
}

fn is_passed(variables: &Variables, node: NodeId) -> bool {
    let model = variables.model;
    goes_on(model, node)
        && !model.children.has(node)
        && model.behaviour[node] != Behaviour::ParallelJoin
        && model.diagram.nodes[node].settings().condition.is_none()
        && changes_nothing(variables, node)
}

fn only_next(model: &Model, node: NodeId) -> Option<NodeId> {
    let &[arc] = model.outgoing.of(node) else { return None };
    model.split_at(node).is_none().then_some(model.arcs[arc].target)
}

/// The node at which a token from `node` first waits, writes, chooses or ends.
fn first_stop(variables: &Variables, node: NodeId) -> NodeId {
    let next = |&node: &NodeId| only_next(variables.model, node).filter(|_| is_passed(variables, node));
    std::iter::successors(Some(node), next).take(MOST_STEPS).last().unwrap_or(node)
}

/// The boundary events that lead straight back to their call.
pub fn retries_of(variables: &Variables, call: NodeId) -> Vec<CodedEvent> {
    let (model, settings) = (variables.model, variables.model.diagram.nodes[call].settings());
    let events = model.boundaries.of(call);
    let leads_back = |event| {
        model.interrupts(event)
            && first_stop(variables, event) == call
            && changes_nothing(variables, call)
            && settings.multi_instance.is_none()
            && !settings.sources.iter().any(|source| source.contains('('))
    };
    let retry = |&event: &NodeId| {
        // Beside other events, one with no code may get nothing.
        CodedEvent::of(model, event)
            .filter(|own| (events.len() == 1 || !own.code.is_empty()) && leads_back(event))
    };
    events.iter().filter_map(retry).collect()
}

/// The ends that throw to the caller, and to which a token comes straight from `start`, by one choice at most.
pub fn first_throws(variables: &Variables, start: NodeId) -> Vec<CodedEvent> {
    let model = variables.model;
    let mut stops = vec![first_stop(variables, start)];
    if model.split_at(stops[0]).is_some_and(|split| split.is_exclusive) && is_passed(variables, stops[0]) {
        let arcs = model.outgoing.of(stops[0]).iter().map(|&arc| &model.arcs[arc]);
        let possible = arcs.filter(|arc| !matches!(arc.role, Role::Alone | Role::Never));
        stops = possible.take(MOST_STEPS).map(|arc| first_stop(variables, arc.target)).collect();
    }
    let escapes = |&end: &NodeId| {
        model.kind(end) == NodeKind::EndEvent
            && !model.raises.of(end).iter().any(|raise| matches!(raise, Raise::Caught { .. }))
            && [end, model.scope_of(end)].into_iter().all(|node| changes_nothing(variables, node))
    };
    stops.into_iter().filter(escapes).filter_map(|end| CodedEvent::of(model, end)).collect()
}
