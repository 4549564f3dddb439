//! What was ignored or read in a way that the modeller may not expect, and what limits the verdict.

use rustc_hash::FxHashSet;

use super::Subject;
use crate::conditions::{self, MAX_CONDITION_BYTES, MAX_CONDITION_DEPTH};
use crate::diagram::{Element, EventDefinition, NodeId, NodeKind};
use crate::model::{Branch, Flaw, Model, Question};
use crate::platform::Platform;
use crate::report::{Limit, Notice};
use crate::rules::RULES;
use crate::rules::words::{in_a_list, term_name};

const MOST_NAMED: usize = 4;
const INTRICATE: &str =
    "These conditions have too many cases to be compared, so each is taken to be true or false";

pub fn notices(subject: &Subject) -> Vec<Notice> {
    let (model, diagram) = (subject.model, subject.model.diagram);
    let flows =
        model.ill_formed.iter().map(|&(flow, flaw)| (Element::Flow(flow), about_flow(flaw).to_owned()));
    let nodes = (0..diagram.nodes.len())
        .filter_map(|node| Some((Element::Node(node), about_node(model, node)?.to_owned())));
    let intricate = model.intricate_splits.iter().map(|&split| (Element::Node(split), INTRICATE.to_owned()));
    let unread = model
        .splits
        .iter()
        .flat_map(|split| &split.branches)
        .filter_map(|branch| about_condition(model, branch));
    let assumed = subject.analysis.assumed.iter().map(|question| about_assumption(subject, question));
    let all = flows.chain(nodes).chain(intricate).chain(unread).chain(assumed);
    all.map(|(element, message)| Notice { id: diagram.id_of(element).to_owned(), message }).collect()
}

pub fn limits(subject: &Subject) -> Vec<Limit> {
    let Subject { model, analysis, options, .. } = subject;
    let nodes = &model.diagram.nodes;
    let deployed: FxHashSet<_> =
        nodes.iter().filter(|node| node.executable).map(|process| &process.id).collect();
    let calls_out = |node: NodeId| {
        let called = nodes[node].settings().called.as_ref();
        called.is_some_and(|id| !deployed.contains(id) && model.diagram.is_executable(node))
    };
    let limits = [
        (Limit::Bound, !analysis.bounds_reached.is_empty()),
        (Limit::Assumption, !analysis.assumed.is_empty()),
        (Limit::RulesOff, RULES.iter().any(|rule| !rule.is_asked(options))),
        (Limit::NoProject, !options.in_project && !deployed.is_empty() && (0..nodes.len()).any(calls_out)),
        (Limit::UnknownEngine, !deployed.is_empty() && model.platform == Platform::None),
    ];
    limits.into_iter().filter_map(|(limit, applies)| applies.then_some(limit)).collect()
}

fn about_condition(model: &Model, branch: &Branch) -> Option<(Element, String)> {
    let limit = match branch.condition.as_ref()?.flaw? {
        conditions::Flaw::TooLong => format!("longer than {MAX_CONDITION_BYTES} bytes"),
        conditions::Flaw::TooDeep => format!("nested deeper than {MAX_CONDITION_DEPTH} levels"),
        _ => return None,
    };
    let message = format!("This condition is {limit} and is not read: it is taken to be true or false");
    Some((Element::Flow(model.arcs[branch.arc].flow?), message))
}

fn about_assumption(subject: &Subject, question: &Question) -> (Element, String) {
    let askers: Vec<_> =
        question.askers.iter().take(MOST_NAMED).map(|&node| subject.names.node(node)).collect();
    let variables = question.terms.iter().filter(|term| term.is_variable).take(MOST_NAMED);
    let variables: Vec<_> = variables.map(term_name).collect();
    let what = match variables.len() {
        0 => "the same answer to the same question".to_owned(),
        _ => format!("the same value of {}", in_a_list(&variables, "and")),
    };
    let message = format!(
        "It is assumed that {} get {what}, as the file shows no write between them. If code changes it, a run can go wrong",
        in_a_list(&askers, "and")
    );
    (Element::Node(question.askers[0]), message)
}

fn about_flow(flaw: Flaw) -> &'static str {
    match flaw {
        Flaw::LooseEnd => "This sequence flow has a loose end and is ignored",
        Flaw::BetweenScopes => "This sequence flow crosses the border of a pool or subprocess and is ignored",
        Flaw::OutOfEnd => "This sequence flow leaves an end event and is ignored",
        Flaw::IntoStart => "This sequence flow leads into a start event and is ignored",
        Flaw::IntoBoundary => "This sequence flow leads into a boundary event and is ignored",
    }
}

fn about_node(model: &Model, node: NodeId) -> Option<&'static str> {
    match model.kind(node) {
        NodeKind::ComplexGateway => Some("This complex gateway is read as an inclusive one"),
        NodeKind::BoundaryEvent if model.host_of(node).is_none() => {
            Some("This boundary event is not attached to an activity beside it and is ignored")
        }
        NodeKind::EndEvent
            if model.definitions(node).contains(&EventDefinition::Cancel)
                && model.raises.of(node).is_empty() =>
        {
            Some(
                "This cancel end is in no transaction with a cancel boundary event and is read as a plain end",
            )
        }
        _ => None,
    }
}
