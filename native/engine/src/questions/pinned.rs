//! Checks a model once for each value of a question that its conditions tell apart.

use std::collections::{BTreeMap, BTreeSet};

use bitvec::prelude::*;
use rustc_hash::FxHashSet;

use super::{Question, is_about_a_run};
use crate::analysis::{Analysis, Cause, Fault, analyse_model};
use crate::budget::{Budget, Stats};
use crate::conditions::{Domains, Formula, Logic, Solver};
use crate::diagram::{Element, NodeId};
use crate::graphs::{Components, reachable};
use crate::model::{ArcId, Model, Role, Split};
use crate::property::Property;
use crate::reduce::Reductions;

type Key = (Property, Element);

fn key(fault: &Fault) -> Key {
    (fault.cause.property(), fault.element)
}

/// What happens for one value or another.
pub struct Pinned {
    faults: BTreeMap<Key, Fault>,
    elements: BTreeSet<Key>,
    /// The nodes that run for no value, as they lie behind a flow that is never taken.
    unexplored: BitVec,
    /// For each flow, its source.
    sources: Vec<Option<NodeId>>,
}

struct Askers<'a> {
    splits: Vec<(&'a Split, Vec<Formula>)>,
    values: Vec<Domains>,
}

impl<'a> Askers<'a> {
    fn of(model: &'a Model, question: &Question) -> Option<Self> {
        let splits: Vec<_> = question.askers.iter().filter_map(|&node| model.split_at(node)).collect();
        let logic = Logic::new(splits.iter().flat_map(|split| split.conditions())).ok()?;
        let splits: Vec<_> = splits.into_iter().map(|split| (split, split.formulas(&logic))).collect();
        let all: Vec<_> = splits.iter().flat_map(|(_, formulas)| formulas).collect();
        let is_asked =
            |number: usize| logic.ranges[number].unknown.terms().all(|term| question.terms.contains(term));
        let mut values = Vec::new();
        let mut solver = Solver::new(all.iter().copied());
        solver.divide(&logic.domains(), &all, &is_asked, |domains, _| values.push(domains)).ok()?;
        Some(Self { splits, values })
    }

    /// The model for these values, and the splits that fail with them, which pass no token on.
    fn restrict<'m>(&self, model: &Model<'m>, domains: &Domains) -> Option<(Model<'m>, Vec<NodeId>)> {
        let (mut pinned, mut failing) = (model.clone(), Vec::new());
        for (split, formulas) in &self.splits {
            if !pinned.restrict(split, formulas, domains).ok()? {
                failing.push(split.node);
            }
        }
        Some((pinned, failing))
    }

    fn arcs(&self, model: &Model) -> Vec<ArcId> {
        self.splits.iter().flat_map(|(split, _)| model.outgoing.of(split.node)).copied().collect()
    }
}

impl Pinned {
    /// `None` if the variables cannot keep their values, because a loop would be endless or a branch dead,
    /// or if that cannot be told within the budget.
    pub fn check(
        model: &Model,
        question: &Question,
        original: &Analysis,
        allowed: Reductions,
        budget: &mut Budget,
        stats: &mut Stats,
    ) -> Option<Self> {
        let count = model.diagram.nodes.len();
        let askers = Askers::of(model, question)?;
        let arcs = askers.arcs(model);
        let (mut faults, mut elements, mut ran) = (BTreeMap::new(), BTreeSet::new(), bitvec![0; count]);
        let (mut possible, mut taken, mut seen) = (BTreeSet::new(), BTreeSet::new(), FxHashSet::default());
        for domains in &askers.values {
            budget.charge(40 * (count + model.arcs.len())).ok()?;
            let (pinned, failing) = askers.restrict(model, domains)?;
            let roles: Vec<_> = arcs.iter().map(|&arc| pinned.arcs[arc].role).collect();
            let ties: Vec<_> = pinned.ties.iter().map(|tie| tie.outcomes.clone()).collect();
            if !seen.insert((roles, ties, failing.clone())) {
                continue;
            }
            let analysis = analyse_model(&pinned, allowed, budget);
            stats.states += analysis.stats.states;
            stats.transitions += analysis.stats.transitions;
            budget
                .charge(
                    100 * analysis.faults.iter().flat_map(|fault| &fault.trace).map(Vec::len).sum::<usize>(),
                )
                .ok()?;
            // A split that fails is a hazard of its own, so a stall for want of its token does not count.
            if failing.iter().any(|&node| analysis.ran[node]) {
                let avoids = |fault: &Fault| {
                    fault.cause.property() != Property::OptionToComplete
                        || fault.trace.iter().flatten().all(|step| !failing.contains(&step.node))
                };
                let is_old = |fault: &Fault| original.faults.iter().any(|old| key(old) == key(fault));
                for fault in
                    analysis.faults.into_iter().filter(|f| is_about_a_run(f) && avoids(f) && is_old(f))
                {
                    elements.extend(fault.related.iter().map(|&element| (fault.cause.property(), element)));
                    faults.entry(key(&fault)).or_insert(fault);
                }
                continue;
            }
            if is_worse(&analysis, original) || has_closed_loop(&pinned, &question.askers, &analysis.ran) {
                return None;
            }
            let is_open = |&&arc: &&ArcId| pinned.arcs[arc].role != Role::Never;
            possible.extend(arcs.iter().filter(is_open));
            taken.extend(arcs.iter().filter(is_open).filter(|&&arc| analysis.ran[model.arcs[arc].source]));
            ran |= &analysis.ran;
            for property in Property::ALL {
                elements.extend(analysis.elements(property).iter().map(|&element| (property, element)));
            }
            for fault in analysis.faults.into_iter().filter(is_about_a_run) {
                faults.entry(key(&fault)).or_insert(fault);
            }
        }
        let impossible = arcs.iter().filter(|arc| !possible.contains(arc)).map(|&arc| model.arcs[arc].target);
        let (_, excused) = reachable(count, impossible, |node, visit| {
            model.for_each_successor(node, &mut *visit);
            model.children.of(node).iter().for_each(|&child| visit(child));
        });
        let kills_branch = original.ran.iter_ones().any(|node| !ran[node] && !excused[node])
            || possible.difference(&taken).any(|&&arc| ran[model.arcs[arc].source])
            || taken.is_empty();
        let unexplored = excused & !ran;
        let sources = model.diagram.flows.iter().map(|flow| flow.source).collect();
        (!kills_branch).then_some(Self { faults, elements, unexplored, sources })
    }

    /// Drops from the analysis what no value shows. Gives whether there was any such fault.
    pub fn narrow(mut self, analysis: &mut Analysis, original: &Analysis) -> bool {
        let stays = |(property, element): Key| {
            let node = match element {
                Element::Node(node) => Some(node),
                Element::Flow(flow) => self.sources[flow],
                Element::MessageFlow(_) => None,
            };
            property == Property::NoDeadActivities || node.is_some_and(|node| self.unexplored[node])
        };
        let before = analysis.faults.len();
        analysis.faults.retain(|fault| stays(key(fault)) || self.faults.contains_key(&key(fault)));
        let has_dropped = analysis.faults.len() < before;
        // The run of a fault that stays must be one with a single value too.
        for fault in &mut analysis.faults {
            if let Some(pinned) = self.faults.remove(&key(fault)) {
                *fault = pinned;
            }
        }
        if !has_dropped {
            return false;
        }
        for property in Property::ALL {
            let is_shown = |&element: &Element| {
                stays((property, element)) || self.elements.contains(&(property, element))
            };
            analysis.elements[property as usize].retain(is_shown);
        }
        // What only followed from a dropped fault may be one in its own right.
        self.faults.retain(|own, _| original.faults.iter().all(|fault| key(fault) != *own));
        analysis.faults.extend(self.faults.into_values());
        analysis.faults.sort_by_key(key);
        for property in Property::ALL {
            let blamed = analysis.faults.iter().filter(|fault| fault.cause.property() == property);
            let mut elements: Vec<_> = blamed.map(|fault| fault.element).collect();
            if !elements.is_empty() {
                elements.extend(analysis.elements(property));
            }
            elements.sort_unstable();
            elements.dedup();
            analysis.elements[property as usize] = elements;
        }
        true
    }
}

/// It leaves open what was decided, violates a property that held, or has a new endless loop.
fn is_worse(pinned: &Analysis, original: &Analysis) -> bool {
    let is_new = |fault: &Fault| {
        original.elements(fault.cause.property()).is_empty()
            || (fault.cause == Cause::EndlessLoop && original.faults.iter().all(|old| key(old) != key(fault)))
    };
    pinned.undecided.iter().any(|entry| entry.0 != Property::NoDeadActivities)
        || pinned.faults.iter().filter(|fault| is_about_a_run(fault)).any(is_new)
}

/// One of the splits runs on a loop that no flow leaves any more. Only an event could end it.
fn has_closed_loop(model: &Model, askers: &[NodeId], ran: &BitSlice) -> bool {
    let open = model.arcs.iter().filter(|arc| arc.role != Role::Never && !arc.is_entry);
    let links: Vec<_> = open.map(|arc| (arc.source, arc.target)).collect();
    let components = Components::new(model.diagram.nodes.len(), &links);
    let left: FxHashSet<_> = links
        .iter()
        .map(|&(from, to)| (components.of[from], components.of[to]))
        .filter(|(a, b)| a != b)
        .map(|(a, _)| a)
        .collect();
    askers
        .iter()
        .any(|&asker| ran[asker] && components.is_on_cycle(asker) && !left.contains(&components.of[asker]))
}
