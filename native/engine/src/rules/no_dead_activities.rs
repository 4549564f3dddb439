//! `no-dead-activities`: an activity that no run reaches.

use rustc_hash::FxHashMap;

use super::words::Words;
use super::{Problem, Rule, Subject, option_to_complete};
use crate::analysis::Cause;
use crate::diagram::{Element, NodeId, NodeKind};
use crate::property::Property;

pub static RULE: Rule = Rule {
    summary: "Every activity runs in some execution.",
    why: "An activity that is not connected, or lies behind a deadlock, never does its work.",
    remedy: "Connect the activity, mend the fault before it, or remove it.",
    in_file: Some(find),
    ..Rule::of(Property::NoDeadActivities)
};

fn find(subject: &Subject) -> Vec<Problem> {
    let mut problems = subject.findings(&RULE, "whether every activity can run", |fault| {
        let words = Words::new(subject, fault);
        let (kind, reason) = describe(&words);
        (kind, words.sentence("Never runs", reason))
    });
    // The finding of a mistyped link lists what is dead behind it.
    let (faults, mut links) = (&subject.analysis.faults, FxHashMap::<_, Vec<_>>::default());
    for link in faults.iter().filter(|fault| fault.cause == Cause::BrokenLink) {
        let cover =
            (option_to_complete::RULE.name, Some(subject.model.diagram.id_of(link.element).to_owned()));
        link.related.iter().for_each(|dead| links.entry(dead).or_default().push(cover.clone()));
    }
    for problem in &mut problems {
        problem
            .covered_by
            .extend(problem.fault.and_then(|fault| links.remove(&faults[fault].element)).unwrap_or_default());
    }
    problems
}

fn describe(words: &Words) -> (&'static str, String) {
    match words.fault.cause {
        Cause::Unconnected { origin } => {
            let is_link =
                words.kind(origin) == NodeKind::CatchEvent && words.model.link_name(origin).is_some();
            let way = if is_link { "link" } else { "sequence flow" };
            ("unconnected", format!("no {way} leads to {}", name_before(words, origin)))
        }
        Cause::NeverTriggered { receiver } if words.kind(receiver) == NodeKind::ReceiveTask => {
            ("never-triggered", format!("{} never gets its message", name_before(words, receiver)))
        }
        Cause::NeverTriggered { receiver } => {
            ("never-triggered", format!("{} is never triggered", words.name(receiver)))
        }
        Cause::NeverReached { blocker: Some(blocker) } => {
            let never = match words.kind(blocker) {
                NodeKind::ParallelGateway => "gets all the branches that it waits for",
                kind if kind.is_subprocess() => "finishes this way",
                _ => "goes on this way",
            };
            ("never-reached", format!("{} never {never}", words.name(blocker)))
        }
        Cause::NeverCompensated => {
            ("never-compensated", "nothing that runs triggers this compensation".into())
        }
        Cause::NeverCompletedFirst { host, around } => {
            let completed = match around {
                Some(around) => {
                    format!("both {} and {} around it have", words.name(host), words.name(around))
                }
                None => format!("{} has", words.name(host)),
            };
            ("never-compensated", format!("compensation is never thrown after {completed} completed"))
        }
        _ => ("never-reached", "no path from a start leads here".into()),
    }
}

/// A bare label does not say where the node is.
fn name_before(words: &Words, node: NodeId) -> String {
    let needs_place = words.fault.element != Element::Node(node) && words.names.is_bare_label(node);
    words.name(node) + if needs_place { " before it" } else { "" }
}
