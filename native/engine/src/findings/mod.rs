//! Puts an analysis into words.

mod labels;
mod messages;
mod names;
mod notices;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

pub use labels::{LONG, quoted};
pub use names::Names;
pub use notices::notices;

use crate::analysis::{Cause, Fault};
use crate::diagram::{Diagram, Element, NodeId};
use crate::model::Model;
use crate::report::{Finding, TraceStep, Undecided};
use crate::rules::{Obstacle, Property};
use crate::trace::Step;

pub fn ids(diagram: &Diagram, elements: impl IntoIterator<Item = Element>) -> Vec<String> {
    elements.into_iter().map(|element| diagram.id_of(element).to_owned()).collect()
}

pub fn trace(diagram: &Diagram, steps: &[Step]) -> Vec<TraceStep> {
    let by_ids = |step: &Step| TraceStep {
        id: diagram.nodes[step.node].id.to_string(),
        takes: ids(diagram, step.takes.iter().copied()),
        gives: ids(diagram, step.gives.iter().copied()),
    };
    steps.iter().map(by_ids).collect()
}

/// What messages call the element, process or pool with each of the ids. Unknown ids are left out.
pub fn names(diagram: &Diagram, ids: &[String]) -> BTreeMap<String, String> {
    let (names, wanted) = (Names::new(diagram), ids.iter().map(String::as_str).collect::<FxHashSet<_>>());
    let elements = (0..diagram.nodes.len())
        .map(Element::Node)
        .chain((0..diagram.flows.len()).map(Element::Flow))
        .chain((0..diagram.message_flows.len()).map(Element::MessageFlow))
        .filter(|&element| wanted.contains(diagram.id_of(element)))
        .map(|element| (diagram.id_of(element).to_owned(), names.of(element)));
    let pools = diagram.pools.iter().filter(|pool| wanted.contains(&*pool.id));
    pools.map(|pool| (pool.id.to_string(), names.pool(pool))).chain(elements).collect()
}

/// The fault only follows from one of those `reported`, which lists it as related.
pub fn is_implied(fault: &Fault, reported: &[Fault]) -> bool {
    let links = reported.iter().take_while(|other| other.cause.property() < Property::NoDeadActivities);
    fault.cause.property() == Property::NoDeadActivities
        && links
            .filter(|other| other.cause == Cause::BrokenLink)
            .any(|link| link.related.contains(&fault.element))
}

pub fn finding(model: &Model, names: &Names, fault: &Fault) -> Finding {
    let diagram = model.diagram;
    Finding {
        property: fault.cause.property(),
        kind: kind(&fault.cause),
        id: diagram.id_of(fault.element).to_owned(),
        message: messages::message(model, names, fault),
        related: ids(diagram, fault.related.iter().copied().chain(fault.loose_flow.map(Element::Flow))),
        trace: fault.trace.as_ref().map(|steps| trace(diagram, steps)),
        fixes: Vec::new(),
    }
}

fn kind(cause: &Cause) -> &'static str {
    match cause {
        Cause::DoubleToken { .. } => "double-token",
        Cause::DoubleEnd { .. } => "double-end",
        Cause::BlockedJoin { .. } => "blocked-join",
        Cause::NoMessageFlow => "missing-message-flow",
        Cause::MessageNotSent { .. } => "message-not-sent",
        Cause::CircularWait { .. } => "circular-wait",
        Cause::MissedSignal { .. } => "missed-signal",
        Cause::BrokenLink => "broken-link",
        Cause::EndlessLoop => "endless-loop",
        Cause::Unconnected { .. } => "unconnected",
        Cause::NeverTriggered { .. } => "never-triggered",
        Cause::NeverReached { .. } => "never-reached",
        Cause::NeverCompensated | Cause::NeverCompletedFirst { .. } => "never-compensated",
    }
}

pub fn undecided(diagram: &Diagram, property: Property, process: NodeId, reason: Obstacle) -> Undecided {
    let question = match property {
        Property::Safeness => "whether something runs twice",
        Property::OptionToComplete => "whether it can always finish",
        Property::ProperCompletion => "whether it ends twice",
        Property::NoDeadActivities => "whether every activity can run",
    };
    let because = match reason {
        Obstacle::Budget => "there are too many ways to run it (raise maxStates)",
        Obstacle::Bound => "tokens or messages pile up beyond what is explored",
    };
    let id = diagram.pool_of(process).map_or(&diagram.nodes[process].id, |pool| &pool.id);
    Undecided {
        property,
        id: id.to_string(),
        reason,
        message: format!("Could not tell {question}: {because}"),
    }
}
