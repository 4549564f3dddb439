//! `option-to-complete`: an instance that can no longer end.

use super::words::{LONG, Words, quoted};
use super::{Problem, Rule, Subject};
use crate::analysis::{Cause, intended_catch};
use crate::diagram::{Element, FlowId, NodeId, NodeKind};
use crate::property::Property;

pub static RULE: Rule = Rule {
    summary: "Whatever has happened, every running instance can still end.",
    why: "An instance that waits for a branch or a message that never comes, or is in a loop with no \
        exit, runs forever.",
    remedy: "Make the join match its split, send the message, or give the loop an exit.",
    in_file: Some(find),
    ..Rule::of(Property::OptionToComplete)
};

fn find(subject: &Subject) -> Vec<Problem> {
    subject.findings(&RULE, "whether it can always finish", |fault| describe(&Words::new(subject, fault)))
}

fn describe(words: &Words) -> (&'static str, String) {
    let waits = |kind, reason| (kind, words.sentence("Waits forever", reason));
    match words.fault.cause {
        Cause::BlockedJoin { ref missing, choice } => {
            waits("blocked-join", blocked_join(words, missing, choice))
        }
        Cause::NoMessageFlow => waits("missing-message-flow", "no message flow leads here".into()),
        Cause::MessageNotSent { sender, choice } => {
            let sender = words.name(sender);
            let reason = match choice {
                Some(choice) => {
                    format!("{} can bypass {sender}, which sends the message", words.name(choice))
                }
                None => format!("the message from {sender} may never come"),
            };
            waits("message-not-sent", reason)
        }
        Cause::CircularWait { other } => {
            waits("circular-wait", format!("this and {} wait for each other", words.name(other)))
        }
        Cause::MissedSignal { thrower } => waits(
            "missed-signal",
            format!("the signal from {} can come too early or not at all", words.name(thrower)),
        ),
        Cause::BrokenLink => ("broken-link", words.sentence("Gets stuck", broken_link(words))),
        _ => ("endless-loop", words.sentence("Loops forever", "there is no way out of this loop".into())),
    }
}

fn link_name(words: &Words, event: NodeId) -> Option<String> {
    quoted(words.model.link_name(event)?, LONG)
}

fn broken_link(words: &Words) -> String {
    let Element::Node(throw) = words.fault.element else { return String::new() };
    let catch = intended_catch(words.model, throw).map(|catch| link_name(words, catch));
    match (link_name(words, throw), catch) {
        (Some(own), Some(Some(other))) => {
            format!("this link is named {own}, but its catch event {other}")
        }
        (Some(own), Some(None)) => format!("this link is named {own}, but its catch event has no name"),
        (Some(own), None) => format!("no link catch event beside it is named {own}"),
        (None, Some(Some(other))) => {
            format!("this link has no name, but its catch event is named {other}")
        }
        (None, _) => "this link has no name, and no catch event".to_owned(),
    }
}

/// The join has fired, and not because a choice before it went another way the first time.
fn source_of_surplus(
    words: &Words,
    join: NodeId,
    missing: &[FlowId],
    choice: Option<NodeId>,
) -> Option<NodeId> {
    let first =
        words.fault.trace.iter().flatten().find(|step| step.node == join || Some(step.node) == choice)?;
    let mut inputs = words.model.incoming.of(join).iter().map(|&arc| &words.model.arcs[arc]);
    let filled = inputs.find(|arc| arc.flow.is_some_and(|flow| !missing.contains(&flow)))?;
    (first.node == join).then_some(filled.source)
}

fn blocked_join(words: &Words, missing: &[FlowId], choice: Option<NodeId>) -> String {
    let Element::Node(join) = words.fault.element else { return String::new() };
    if let Some(source) = source_of_surplus(words, join, missing, choice) {
        return format!("a surplus token from {} is left after this gateway has fired", words.name(source));
    }
    let all = if words.model.incoming.of(join).len() == 2 { "both" } else { "all" };
    let Some(choice) = choice else {
        return match missing.iter().find_map(|&flow| words.diagram.flows[flow].source) {
            Some(source) => format!(
                "this gateway needs {all} branches, but the one from {} may never come",
                words.name(source)
            ),
            None => "this gateway waits for a branch that never comes".to_owned(),
        };
    };
    let name = words.name(choice);
    if let (&[event, ..], [] | [_]) = (words.model.boundaries.of(choice), words.model.outgoing.of(choice)) {
        let event = if words.diagram.nodes[event].name.is_empty() {
            "its boundary event".to_owned()
        } else {
            words.name(event)
        };
        return format!("{name} can finish without {event}, but this gateway needs {all}");
    }
    match words.kind(choice) {
        NodeKind::ExclusiveGateway | NodeKind::EventBasedGateway => {
            format!("{name} picks one branch, but this gateway needs {all}")
        }
        NodeKind::BoundaryEvent => format!("{name} cuts off a branch, but this gateway needs {all}"),
        NodeKind::StartEvent => format!("{name} starts only one branch, but this gateway needs {all}"),
        _ => format!("{name} can leave out a branch, but this gateway needs {all}"),
    }
}
