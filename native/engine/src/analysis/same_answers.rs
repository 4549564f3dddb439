//! The four verdicts, where two splits that ask the same get the same answer.
//!
//! A search in which each split chooses freely is smaller, and usually enough. Only if it is not do runs
//! remember their answers. What is dead is never judged by those, so no activity turns dead by an assumption.

use std::rc::Rc;

use bitvec::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, Cause, Fault, analyse_model};
use crate::budget::{Budget, Exhausted};
use crate::diagram::{Element, NodeId};
use crate::model::{Memory, Model, Question};
use crate::property::{Obstacle, Property, Status};
use crate::reduce::{Graph, Reduction, Reductions};
use crate::sorting::Sorting;
use crate::variables::{Variables, narrowed};

/// Free choices can leave tokens behind in very many ways, so at first that search gets only this many states,
/// and one for each few nodes.
const FIRST_STATES: u64 = 1_000;
const DEAD: Property = Property::NoDeadActivities;

pub fn decide(variables: &Variables, allowed: Reductions, budget: &mut Budget) -> Analysis {
    let model = variables.model;
    let analyse = |model: &Model, budget: &mut Budget| analyse_model(model, allowed, budget);
    if !variables.ask_the_same(model.splits.iter().map(|split| split.node)) {
        return analyse(model, budget);
    }
    let first_states = (FIRST_STATES + model.diagram.nodes.len() as u64 / 2).min(budget.left() / 4);
    let mut free = budget.within(first_states, |budget| analyse(model, budget));
    let is_doubtful = |fault: &Fault| {
        is_about_a_run(fault) && fault.trace.as_ref().is_none_or(|_| variables.ask_the_same(steps(fault)))
    };
    if !free.is_cut_short() && !free.faults.iter().any(is_doubtful) {
        return free;
    }

    let memory = memory_that_matters(variables, &free, budget).map(Rc::new);
    let tied = memory.as_ref().ok().filter(|memory| !memory.is_empty()).map(|memory| {
        let mut model = model.clone();
        model.memory = Rc::clone(memory);
        let states = if free.is_cut_short() { budget.left() / 3 * 2 } else { budget.left() };
        budget.within(states, |budget| analyse(&model, budget))
    });
    let has_seen_all =
        |tied: &Analysis| tied.undecided.is_empty() && tied.elements(DEAD) == free.elements(DEAD);
    if free.is_cut_short() && !tied.as_ref().is_some_and(has_seen_all) {
        let stats = free.stats;
        free = analyse(model, budget);
        free.stats.add(stats);
    }
    match (&memory, tied) {
        (Ok(memory), Some(tied)) => free = combine(model, memory, free, tied, is_doubtful),
        (Ok(_), None) => {}
        (Err(Exhausted), _) => free.leave_open(model, Obstacle::Budget, is_doubtful),
    }
    if let Some(memory) = memory.ok().filter(|memory| !memory.untied.is_empty()) {
        let is_untied =
            |fault: &Fault| is_doubtful(fault) && steps(fault).any(|node| memory.untied.contains(&node));
        free.leave_open(model, Obstacle::Conditions, is_untied);
    }
    free
}

fn is_about_a_run(fault: &Fault) -> bool {
    fault.cause.property() != DEAD
}

fn steps(fault: &Fault) -> impl Iterator<Item = NodeId> {
    fault.trace.iter().flatten().map(|step| step.node)
}

fn key(fault: &Fault) -> (Property, Element) {
    (fault.cause.property(), fault.element)
}

fn node_of(model: &Model, element: Element) -> NodeId {
    match element {
        Element::Node(node) => node,
        Element::Flow(flow) => model.diagram.flows[flow].source.unwrap_or(model.diagram.flows[flow].parent),
        Element::MessageFlow(_) => 0,
    }
}

/// A split whose branches fold into one goes on alike whatever it is told. That only shows if two tokens come to it.
fn memory_that_matters(
    variables: &Variables,
    free: &Analysis,
    budget: &mut Budget,
) -> Result<Memory, Exhausted> {
    let (model, mut allowed) = (variables.model, Reductions::ALL);
    [Reduction::Shortcut, Reduction::Termination, Reduction::Escalation]
        .into_iter()
        .for_each(|reduction| allowed.set(reduction, false));
    let graph = Graph::new(model, allowed, &bitvec![0; model.diagram.nodes.len()]);
    let doubled: FxHashSet<_> =
        free.elements(Property::Safeness).iter().map(|&flow| node_of(model, flow)).collect();
    Ok(narrowed(model, variables.memory(budget)?, |node| {
        graph.outgoing.of(node).len() > 1 || doubled.contains(&node)
    }))
}

/// Takes the faults of runs from `tied`, and from `free` those of which `tied` says nothing.
fn combine(
    model: &Model,
    memory: &Memory,
    mut free: Analysis,
    tied: Analysis,
    is_doubtful: impl Fn(&Fault) -> bool,
) -> Analysis {
    let (is_whole, is_free_whole) = (!tied.is_cut_short(), !free.is_cut_short());
    let is_reached = |node: NodeId| {
        let mut is_reached = tied.ran[node];
        model.for_each_predecessor(node, |before| {
            is_reached |= tied.ran[before] && model.split_at(before).is_none()
        });
        is_reached
    };
    // A split that its answers leave no flow ends the run in `tied`, but that is no way out of a loop.
    let can_fail = |element: &Element| {
        let choices = memory.choices.get(&node_of(model, *element));
        choices.is_some_and(|choices| choices.always.is_empty() && choices.otherwise.is_empty())
    };
    let only_fails = |fault: &Fault| {
        fault.cause == Cause::EndlessLoop
            && tied.ran[node_of(model, fault.element)]
            && fault.related.iter().chain([&fault.element]).any(can_fail)
    };
    let stays = |fault: &Fault| match is_whole {
        _ if !is_about_a_run(fault) => true,
        true if only_fails(fault) => true,
        // It lies behind a flow that is never taken, which is explored all the same.
        true => steps(fault).any(|node| !tied.ran[node]) && !is_reached(node_of(model, fault.element)),
        false => !is_doubtful(fault),
    };
    let may_be_violated =
        Property::ALL.map(|property| property != DEAD && free.status(property) != Status::Holds);
    // A loop that only the assumption makes endless shows that the assumption is wrong there.
    let is_made_endless = |fault: &Fault| {
        let is_on_loop =
            |known: &Fault| known.element == fault.element || fault.related.contains(&known.element);
        fault.cause == Cause::EndlessLoop && is_free_whole && !free.faults.iter().any(is_on_loop)
    };
    let is_news = |fault: &Fault| may_be_violated[fault.cause.property() as usize] && !is_made_endless(fault);
    let news: Vec<_> = tied.faults.iter().filter(|fault| is_news(fault)).cloned().collect();
    let shown: FxHashSet<_> = news.iter().map(key).collect();
    let (kept, gone): (Vec<_>, Vec<_>) = std::mem::take(&mut free.faults)
        .into_iter()
        .filter(|fault| !shown.contains(&key(fault)))
        .partition(stays);
    if is_whole && !(is_free_whole && gone.is_empty()) {
        free.assumed = assumed(memory, is_free_whole.then_some(&gone));
    }

    for property in Property::ALL.into_iter().filter(|&property| may_be_violated[property as usize]) {
        let (own, elements) =
            (|fault: &&Fault| fault.cause.property() == property, &mut free.elements[property as usize]);
        let listed: FxHashSet<_> =
            kept.iter().filter(own).flat_map(|fault| fault.related.iter().chain([&fault.element])).collect();
        elements.retain(|element| listed.contains(element));
        let is_blamed =
            |element: &&Element| property == Property::Safeness || shown.contains(&(property, **element));
        elements.extend(tied.elements(property).iter().filter(is_blamed));
        elements.order();
        elements.dedup();
    }
    free.faults = [kept, news].concat();
    free.faults.order_by_key(key);
    // What either search has decided is decided.
    let is_dead_decided =
        tied.elements(DEAD) == free.elements(DEAD) && tied.undecided.iter().all(|entry| entry.0 != DEAD);
    free.undecided.retain(|entry| entry.0 == DEAD && !is_dead_decided);
    free.undecided.extend(tied.undecided.iter().filter(|entry| {
        may_be_violated[entry.0 as usize]
            && (!is_free_whole || gone.iter().any(|fault| fault.cause.property() == entry.0))
    }));
    free.undecided.order_by_key(|&(property, process, _)| (property, process));
    free.ran |= tied.ran;
    free.bounds_reached =
        if is_whole { tied.bounds_reached } else { &free.bounds_reached | &tied.bounds_reached };
    free.stats.add(tied.stats);
    free
}

/// The questions that the runs of the faults which are `gone` ask twice, or all if those are not known. Those
/// with the same askers are one.
fn assumed(memory: &Memory, gone: Option<&Vec<Fault>>) -> Vec<Question> {
    let mut matters = BitVec::<usize>::repeat(
        gone.is_none_or(|gone| gone.iter().any(|fault| fault.trace.is_none())),
        memory.questions.len(),
    );
    for fault in gone.into_iter().flatten() {
        let mut firsts = FxHashMap::default();
        for node in steps(fault) {
            let again = memory
                .asked_by
                .of(node)
                .iter()
                .filter(|&&question| *firsts.entry(question).or_insert(node) != node);
            again.for_each(|&question| matters.set(question, true));
        }
    }
    let mut questions: Vec<_> = matters
        .iter_ones()
        .map(|id| memory.questions[id].clone())
        .filter(|question| !question.askers.is_empty())
        .collect();
    questions.order_by(|a, b| a.askers.cmp(&b.askers));
    questions.dedup_by(|later, first| {
        (later.askers == first.askers).then(|| first.terms.append(&mut later.terms)).is_some()
    });
    questions
}

impl Analysis {
    fn is_cut_short(&self) -> bool {
        self.undecided.iter().any(|entry| entry.2 == Obstacle::Budget)
    }

    /// A fault that may only come of free choices is no finding.
    fn leave_open(&mut self, model: &Model, obstacle: Obstacle, is_doubtful: impl Fn(&Fault) -> bool) {
        for fault in self.faults.extract_if(.., |fault| is_doubtful(fault)) {
            let property = fault.cause.property();
            self.elements[property as usize]
                .retain(|element| *element != fault.element && !fault.related.contains(element));
            self.undecided.push((
                property,
                model.diagram.process_of(node_of(model, fault.element)),
                obstacle,
            ));
        }
        self.undecided.order_by_key(|&(property, process, _)| (property, process));
        self.undecided.dedup_by_key(|&mut (property, process, _)| (property, process));
    }
}
