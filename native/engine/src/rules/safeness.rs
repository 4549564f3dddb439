//! `safeness`: two tokens of one instance on a flow.

use super::words::Words;
use super::{Problem, Rule, Subject, proper_completion};
use crate::analysis::Fault;
use crate::diagram::{Element, NodeKind};
use crate::graphs::reachable;
use crate::property::Property;

pub static RULE: Rule = Rule {
    summary: "No sequence flow ever holds two tokens of one instance, so no step runs twice by accident.",
    why: "Where parallel branches meet in an exclusive gateway or a task, everything after that runs \
        once for each branch.",
    remedy: "Join the branches with a parallel or inclusive gateway, or make the split exclusive.",
    in_file: Some(find),
    ..Rule::of(Property::Safeness)
};

fn find(subject: &Subject) -> Vec<Problem> {
    let mut problems = subject.findings(&RULE, "whether something runs twice", |fault| {
        let words = Words::new(subject, fault);
        ("double-token", words.sentence("Runs twice", words.doubling()))
    });
    if subject.silencer.is_on(&proper_completion::RULE) {
        problems.retain(|problem| {
            problem.fault.is_none_or(|fault| !only_ends_twice(subject, &subject.analysis.faults[fault]))
        });
    }
    problems
}

/// In an executable process, the two tokens have run nothing twice, and pass only exclusive gateways on their way
/// to a plain end, which has its own finding.
fn only_ends_twice(subject: &Subject, fault: &Fault) -> bool {
    let (model, diagram) = (subject.model, subject.model.diagram);
    let Element::Flow(flow) = fault.element else { return false };
    let (Some(source), Some(target)) = (diagram.flows[flow].source, diagram.flows[flow].target) else {
        return false;
    };
    let has_run_twice =
        model.kind(source).is_activity() || (model.throws(source) && !model.definitions(source).is_empty());
    if has_run_twice || !diagram.is_executable(source) {
        return false;
    }
    let is_gateway = |node| model.kind(node) == NodeKind::ExclusiveGateway;
    let (ahead, _) = reachable(diagram.nodes.len(), [target], |node, visit| {
        if is_gateway(node) {
            model.for_each_successor(node, visit);
        }
    });
    let mut ends = ahead.into_iter().filter(|&node| !is_gateway(node));
    let ended_twice = subject.analysis.elements(Property::ProperCompletion);
    ends.clone().all(|end| model.kind(end) == NodeKind::EndEvent && model.definitions(end).is_empty())
        && ends.any(|end| ended_twice.binary_search(&Element::Node(end)).is_ok())
}
