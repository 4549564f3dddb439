//! Which calls have to return before a process can end. In doubt, it can.

use bitvec::prelude::*;

use super::{escaping_code, is_plain_start};
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::{post_order, reachable};
use crate::model::{Behaviour, Model, Role};

/// A set of things that every way to an end needs. With no way at all, it holds everything.
type Set = u128;
const NO_WAY: Set = 1;
const SOME_CALL: Set = 2;
/// Each of the other bits stands for the calls of one id.
const IDS_PER_SET: usize = 126;

pub struct Needs<'m> {
    model: &'m Model<'m>,
    /// Each node comes after those that its set depends on, loops aside.
    order: Vec<NodeId>,
    /// The nodes after or in which an event may end the other branches too.
    may_cut_short: BitVec,
    /// The subprocesses out of which an error may end the whole process.
    may_fail: BitVec,
}

/// For each node: what a token there needs to get to an end, and what the node needs to complete.
struct Sets {
    onwards: Vec<Set>,
    inside: Vec<Set>,
}

impl<'m> Needs<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let count = model.diagram.nodes.len();
        let raising = (0..count).filter(|&node| !model.raises.of(node).is_empty());
        let failing = (0..count).filter(|&node| escaping_code(model, node).is_some());
        Self {
            model,
            order: post_order(count, &model.followers(), 0..count),
            may_cut_short: model.leading_to(raising),
            may_fail: reachable(count, failing, |node, visit| visit(model.scope_of(node))).1,
        }
    }

    /// Takes each call with a number for the id that it names. Gives the calls of the ids that every run of
    /// their process calls, and the processes of which every run makes some call.
    pub fn of(&self, calls: &[(NodeId, usize)]) -> BitVec {
        let count = self.order.len();
        let mut needed = bitvec![0; count];
        for part in 0..=calls.iter().map(|&(_, id)| id / IDS_PER_SET).max().unwrap_or(0) {
            let bit = |id: usize| if id / IDS_PER_SET == part { 4 << (id % IDS_PER_SET) } else { 0 };
            let mut sets = Sets { onwards: vec![Set::MAX; count], inside: vec![0; count] };
            calls.iter().for_each(|&(call, id)| sets.inside[call] = SOME_CALL | bit(id));
            self.settle(&mut sets);
            for &(call, id) in calls {
                let process = self.model.diagram.process_of(call);
                // A process that cannot end whatever its calls do has another fault.
                let set = Some(sets.inside[process]).filter(|set| set & NO_WAY == 0).unwrap_or(0);
                needed.set(process, set & SOME_CALL != 0);
                *needed.get_mut(call).expect("a call is a node") |= set & bit(id) != 0;
            }
        }
        needed
    }

    fn settle(&self, sets: &mut Sets) {
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for &node in &self.order {
                if self.model.children.has(node) {
                    sets.inside[node] = self.inside(node, sets);
                }
                let onwards = self.onwards(node, sets);
                is_settled &= std::mem::replace(&mut sets.onwards[node], onwards) == onwards;
            }
        }
    }

    fn onwards(&self, node: NodeId, sets: &Sets) -> Set {
        let model = self.model;
        let inside = if self.may_be_skipped(node) { 0 } else { sets.inside[node] };
        let arcs = model.outgoing.of(node).iter().map(|&arc| &model.arcs[arc]);
        let arcs = arcs.filter(|arc| arc.role != Role::Never && !self.may_fail[node]);
        let is_forced = |role| matches!(role, Role::Always | Role::Usual) && !self.may_cut_short[node];
        let forced = arcs.clone().filter(|arc| is_forced(arc.role)).map(|arc| sets.onwards[arc.target]);
        let after = forced
            .reduce(|a, b| a | b)
            .or_else(|| arcs.map(|arc| sets.onwards[arc.target]).reduce(|a, b| a & b));
        let ways_out = model.boundaries.of(node).iter().filter(|&&event| model.interrupts(event));
        ways_out.fold(inside | after.unwrap_or(0), |set, &event| {
            // A called process throws an error by ending.
            let is_error = |definition: &_| matches!(definition, EventDefinition::Error(_));
            let awaits_end =
                model.kind(node) == NodeKind::CallActivity && model.definitions(event).iter().all(is_error);
            set & (sets.onwards[event] | if awaits_end { inside } else { 0 })
        })
    }

    fn inside(&self, scope: NodeId, sets: &Sets) -> Set {
        let (model, children) = (self.model, self.model.children.of(scope).iter().copied());
        let has_plain_start = model.starts_of(scope).any(|start| is_plain_start(model, start));
        let starts = model.starts_of(scope).filter(|&start| !has_plain_start || is_plain_start(model, start));
        let usual = starts.map(|start| sets.onwards[start]).reduce(|a, b| a & b).unwrap_or_else(|| {
            let is_entered =
                |&child: &NodeId| model.incoming.of(child).iter().any(|&arc| model.arcs[arc].is_entry);
            let entered = children.clone().filter(is_entered).filter(|_| !self.may_cut_short[scope]);
            entered.fold(0, |set, child| set | sets.onwards[child])
        });
        let ends_scope = |&handler: &NodeId| {
            model.behaviour[handler] == Behaviour::EventSubprocess
                && (model.starts_of(handler).any(|start| model.interrupts(start))
                    || self.may_cut_short[handler])
        };
        children.filter(ends_scope).fold(usual, |set, handler| set & sets.onwards[handler])
    }

    /// An empty collection is how a recursion over a tree ends.
    fn may_be_skipped(&self, node: NodeId) -> bool {
        let multi_instance = &self.model.diagram.nodes[node].settings().multi_instance;
        self.model.kind(node) == NodeKind::AdHocSubProcess
            || multi_instance.as_ref().is_some_and(|each| !each.cardinality.parse().is_ok_and(|n: u32| n > 0))
    }
}
