//! `no-runaway-loops`: a loop that never waits, and in which nothing changes what its exits ask.
//!
//! Recursion is found in `project`.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::words::{in_a_list, term_name};
use super::{Found, Hazard, Subject};
use crate::analysis::Cause;
use crate::conditions::{Effects, Formula, Logic, Solver, Term};
use crate::diagram::{Element, EventDefinition, NodeId, NodeKind, TaskType};
use crate::graphs::{Components, Lists};
use crate::model::{ArcId, Behaviour, Model, Role, Split};
use crate::platform::Platform;
use crate::rules::HazardRule;

/// Each round looks at what is left of the loops once the steps that write are taken out.
const MOST_ROUNDS: usize = 8;
const MOST_TERMS: usize = 3;

pub fn find(subject: &Subject, found: &mut Found) {
    let model = subject.model;
    if model.platform == Platform::None || model.splits.is_empty() {
        return;
    }
    let mut remaining: BitVec =
        (0..model.diagram.nodes.len()).map(|node| may_never_wait(model, node)).collect();
    // Scripts are only read where all else about a loop fits.
    let on_loops = loops(model, &remaining).concat();
    let effects: FxHashMap<_, _> =
        on_loops.into_iter().filter_map(|node| Some((node, effects_of(model, node)?))).collect();
    remaining.iter_mut().enumerate().for_each(|(node, mut is_in)| *is_in = effects.contains_key(&node));
    for _ in 0..MOST_ROUNDS {
        for nodes in loops(model, &remaining) {
            let exits = exits_of(model, &nodes);
            let asked = asked_at(&exits);
            let writes =
                |node: &NodeId| effects[node].iter().any(|e| asked.iter().any(|term| e.show_write_to(term)));
            let writers: Vec<_> = nodes.iter().copied().filter(writes).collect();
            if writers.is_empty() && subject.may_execute(nodes[0]) && can_stay_forever(model, &nodes) {
                found.hazards.extend(hazard(subject, &nodes, &exits));
            }
            if writers.is_empty() { &nodes } else { &writers }
                .iter()
                .for_each(|&node| remaining.set(node, false));
        }
        if remaining.not_any() {
            break;
        }
    }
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

/// What the node, all inside it and the flows out of it write. `None` if some of that waits or is hidden.
fn effects_of(model: &Model, node: NodeId) -> Option<Vec<Effects>> {
    let (mut effects, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        may_never_wait(model, node).then_some(())?;
        let flows = model.outgoing.of(node).iter().filter_map(|&arc| model.arcs[arc].flow);
        let settings = flows
            .map(|flow| &model.diagram.flows[flow].settings)
            .chain([&model.diagram.nodes[node].settings]);
        effects.extend(settings.flatten().map(|settings| Effects::of(settings)));
        let calls_code = model
            .split_at(node)
            .is_some_and(|split| split.conditions().any(|condition| condition.calls_code));
        (!calls_code).then_some(())?;
        pending.extend(model.children.of(node));
    }
    effects.iter().all(|effects| !effects.runs_hidden_code).then_some(effects)
}

/// The largest loops among these nodes, each in ascending order.
fn loops(model: &Model, nodes: &BitSlice) -> Vec<Vec<NodeId>> {
    let arcs = model.arcs.iter().filter(|arc| !arc.is_entry && nodes[arc.source] && nodes[arc.target]);
    let components =
        Components::new(nodes.len(), &arcs.map(|arc| (arc.source, arc.target)).collect::<Vec<_>>());
    let on_loops = nodes.iter_ones().filter(|&node| components.is_on_cycle(node));
    let members = Lists::new(nodes.len(), on_loops.map(|node| (components.of[node], node)));
    (0..nodes.len())
        .filter(|&component| members.has(component))
        .map(|component| members.of(component).to_vec())
        .collect()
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
fn can_stay_forever(model: &Model, nodes: &[NodeId]) -> bool {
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
    let exits = exits_of(model, nodes);
    let Ok(logic) = Logic::new(exits.iter().flat_map(|split| split.conditions())) else { return false };
    let staying = |split: &&Split| {
        let (formulas, arcs) = (split.formulas(&logic), model.outgoing.of(split.node).iter());
        Formula::Any(
            arcs.filter(|&&arc| stays(model, nodes, arc))
                .map(|&arc| split.taking(arc, &formulas, true))
                .collect(),
        )
    };
    let all = Formula::All(exits.iter().map(staying).collect());
    !nodes.iter().any(|node| is_open_choice(node) || waits_for_outside(node))
        && Solver::new([&all]).is_possible(&logic.domains(), &[&all]) == Ok(true)
}

fn hazard(subject: &Subject, nodes: &[NodeId], exits: &[&Split]) -> Option<Hazard> {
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
    Some(Hazard {
        related: nodes.iter().filter(|&&node| node != site).map(|&node| Element::Node(node)).collect(),
        ..Hazard::new(HazardRule::NoRunawayLoops, "unchanging-exit", Element::Node(site), message)
    })
}
