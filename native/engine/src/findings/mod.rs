//! Puts an analysis into words.

mod labels;
mod messages;
mod notices;

pub use labels::describe;
pub use notices::notices;

use crate::analysis::{Cause, Fault};
use crate::diagram::{Diagram, Element, NodeId};
use crate::model::Model;
use crate::report::{Finding, TraceStep, Undecided};
use crate::rules::{Obstacle, Property};

pub fn ids(diagram: &Diagram, elements: impl IntoIterator<Item = Element>) -> Vec<String> {
    elements.into_iter().map(|element| diagram.id_of(element).to_owned()).collect()
}

pub fn finding(model: &Model, fault: &Fault) -> Finding {
    let diagram = model.diagram;
    let step = |step: &crate::trace::Step| TraceStep {
        id: diagram.nodes[step.node].id.to_string(),
        takes: ids(diagram, step.takes.iter().copied()),
        gives: ids(diagram, step.gives.iter().copied()),
    };
    Finding {
        property: fault.cause.property(),
        kind: kind(&fault.cause),
        id: diagram.id_of(fault.element).to_owned(),
        message: messages::message(model, fault),
        related: ids(diagram, fault.related.iter().copied().chain(fault.loose_flow.map(Element::Flow))),
        trace: fault.trace.as_ref().map(|trace| trace.iter().map(step).collect()),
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
        Cause::NeverCompensated => "never-compensated",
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
