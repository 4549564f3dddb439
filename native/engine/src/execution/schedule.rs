//! Leaves out moves that can show nothing which the others do not.
//!
//! - A token with no join, no throw and no watched node ahead of it stays where it is.
//! - Tokens that are sure to come to the same join, unnoticed on the way, differ only in when they do. So
//!   they go one after the other.
//! - A block that holds only such tokens either waits or does not, and one optional branch shows each.

use bitvec::prelude::*;
use smallvec::SmallVec;

use super::blocks::leaves_jobs;
use super::exchanges::for_each_next;
use super::moves::Move;
use super::paths::{Ahead, is_join, ways_on};
use super::plan::Plan;
use super::state::State;
use crate::budget::{Budget, Exhausted};
use crate::diagram::NodeId;
use crate::graphs::reachable;
use crate::model::{Behaviour, Model, Role};

pub struct Schedule {
    matters: BitVec,
    /// The outermost join that a token at each node is sure to come to.
    bound_for: Vec<Option<NodeId>>,
    /// The splits of the blocks that nothing outside of them can see into.
    sealed: BitVec,
    /// The processes that send nothing, and begin to listen for no signal, as they start.
    start_unnoticed: BitVec,
}

/// Where all ways from a node lead.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    NotYetKnown,
    Join(NodeId),
    Unsure,
}

impl Goal {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::NotYetKnown, goal) | (goal, Self::NotYetKnown) => goal,
            _ if self == other => self,
            _ => Self::Unsure,
        }
    }
}

impl Schedule {
    /// Keeps every hang, and every way in which the `watched` nodes can be active together.
    pub fn new(
        plan: &Plan,
        watched: &[NodeId],
        reduce: bool,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        if reduce { Self::reduced(plan, watched, budget) } else { Ok(Self::full(plan)) }
    }

    fn full(plan: &Plan) -> Self {
        let count = plan.model.diagram.nodes.len();
        let none = bitvec![0; count];
        Self {
            matters: !none.clone(),
            bound_for: vec![None; count],
            sealed: none.clone(),
            start_unnoticed: none,
        }
    }

    fn reduced(plan: &Plan, watched: &[NodeId], budget: &mut Budget) -> Result<Self, Exhausted> {
        let (model, count) = (plan.model, plan.model.diagram.nodes.len());
        let mut noticed: BitVec = (0..count).map(|node| is_noticed(plan, node)).collect();
        let ends = plan.exchanges.deliveries.iter().flat_map(|delivery| [delivery.sender, delivery.receiver]);
        watched.iter().copied().chain(ends).for_each(|node| noticed.set(node, true));
        let mut schedule = Self::full(plan);
        schedule.find_what_matters(model, &noticed);
        schedule.find_unnoticed_starts(plan);
        for node in (0..count).rev() {
            if noticed[node] {
                noticed.set(model.scope_of(node), true);
            }
        }
        schedule.find_goals(plan, &noticed, budget)?;
        Ok(schedule)
    }

    fn find_what_matters(&mut self, model: &Model, noticed: &BitSlice) {
        let count = noticed.len();
        let ahead = Ahead::new(model, (0..count).filter(|&node| noticed[node] || is_join(model, node)));
        let mut end_matters = bitvec![0; count];
        for (node, facts) in model.diagram.nodes.iter().enumerate() {
            let Some(scope) = facts.parent else { continue };
            let inherited = end_matters[scope];
            self.matters.set(node, inherited || ahead.of_node(node));
            end_matters
                .set(node, inherited || (model.children.has(node) && ahead.of_open_scope(model, node)));
        }
    }

    fn find_unnoticed_starts(&mut self, plan: &Plan) {
        let (model, count) = (plan.model, self.matters.len());
        let starts = (0..count).filter(|&node| plan.starts_process(node));
        let at_once = reachable(count, starts, |node, visit| {
            if !plan.model.waits_in(node) && !plan.model.has_job_before(node) {
                for_each_next(model, node, visit);
                plan.failures_of(node).chain(model.boundaries.of(node).iter().copied()).for_each(visit);
            }
        });
        self.start_unnoticed.fill(true);
        let is_noticed = |&node: &NodeId| {
            let hears_signal = plan.listeners_at(node).iter().any(|&event| model.signals.received.has(event));
            plan.exchanges.is_sender(node) || model.has_effects(node) || hears_signal
        };
        for node in at_once.0.into_iter().filter(is_noticed) {
            self.start_unnoticed.set(model.root[node], false);
        }
    }

    fn find_goals(&mut self, plan: &Plan, noticed: &BitSlice, budget: &mut Budget) -> Result<(), Exhausted> {
        let (model, blocks, count) = (plan.model, &plan.blocks, noticed.len());
        // Of a token that comes to each node, and of one that leaves it.
        let (mut coming, mut leaving) = (vec![Goal::NotYetKnown; count], vec![Goal::NotYetKnown; count]);
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            budget.charge(count + model.arcs.len())?;
            for &node in &plan.paths.last_to_first {
                let mut arcs = ways_on(model, node);
                let ahead =
                    arcs.clone().map(|arc| coming[arc.target]).reduce(Goal::and).unwrap_or(Goal::Unsure);
                let is_sealed = |join| {
                    ahead.and(Goal::Join(join)) == Goal::Join(join) && !noticed[join] && !noticed[node]
                };
                let sealed = blocks.blocks[node].map(|block| block.join).filter(|&join| is_sealed(join));
                self.sealed.set(node, sealed.is_some());
                let after = match sealed {
                    Some(join) => leaving[join],
                    None if arcs.nth(1).is_some_and(|arc| arc.role != Role::OneOf) => Goal::Unsure,
                    None => ahead,
                };
                let events = model.boundaries.of(node).iter().map(|&event| match model.interrupts(event) {
                    true => coming[event],
                    false if self.matters[event] => Goal::Unsure,
                    false => Goal::NotYetKnown,
                });
                let before = match is_join(model, node) {
                    true => Goal::Join(node),
                    false if noticed[node] || !blocks.before_a_join[node] => Goal::Unsure,
                    false => events.fold(after, Goal::and),
                };
                let goals = (before.and(coming[node]), after.and(leaving[node]));
                is_settled &= goals == (coming[node], leaving[node]);
                (coming[node], leaving[node]) = goals;
            }
        }
        self.find_outermost_goals(plan, &coming);
        Ok(())
    }

    fn find_outermost_goals(&mut self, plan: &Plan, coming: &[Goal]) {
        let model = plan.model;
        let mut outermost: Vec<_> = (0..coming.len()).collect();
        // A block's split comes before all that is inside of it.
        for &node in plan.paths.last_to_first.iter().rev() {
            if let (Some(block), Goal::Join(goal)) = (plan.blocks.blocks[node], coming[node])
                && self.sealed[node]
                && !is_join(model, node)
            {
                outermost[block.join] = outermost[goal];
            }
        }
        for (node, &goal) in coming.iter().enumerate() {
            let scope = model.scope_of(node);
            let of_scope = self.bound_for[scope].filter(|_| scope != node);
            let own = if let Goal::Join(join) = goal { Some(outermost[join]) } else { None };
            self.bound_for[node] = of_scope.or(own);
        }
    }

    pub(super) fn matters(&self, node: NodeId) -> bool {
        self.matters[node]
    }

    pub(super) fn has_alike_branches(&self, split: NodeId) -> bool {
        self.sealed[split]
    }

    pub(super) fn starts_unnoticed(&self, process: NodeId) -> bool {
        self.start_unnoticed[process]
    }

    /// Of the tokens bound for one join, only the first moves, and the subprocesses around it.
    pub(super) fn thin_out(&self, model: &Model, state: &State, moves: &mut Vec<Move>) {
        if state.resting.iter().any(|token| token.own_slot > 0) {
            return;
        }
        let places = moves.iter().filter_map(Move::place).filter(|&place| !state.resting[place].is_scope());
        let mut firsts = SmallVec::<[(NodeId, usize); 4]>::new();
        for place in places {
            let join = self.bound_for[state.resting[place].node()];
            firsts.extend(
                join.filter(|&join| firsts.iter().all(|first| first.0 != join)).map(|join| (join, place)),
            );
        }
        moves.retain(|chosen| {
            let Some((place, token)) = chosen.place().map(|place| (place, &state.resting[place])) else {
                return true;
            };
            let first = firsts.iter().find(|first| Some(first.0) == self.bound_for[token.node()]);
            first.is_none_or(|&(_, first)| {
                let mut around = model.diagram.ancestry(state.resting[first].node());
                first == place || (token.is_scope() && around.any(|scope| scope == token.node()))
            })
        });
    }
}

/// It matters to others when the node runs, or to the node when they do.
fn is_noticed(plan: &Plan, node: NodeId) -> bool {
    let model = plan.model;
    model.has_effects(node)
        || plan.memory.concerns(node)
        || model.is_triggered_in_file(node)
        || model.behaviour[node] == Behaviour::BrokenLink
        || model.incoming.of(node).iter().any(|&arc| leaves_jobs(model, model.arcs[arc].source))
        || (is_join(model, node) && (plan.blocks.contested[node] || plan.blocks.doubtful[node]))
}
