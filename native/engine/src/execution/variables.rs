//! Which variables a run has to remember, and what may change them.
//!
//! A split that has asked about a variable fixes its value for the next. A write that the file shows frees it
//! again. So does code that cannot be read, but only where the diagram needs the value to change: to leave a
//! loop, or to give two answers within one branch.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::plan::Plan;
use crate::conditions::{Cases, Formula, Logic};
use crate::diagram::NodeId;
use crate::graphs::Lists;
use crate::model::{Model, Split};

/// Each pair of splits that ask about a variable is compared, if there are no more than these.
const MOST_COMPARED: usize = 32;

/// The cases that are left for an unknown of the logic, in one process.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub process: NodeId,
    pub unknown: usize,
    pub cases: Cases,
}

#[derive(Default)]
pub struct Variables {
    /// `None` if the conditions have too many cases.
    pub logic: Option<Logic>,
    /// The remembered unknowns that each split asks about.
    asked: Lists,
    /// The remembered unknowns that each node is shown to write.
    written: Lists,
    /// The nodes at which a person or unread code may write anything.
    hides_writes: BitVec,
    /// The unknowns that such a node does change.
    changeable: BitVec,
}

impl Variables {
    pub fn new(plan: &Plan) -> Self {
        let (model, count) = (plan.model, plan.model.diagram.nodes.len());
        let Ok(logic) = Logic::new(model.splits.iter().flat_map(Split::conditions)) else {
            return Self::default();
        };
        let formulas: Vec<_> = model.splits.iter().map(|split| split.formulas(&logic)).collect();
        let mut askers: FxHashMap<(NodeId, usize), Vec<usize>> = FxHashMap::default();
        for (index, split) in model.splits.iter().enumerate() {
            for formula in &formulas[index] {
                formula.for_each_unknown(&mut |unknown| {
                    let splits = askers.entry((model.root[split.node], unknown)).or_default();
                    splits.extend(Some(index).filter(|index| splits.last() != Some(index)));
                });
            }
        }
        let node_of = |index: usize| model.splits[index].node;
        askers.retain(|_, splits| splits.len() > 1 || plan.paths.is_on_cycle(node_of(splits[0])));
        if askers.is_empty() {
            return Self { logic: Some(logic), ..Self::default() };
        }

        let hides_writes: BitVec = (0..count)
            .map(|node| plan.waits_for_data(node) || plan.facts.effects(node).runs_hidden_code)
            .collect();
        let mut changing_loops = bitvec![0; count];
        for node in hides_writes.iter_ones().flat_map(|node| model.diagram.ancestry(node)) {
            changing_loops.set(plan.paths.cycle_of(node), true);
        }
        let (mut asked, mut written, mut changeable) =
            (Vec::new(), Vec::new(), bitvec![0; logic.ranges.len()]);
        for (&(process, number), splits) in &askers {
            let unknown = &logic.ranges[number].unknown;
            let decides = |&index: &usize| {
                let others = splits.iter().filter(|&&other| other != index).map(|&other| node_of(other));
                needs_change(plan, &model.splits[index], &formulas[index], number, others)
            };
            let must_change = splits.len() > MOST_COMPARED || splits.iter().any(decides);
            let may_differ_each_round =
                splits.len() == 1 && changing_loops[plan.paths.cycle_of(node_of(splits[0]))];
            // What a condition gets by calling code can change with no write at all.
            if may_differ_each_round || (must_change && unknown.is_opaque()) {
                continue;
            }
            if must_change {
                changeable.set(number, true);
            }
            asked.extend(splits.iter().map(|&index| (node_of(index), number)));
            written
                .extend(plan.facts.writers(process, unknown.terms()).into_iter().map(|node| (node, number)));
        }
        asked.sort_unstable();
        let [asked, written] = [asked, written].map(|pairs| Lists::from_pairs(count, &pairs));
        Self { logic: Some(logic), asked, written, hides_writes, changeable }
    }

    /// Ascending.
    pub fn asked_by(&self, split: NodeId) -> &[usize] {
        self.asked.of(split)
    }

    /// The node asks about a variable that is remembered, or may change one.
    pub fn concern(&self, node: NodeId) -> bool {
        self.asked.has(node) || self.written.has(node) || (self.changeable.any() && self.hides_writes[node])
    }

    /// Drops the facts that the node may make untrue.
    pub fn forget(&self, model: &Model, node: NodeId, facts: &mut Vec<Fact>) {
        facts.retain(|fact| {
            let is_hidden = self.hides_writes[node] && self.changeable[fact.unknown];
            fact.process != model.root[node] || !(is_hidden || self.written.of(node).contains(&fact.unknown))
        });
    }
}

/// By its answer the split leaves a loop, or takes the only way to another split that asks the same.
fn needs_change(
    plan: &Plan,
    split: &Split,
    formulas: &[Formula],
    unknown: usize,
    mut other_askers: impl Iterator<Item = NodeId>,
) -> bool {
    let (model, paths) = (plan.model, &plan.paths);
    let arcs = model.outgoing.of(split.node).iter().map(|&arc| (arc, model.arcs[arc].target));
    let leaves_loop = |(_, target)| paths.cycle_of(target) != paths.cycle_of(split.node);
    (paths.is_on_cycle(split.node) && arcs.clone().any(leaves_loop))
        || other_askers.any(|other| {
            let mut ways = arcs.clone().filter(|&(_, target)| paths.ahead(other).of_node(target));
            let mut decides = false;
            if let (Some((arc, _)), None) = (ways.next(), ways.next()) {
                split.taking(arc, formulas, true).for_each_unknown(&mut |asked| decides |= asked == unknown);
            }
            decides
        })
}
