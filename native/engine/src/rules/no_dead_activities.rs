//! `no-dead-activities`: an activity that no run reaches.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::words::Words;
use super::{Problem, Rule, Subject, option_to_complete};
use crate::analysis::{Cause, Fault};
use crate::diagram::{Element, NodeId, NodeKind};
use crate::graphs::groups;

use crate::property::Property;

pub static RULE: Rule = Rule {
    summary: "Every activity runs in some execution.",
    why: "An activity that is not connected, or lies behind a deadlock, never does its work.",
    remedy: "Connect the activity, mend the fault before it, or remove it.",
    in_file: Some(find),
    merge,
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
    let (diagram, islands, mut causes) =
        (subject.model.diagram, LazyCell::new(|| islands(subject)), FxHashMap::default());
    for problem in &mut problems {
        let Some(fault @ &Fault { element: Element::Node(node), .. }) =
            problem.fault.map(|fault| &faults[fault])
        else {
            continue;
        };
        problem.covered_by.extend(links.remove(&fault.element).unwrap_or_default());
        let blamed = blamed(fault);
        let origin = blamed
            .unwrap_or_else(|| if fault.cause == Cause::NeverCompensated { node } else { islands[node] });
        let next = causes.len();
        problem.cause = Some(*causes.entry((problem.kind, origin)).or_insert(next));
        let elements = blamed.map(Element::Node).into_iter().chain(fault.loose_flow.map(Element::Flow));
        problem.blamed.extend(elements.map(|element| diagram.site(element)));
    }
    problems
}

/// The node that the message names as the reason.
fn blamed(fault: &Fault) -> Option<NodeId> {
    match fault.cause {
        Cause::Unconnected { origin: node }
        | Cause::NeverTriggered { receiver: node }
        | Cause::NeverCompletedFirst { host: node, .. } => Some(node),
        Cause::NeverReached { blocker } => blocker,
        _ => None,
    }
}

/// For each node, the first of those that never run and that flows connect it with.
fn islands(subject: &Subject) -> Vec<NodeId> {
    let (model, ran) = (subject.model, &subject.analysis.ran);
    let mut links = Vec::new();
    ran.iter_zeros().for_each(|node| {
        model.for_each_successor(node, |next| links.extend((!ran[next]).then_some((node, next))))
    });
    let mut firsts = vec![0; ran.len()];
    groups(ran.len(), links.into_iter())
        .iter()
        .for_each(|group| group.iter().for_each(|&node| firsts[node] = group[0]));
    firsts
}

/// Each has the loose arrow behind them all, if there is one, as the last of its `related` and `blamed`.
fn merge(first: &mut Problem, others: Vec<Problem>) {
    let loose_arrow = first.related.pop_if(|id| first.blamed.last().is_some_and(|blamed| blamed.id == *id));
    for other in others {
        first.related.push(other.site.id);
        first.related.extend(other.related.into_iter().filter(|id| Some(id) != loose_arrow.as_ref()));
    }
    first.message += &match first.related.len() {
        1 => ". 1 other activity never runs for this reason".to_owned(),
        count => format!(". {count} other activities never run for this reason"),
    };
    first.related.extend(loose_arrow);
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
