//! Which calls have to return before a process can end. In doubt, it can.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::{escaping_code, is_plain_start};
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::{Lists, reachable};
use crate::model::{Behaviour, Model, Role};
use crate::project::clauses::{Clauses, consequences};

/// A token at the node can get to an end of its scope.
fn gets_to_end(node: NodeId) -> usize {
    3 * node
}

/// The same for some flow among which the node chooses.
fn has_choice(node: NodeId) -> usize {
    3 * node + 1
}

/// The process or subprocess can end, or the call returns.
fn completes(node: NodeId) -> usize {
    3 * node + 2
}

pub struct Endings {
    clauses: Clauses,
    by_conclusion: Lists,
    /// How often each fact is a premise.
    uses: Vec<u32>,
    without_calls: Vec<bool>,
    with_calls: Vec<bool>,
}

impl Endings {
    pub fn new(model: &Model) -> Self {
        let nodes = 0..model.diagram.nodes.len();
        let facts = 3 * nodes.len();
        let mut builder = Builder::new(model);
        for node in nodes.clone() {
            builder.add_node(node);
            if model.children.has(node) {
                builder.add_scope(node);
            }
        }
        let clauses = builder.clauses;
        let returns = nodes.filter(|&node| is_call(model, node)).map(completes);
        let mut uses = vec![0; facts];
        (0..clauses.len()).flat_map(|clause| clauses.premises(clause)).for_each(|&fact| uses[fact] += 1);
        Self {
            uses,
            by_conclusion: Lists::new(facts, (0..clauses.len()).map(|c| (clauses.conclusion(c), c))),
            without_calls: consequences(facts, &clauses, []),
            with_calls: consequences(facts, &clauses, returns),
            clauses,
        }
    }

    /// The clauses that are left open, numbered as [`super::Process::ending`] says.
    pub fn of(&self, process: NodeId, calls: &[NodeId]) -> Vec<Vec<usize>> {
        let goal = completes(process);
        // A process that cannot end whatever its calls do has another fault.
        if self.without_calls[goal] || !self.with_calls[goal] {
            return Vec::new();
        }
        let mut facts: Vec<_> = [goal].into_iter().chain(calls.iter().map(|&call| completes(call))).collect();
        let mut numbers: FxHashMap<_, _> = facts.iter().copied().zip(0..).collect();
        let mut open = Vec::new();
        let mut number = 0;
        while let Some(&fact) = facts.get(number) {
            for &clause in self.by_conclusion.of(fact) {
                let mut numbered = vec![number];
                let mut premises = self.clauses.premises(clause).to_vec();
                while let Some(premise) = premises.pop() {
                    match *self.by_conclusion.of(premise) {
                        _ if self.without_calls[premise] => {}
                        // A plain sequence of steps becomes one clause.
                        [only] if self.uses[premise] == 1 => premises.extend(self.clauses.premises(only)),
                        _ => numbered.push(*numbers.entry(premise).or_insert_with(|| {
                            facts.push(premise);
                            facts.len() - 1
                        })),
                    }
                }
                open.push(numbered);
            }
            number += 1;
        }
        open
    }
}

fn is_call(model: &Model, node: NodeId) -> bool {
    model.kind(node) == NodeKind::CallActivity && model.diagram.nodes[node].settings().called.is_some()
}

struct Builder<'m> {
    model: &'m Model<'m>,
    clauses: Clauses,
    /// The nodes after or in which an event may end the other branches too.
    may_cut_short: BitVec,
    /// The subprocesses out of which an error may end the whole process.
    may_fail: BitVec,
}

impl<'m> Builder<'m> {
    fn new(model: &'m Model<'m>) -> Self {
        let nodes = 0..model.diagram.nodes.len();
        let raising = nodes.clone().filter(|&node| !model.raises.of(node).is_empty());
        let (_, may_cut_short) =
            reachable(nodes.len(), raising, |node, visit| model.for_each_predecessor(node, visit));
        let failing = nodes.clone().filter(|&node| escaping_code(model, node).is_some());
        let (_, may_fail) = reachable(nodes.len(), failing, |node, visit| visit(model.scope_of(node)));
        Self { model, clauses: Clauses::default(), may_cut_short, may_fail }
    }

    fn add_node(&mut self, node: NodeId) {
        let model = self.model;
        let has_inside = is_call(model, node) || model.behaviour[node] == Behaviour::Subprocess;
        let inside = (has_inside && !self.may_be_skipped(node)).then(|| completes(node));
        let arcs = model.outgoing.of(node).iter().map(|&arc| &model.arcs[arc]);
        let arcs = arcs.filter(|arc| arc.role != Role::Never && !self.may_fail[node]);
        let is_forced = |role| matches!(role, Role::Always | Role::Usual) && !self.may_cut_short[node];
        let forced = arcs.clone().filter(|arc| is_forced(arc.role)).map(|arc| gets_to_end(arc.target));
        if forced.clone().next().is_some() || arcs.clone().next().is_none() {
            self.clauses.add(gets_to_end(node), inside.into_iter().chain(forced));
        } else {
            arcs.for_each(|arc| self.clauses.add(has_choice(node), [gets_to_end(arc.target)]));
            self.clauses.add(gets_to_end(node), inside.into_iter().chain([has_choice(node)]));
        }
        for &event in model.boundaries.of(node).iter().filter(|&&event| model.interrupts(event)) {
            // A called process throws an error by ending.
            let is_error = |definition: &_| matches!(definition, EventDefinition::Error(_));
            let awaits_end = is_call(model, node) && model.definitions(event).iter().all(is_error);
            self.clauses.add(
                gets_to_end(node),
                inside.filter(|_| awaits_end).into_iter().chain([gets_to_end(event)]),
            );
        }
    }

    fn add_scope(&mut self, scope: NodeId) {
        let model = self.model;
        let children = model.children.of(scope).iter().copied();
        let has_plain_start = model.starts_of(scope).any(|start| is_plain_start(model, start));
        for start in model.starts_of(scope).filter(|&start| !has_plain_start || is_plain_start(model, start))
        {
            self.clauses.add(completes(scope), [gets_to_end(start)]);
        }
        if model.starts_of(scope).next().is_none() {
            let is_entered =
                |&child: &NodeId| model.incoming.of(child).iter().any(|&a| model.arcs[a].is_entry);
            let entered = children.clone().filter(is_entered).filter(|_| !self.may_cut_short[scope]);
            self.clauses.add(completes(scope), entered.map(gets_to_end));
        }
        for handler in children.filter(|&child| model.behaviour[child] == Behaviour::EventSubprocess) {
            if model.starts_of(handler).any(|start| model.interrupts(start)) || self.may_cut_short[handler] {
                self.clauses.add(completes(scope), [completes(handler)]);
            }
        }
    }

    /// An empty collection is how a recursion over a tree ends.
    fn may_be_skipped(&self, node: NodeId) -> bool {
        let multi_instance = &self.model.diagram.nodes[node].settings().multi_instance;
        self.model.kind(node) == NodeKind::AdHocSubProcess
            || multi_instance.as_ref().is_some_and(|each| !each.cardinality.parse().is_ok_and(|n: u32| n > 0))
    }
}
