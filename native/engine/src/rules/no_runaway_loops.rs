//! `no-runaway-loops`: a loop that never waits and in which nothing changes what its exits ask, and a process
//! that calls itself on every path.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::words::{in_a_list, quoted_exactly, term_name};
use super::{Problem, Rule, Subject};
use crate::analysis::Cause;
use crate::conditions::{Effects, Formula, Logic, Solver, Term, TooManyCases};
use crate::diagram::{Element, EventDefinition, NodeId, NodeKind, TaskType};
use crate::graphs::Components;
use crate::model::{ArcId, Behaviour, Model, Role, Split};
use crate::platform::Platform;
use crate::project::{Caller, Index};
use crate::property::Obstacle;

pub static RULE: Rule = Rule {
    name: "no-runaway-loops",
    summary: "Every loop and every recursion can end.",
    why: "A loop that neither waits nor changes what its exit asks for never ends, and nor does a \
        process that always calls itself.",
    remedy: "Write the variable that the exit asks for, let the loop wait, or add a path that skips the \
        call.",
    project_kinds: &[ENDLESS_RECURSION],
    in_file: Some(find_loops),
    in_project: Some(find_recursions),
    ..Rule::HAZARD
};

const ENDLESS_RECURSION: &str = "endless-recursion";

/// Each round looks at what is left of the loops once the steps that write are taken out.
const MOST_ROUNDS: usize = 8;
const MOST_TERMS: usize = 3;

fn find_recursions(index: &Index) -> Vec<Problem> {
    let endless = index.endless_calls();
    let next_call: FxHashMap<_, _> =
        endless.iter().rev().map(|&caller| (index.owner_of(caller).id, caller)).collect();
    let problem = |caller: &Caller| {
        let owner = index.owner_of(caller);
        let message = format!("Never ends: {} calls itself on every path", quoted_exactly(&owner.process.id));
        let mut problem =
            Problem::new(&RULE, ENDLESS_RECURSION, caller.call.site.clone(), message).within(owner);
        if let Some(next) = caller.target.filter(|&id| id != owner.id).and_then(|id| next_call.get(&id)) {
            problem.message +=
                &format!(", here by way of {}", quoted_exactly(&index.owner_of(next).process.id));
            problem.point_to(index, index.owner_of(next).file, &next.call.site.id);
        }
        problem
    };
    endless.into_iter().map(problem).collect()
}

fn find_loops(subject: &Subject) -> Vec<Problem> {
    let (model, mut found) = (subject.model, Vec::new());
    if model.platform == Platform::None || model.splits.is_empty() {
        return found;
    }
    let mut remaining: BitVec =
        (0..model.diagram.nodes.len()).map(|node| may_never_wait(model, node)).collect();
    // Scripts are only read where all else about a loop fits.
    let on_loops = loops(model, &remaining).concat();
    let effects: FxHashMap<_, _> =
        on_loops.into_iter().filter_map(|node| Some((node, effects_of(subject, node)?))).collect();
    remaining.iter_mut().enumerate().for_each(|(node, mut is_in)| *is_in = effects.contains_key(&node));
    for _ in 0..MOST_ROUNDS {
        for nodes in loops(model, &remaining) {
            let exits = exits_of(model, &nodes);
            let asked = asked_at(&exits);
            let writes =
                |node: &NodeId| effects[node].iter().any(|e| asked.iter().any(|term| e.show_write_to(term)));
            let writers: Vec<_> = nodes.iter().copied().filter(writes).collect();
            if writers.is_empty() && subject.may_execute(nodes[0]) {
                match can_stay_forever(model, &nodes) {
                    Ok(can) => found.extend(can.then(|| hazard(subject, &nodes, &exits)).flatten()),
                    Err(TooManyCases) => found.push(undecided(subject, &nodes)),
                }
            }
            if writers.is_empty() { &nodes } else { &writers }
                .iter()
                .for_each(|&node| remaining.set(node, false));
        }
        if remaining.not_any() {
            return found;
        }
    }
    found.extend(loops(model, &remaining).iter().map(|nodes| undecided(subject, nodes)));
    found
}

fn undecided(subject: &Subject, nodes: &[NodeId]) -> Problem {
    let site = exits_of(subject.model, nodes).first().map_or(nodes[0], |exit| exit.node);
    subject.undecided(&RULE, Element::Node(site), "whether this loop can end", Obstacle::Conditions)
}

fn may_never_wait(model: &Model, id: NodeId) -> bool {
    let node = &model.diagram.nodes[id];
    let settings = node.settings();
    let names_no_code = settings.implementation.is_empty()
        && matches!(node.task_type, TaskType::Service | TaskType::Script | TaskType::BusinessRule);
    let only_jumps = node.definitions.iter().all(|definition| matches!(definition, EventDefinition::Link(_)));
    let waits = model.platform.engine().waits_in(node) || settings.async_before || settings.async_after;
    let is_plain = !matches!(
        node.kind,
        NodeKind::CallActivity | NodeKind::SendTask | NodeKind::BoundaryEvent | NodeKind::Process
    );
    is_plain && only_jumps && settings.multi_instance.is_none() && !waits && !names_no_code
}

/// What the node and all inside it write. `None` if some of that waits or is hidden.
fn effects_of<'s>(subject: &'s Subject, node: NodeId) -> Option<Vec<&'s Effects>> {
    let (mut effects, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        (may_never_wait(subject.model, node) && !subject.variables.hides_writes(node)).then_some(())?;
        effects.push(subject.variables.effects(node));
        pending.extend(subject.model.children.of(node));
    }
    Some(effects)
}

/// The largest loops among these nodes, each in ascending order.
fn loops(model: &Model, nodes: &BitSlice) -> Vec<Vec<NodeId>> {
    let arcs = model.arcs.iter().filter(|arc| !arc.is_entry && nodes[arc.source] && nodes[arc.target]);
    let components =
        Components::new(nodes.len(), &arcs.map(|arc| (arc.source, arc.target)).collect::<Vec<_>>());
    components.members(nodes.iter_ones().filter(|&node| components.is_on_cycle(node)))
}

fn stays(model: &Model, nodes: &[NodeId], arc: ArcId) -> bool {
    nodes.binary_search(&model.arcs[arc].target).is_ok()
}

fn exits_of<'m>(model: &'m Model, nodes: &[NodeId]) -> Vec<&'m Split> {
    let can_leave = |&&node: &&NodeId| {
        let arcs = model.outgoing.of(node);
        arcs.len() == 1 || arcs.iter().any(|&arc| !stays(model, nodes, arc))
    };
    nodes.iter().filter(can_leave).filter_map(|&node| model.split_at(node)).collect()
}

fn asked_at<'m>(exits: &[&'m Split]) -> Vec<&'m Term> {
    let mut terms: Vec<_> =
        exits.iter().flat_map(|split| split.conditions()).flat_map(|condition| condition.terms()).collect();
    terms.sort_unstable();
    terms.dedup();
    terms
}

/// Some values keep a token in the loop at every exit, and no join on it waits for a token from outside.
fn can_stay_forever(model: &Model, nodes: &[NodeId]) -> Result<bool, TooManyCases> {
    let is_open_choice = |&node: &NodeId| {
        let leaves = |&arc: &ArcId| model.arcs[arc].role != Role::Always && !stays(model, nodes, arc);
        model.split_at(node).is_none() && model.outgoing.of(node).iter().any(leaves)
    };
    let waits_for_outside = |&node: &NodeId| {
        matches!(model.behaviour[node], Behaviour::ParallelJoin | Behaviour::InclusiveJoin)
            && model
                .incoming
                .of(node)
                .iter()
                .any(|&arc| nodes.binary_search(&model.arcs[arc].source).is_err())
    };
    if nodes.iter().any(|node| is_open_choice(node) || waits_for_outside(node)) {
        return Ok(false);
    }
    let exits = exits_of(model, nodes);
    let logic = Logic::new(exits.iter().flat_map(|split| split.conditions()))?;
    let staying = |split: &&Split| {
        let (formulas, arcs) = (split.formulas(&logic), model.outgoing.of(split.node).iter());
        Formula::Any(
            arcs.filter(|&&arc| stays(model, nodes, arc))
                .map(|&arc| split.taking(arc, &formulas, true))
                .collect(),
        )
    };
    let all = Formula::All(exits.iter().map(staying).collect());
    Solver::new([&all]).is_possible(&logic.domains(), &[&all])
}

fn hazard(subject: &Subject, nodes: &[NodeId], exits: &[&Split]) -> Option<Problem> {
    let is_on_loop = |element| matches!(element, Element::Node(node) if nodes.binary_search(&node).is_ok());
    // A loop with no exit at all violates the option to complete, and has its finding.
    if subject
        .analysis
        .faults
        .iter()
        .any(|fault| fault.cause == Cause::EndlessLoop && is_on_loop(fault.element))
    {
        return None;
    }
    let (site, asked) = (exits.first()?.node, asked_at(exits));
    let unchanged = match &asked[..] {
        [] => "its exit condition is a constant".to_owned(),
        terms if terms.len() > MOST_TERMS || terms.iter().any(|term| !term.is_variable) => {
            "nothing in it changes what its exit condition reads".to_owned()
        }
        terms => format!(
            "nothing in it changes {}",
            in_a_list(&terms.iter().map(|term| term_name(term)).collect::<Vec<_>>(), "or")
        ),
    };
    let message = format!("Can loop forever: this loop never waits, and {unchanged}");
    Some(Problem {
        related: subject.ids(nodes.iter().copied().filter(|&node| node != site)),
        ..subject.problem(&RULE, "unchanging-exit", Element::Node(site), message)
    })
}
