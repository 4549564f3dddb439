//! `no-lost-writes`: a value that the file shows to be written, and that its reader does not get.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::quoted_exactly as quoted;
use super::{Problem, Rule, Subject};
use crate::conditions::{names_in_expression, names_read};
use crate::diagram::{Code, Element, NodeId, NodeKind};
use crate::graphs::Components;
use crate::model::{ArcId, Behaviour, Model};
use crate::platform::Platform;
use crate::sorting::Sorting;
use crate::variables::Write;

pub static RULE: Rule = Rule {
    name: "no-lost-writes",
    summary: "A value that is written reaches those who read it.",
    why: "A write to a local copy is gone when its activity ends. A write to a shared variable is overwritten \
        by the next branch or instance.",
    remedy: "Map the local value out, or give each branch or instance a variable of its own.",
    in_file: Some(find),
    ..Rule::HAZARD
};

/// How many nodes are followed from one write.
const MOST_STEPS: usize = 128;

fn find(subject: &Subject) -> Vec<Problem> {
    let (model, variables) = (subject.model, &subject.variables);
    let all = || model.diagram.nodes.iter();
    let has_instances = all().any(|node| node.settings().multi_instance.is_some());
    let has_locals =
        has_instances || all().any(|node| node.settings().mappings.iter().any(|mapping| !mapping.is_output));
    let has_fork = all().any(|node| node.kind == NodeKind::ParallelGateway);
    if model.platform == Platform::None || !(has_locals || has_fork) {
        return Vec::new();
    }
    let nodes = || (0..model.diagram.nodes.len()).filter(|&node| subject.may_execute(node));
    let mut writes = FxHashMap::<_, Vec<_>>::default();
    for write in nodes().flat_map(|node| variables.writes_of(node)) {
        writes.entry((model.root[write.node], write.name)).or_default().push(write);
    }
    let mut found: Vec<_> = nodes().filter_map(|node| collected_into_input(subject, node)).collect();
    let cycles = LazyCell::new(|| {
        let followers = model.followers();
        let steps = nodes().flat_map(|node| followers.of(node).iter().map(move |&next| (node, next)));
        let cycles = Components::new(model.diagram.nodes.len(), &steps.collect::<Vec<_>>());
        let members = cycles.members(nodes().filter(|&node| cycles.is_on_cycle(node)));
        members
            .iter()
            .zip(0..)
            .flat_map(|(nodes, number)| nodes.iter().map(move |&node| (node, number)))
            .collect::<FxHashMap<_, usize>>()
    });
    let mut raised = FxHashMap::default();
    for node in nodes() {
        let inputs =
            model.diagram.nodes[node].settings().mappings.iter().filter(|mapping| !mapping.is_output);
        for input in inputs.filter(|input| is_raised(&input.target, &input.source)) {
            let write = Write { name: &input.target, node, source: Some(&input.source), is_mapping: false };
            raised.entry((model.root[node], write.name)).or_insert(write);
        }
    }
    let mut asked = FxHashSet::default();
    for reader in nodes().filter(|_| has_locals) {
        for name in variables.asked_at(reader) {
            let key = (model.root[reader], name);
            let all = writes.get(&key).into_iter().flatten().chain(raised.get(&key));
            let is_event = model.diagram.nodes[reader].settings().condition.is_some();
            if !asked.contains(&key)
                && let Some(problem) =
                    kept_local(subject, all, reader, is_event, &|node| cycles.get(&node).copied())
            {
                asked.insert(key);
                found.push(problem);
            }
        }
    }
    let mut shared: Vec<_> = writes.values().filter(|_| has_fork || has_instances).collect();
    shared.order_by_key(|writes| (writes[0].node, writes[0].name));
    found.extend(shared.into_iter().filter_map(|writes| overwritten(subject, writes)));
    found
}

fn is_raised(name: &str, source: &Code) -> bool {
    matches!(source, Code::Expression(text) if text.contains(['+', '-']))
        && names_read(source).contains(&name)
}

fn hazard(subject: &Subject, kind: &'static str, write: &Write, other: NodeId, message: String) -> Problem {
    let related = subject.ids([other].into_iter().filter(|&other| other != write.node));
    Problem { related, ..subject.problem(&RULE, kind, Element::Node(write.node), message) }
}

fn collected_into_input(subject: &Subject, node: NodeId) -> Option<Problem> {
    let instances = subject.model.diagram.nodes[node].settings().multi_instance.as_ref()?;
    let name = &*instances.output_collection;
    names_in_expression(&instances.input_collection).contains(&name).then(|| {
        let message = format!(
            "The input list {} is lost: the output list of that name hides it, so each instance gets null. Give the output another name",
            quoted(name)
        );
        subject.problem(&RULE, "collected-into-input", Element::Node(node), message)
    })
}

/// The scope that has a variable of its own, which takes the write.
fn local_scope(subject: &Subject, write: &Write) -> Option<NodeId> {
    let mut scopes = subject.model.diagram.ancestry(write.node).skip(usize::from(write.is_mapping));
    scopes.find(|&scope| subject.variables.declares(scope, write.name))
}

/// Each write that the conditional event or the loop's exit could see goes to a copy that it cannot.
fn kept_local<'w>(
    subject: &Subject,
    writes: impl Iterator<Item = &'w Write<'w>>,
    reader: NodeId,
    is_event: bool,
    cycle_of: &dyn Fn(NodeId) -> Option<usize>,
) -> Option<Problem> {
    let (model, mut first) = (subject.model, None);
    let is_in_loop = |write: &&Write| {
        model
            .diagram
            .ancestry(write.node)
            .any(|outer| cycle_of(outer).is_some_and(|cycle| cycle_of(reader) == Some(cycle)))
    };
    for write in writes.filter(|write| is_event || is_in_loop(write)) {
        let scope = local_scope(subject, write)?;
        let settings = model.diagram.nodes[scope].settings();
        let is_mapped_out = settings
            .mappings
            .iter()
            .any(|mapping| mapping.is_output && names_read(&mapping.source).contains(&write.name));
        let sees = model.diagram.ancestry(reader).chain(model.host_of(reader)).any(|outer| outer == scope);
        (!is_mapped_out && !sees).then_some(())?;
        first = first.or(Some((write, scope)));
    }
    let (write, scope) = first?;
    let mut ways = model.outgoing.of(reader).iter().map(|&arc| model.arcs[arc].target);
    (is_event || ways.any(|next| cycle_of(next) != cycle_of(reader))).then_some(())?;
    let owner = if scope == write.node { "this activity".into() } else { subject.names.node(scope) };
    let message = format!(
        "The new value of {} is lost: it is local to {owner}, so {} never sees it. Add an output mapping",
        quoted(write.name),
        subject.names.node(reader)
    );
    Some(hazard(subject, "write-stays-local", write, reader, message))
}

/// `writes` are those of one variable.
fn overwritten(subject: &Subject, writes: &[Write]) -> Option<Problem> {
    let (model, name) = (subject.model, writes[0].name);
    // A value that is made from the old one is shared on purpose.
    let is_plain = |write: &&Write| {
        local_scope(subject, write).is_none()
            && write.source.is_none_or(|source| write.is_mapping || !names_read(source).contains(&name))
            && !write.source.is_some_and(|source| is_raised(name, source))
    };
    let mut branches = FxHashMap::<NodeId, Vec<(ArcId, &Write)>>::default();
    for write in writes.iter().filter(is_plain) {
        let is_parallel = |&scope: &NodeId| {
            let settings = model.diagram.nodes[scope].settings();
            settings.listeners.is_empty()
                && settings.multi_instance.as_ref().is_some_and(|instances| !instances.is_sequential)
        };
        let is_constant = matches!(write.source, Some(source @ Code::Expression(text)) if names_read(source).is_empty() && !text.contains('('));
        if let Some(scope) =
            model.diagram.ancestry(write.node).skip(1).find(is_parallel).filter(|_| !is_constant)
            && !model.children.of(scope).iter().any(|&node| {
                model.kind(node) == NodeKind::StartEvent
                    && !model.diagram.nodes[node].settings().listeners.is_empty()
            })
            && let Some(reader) = reader_after_wait(subject, write, writes)
        {
            let message = format!(
                "This value of {} can be lost: all instances of {} share it, and {} reads it after a wait. Make it local with an input mapping",
                quoted(name),
                subject.names.node(scope),
                subject.names.node(reader)
            );
            return Some(hazard(subject, "shared-by-instances", write, reader, message));
        }
        for arc in if writes.len() > 1 { branches_to(model, write.node) } else { Vec::new() } {
            branches.entry(model.arcs[arc].source).or_default().push((arc, write));
        }
    }
    let mut forks: Vec<_> = branches.into_iter().collect();
    forks.order_by_key(|fork| fork.0);
    forks.iter().find_map(|(_, writers)| {
        writers.iter().take(MOST_STEPS).find_map(|&(arc, write)| {
            let is_rival = |&&(other_arc, other): &&(ArcId, &Write)| {
                let is_same_value = other.source == write.source && matches!(write.source, Some(Code::Expression(_)));
                other_arc != arc && other.node != write.node && !is_same_value
            };
            let (rival, reader) = (writers.iter().find(is_rival)?.1, reader_after_wait(subject, write, writes)?);
            let message = format!(
                "This value of {} can be lost: {} on a parallel branch writes it too, and {} reads it after a wait. Give each branch its own name",
                quoted(name),
                subject.names.node(rival.node),
                subject.names.node(reader)
            );
            Some(hazard(subject, "shared-by-branches", write, rival.node, message))
        })
    })
}

fn is_join(model: &Model, node: NodeId) -> bool {
    matches!(model.behaviour[node], Behaviour::ParallelJoin | Behaviour::InclusiveJoin)
}

/// The flows out of parallel gateways that lead to the node past no join.
fn branches_to(model: &Model, node: NodeId) -> Vec<ArcId> {
    let (mut seen, mut branches, mut next) = (vec![node], Vec::new(), 0);
    while let Some(&node) = seen.get(next).filter(|_| next < MOST_STEPS) {
        next += 1;
        for &arc in model.incoming.of(node).iter().filter(|_| !is_join(model, node)).take(MOST_STEPS) {
            let source = model.arcs[arc].source;
            branches.extend((model.kind(source) == NodeKind::ParallelGateway).then_some(arc));
            seen.extend((!seen.contains(&source)).then_some(source));
        }
    }
    branches
}

/// A node of the same branch that reads the value once the token has waited.
fn reader_after_wait(subject: &Subject, write: &Write, writes: &[Write]) -> Option<NodeId> {
    let (model, variables) = (subject.model, &subject.variables);
    let after = |node: NodeId, has_waited| {
        model.outgoing.of(node).iter().take(MOST_STEPS).map(move |&arc| (model.arcs[arc].target, has_waited))
    };
    let (mut seen, mut next): (Vec<_>, _) = (after(write.node, model.has_job_after(write.node)).collect(), 0);
    while let Some(&(node, has_waited)) = seen.get(next).filter(|_| next < MOST_STEPS) {
        next += 1;
        let has_waited = has_waited || model.has_job_before(node);
        if has_waited && variables.reads_of(node).contains(&write.name) {
            return Some(node);
        }
        if is_join(model, node) || writes.iter().any(|other| other.node == node) {
            continue;
        }
        // The conditions out of a task that waits ask for what it has just been given.
        if has_waited && !model.waits_in(node) && variables.asked_at(node).contains(&write.name) {
            return Some(node);
        }
        // A called process may not wait.
        let has_waited = has_waited || (model.waits_in(node) && model.kind(node) != NodeKind::CallActivity);
        let new: Vec<_> = after(node, has_waited || model.has_job_after(node))
            .filter(|step| !seen.contains(step))
            .collect();
        seen.extend(new);
    }
    None
}
