//! No dead activities: what never runs, and why.

use std::collections::VecDeque;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::runs::{Group, Run};
use super::{Analysis, Cause, Fault, compensation};
use crate::budget::Budget;
use crate::diagram::{Element, FlowId, NodeId};
use crate::graphs::{Lists, reachable};
use crate::model::{Behaviour, Model};
use crate::net::{Phase, PlaceId, PlaceKind, TransitionId, state};
use crate::property::{Obstacle, Property};
use crate::reduce::Part;
use crate::search::Possible;
use crate::sorting::Sorting;

pub struct Dead<'d> {
    model: &'d Model<'d>,
    activities: Vec<NodeId>,
    /// For nodes of any kind that never run.
    causes: FxHashMap<NodeId, (Cause, Option<FlowId>)>,
}

pub fn find<'d>(
    model: &'d Model<'d>,
    groups: &[Group],
    budget: &mut Budget,
    analysis: &mut Analysis,
) -> Dead<'d> {
    let count = model.diagram.nodes.len();
    let mut ran: BitVec = model.behaviour.iter().map(|&behaviour| behaviour == Behaviour::Root).collect();
    let mut may_run = bitvec![0; count];
    let mut is_unfinished = bitvec![0; count];
    for group in groups {
        group.roots.iter().for_each(|&root| is_unfinished.set(root, !group.is_complete));
        for run in &group.runs {
            mark(run, state::all_marked(&run.outcome.ever_marked), run.outcome.fired(), &mut ran);
        }
        for run in group.runs.iter().filter(|_| group.is_complete) {
            let unsettled = |possible: &Possible| {
                nodes_of(count, run, possible)
                    .iter_ones()
                    .any(|node| !ran[node] && model.kind(node).is_activity())
            };
            if let Some(possible) = run.possible_beyond_bounds(unsettled, budget, &mut analysis.stats) {
                may_run |= nodes_of(count, run, &possible);
            }
        }
    }
    if is_unfinished.any() {
        model
            .reached_from((0..count).filter(|&node| model.behaviour[node] == Behaviour::Root))
            .iter_ones()
            .filter(|&node| is_unfinished[model.root[node]])
            .for_each(|node| may_run.set(node, true));
    }
    may_run |= &ran;
    let in_time = compensation::in_time(model, groups, budget, &mut analysis.stats);
    for (runs, is_in_time) in [(&mut ran, &in_time.seen), (&mut may_run, &in_time.possible)] {
        // The step that starts an event subprocess may also cancel it, so that no state shows it active.
        for handler in (0..count).filter(|&node| model.behaviour[node] == Behaviour::EventSubprocess) {
            let has_run = runs[handler] || model.starts_of(handler).any(|start| runs[start]);
            runs.set(handler, has_run);
        }
        model.settle_compensation(runs, is_in_time);
        // What is inside a handler was checked as if the handler ran.
        for node in 0..count {
            if !runs[model.scope_of(node)] {
                runs.set(node, false);
            }
        }
    }

    for group in
        groups.iter().filter_map(|group| group.compensation.as_ref()).filter(|group| !group.is_complete)
    {
        group.roots.iter().for_each(|&root| is_unfinished.set(root, true));
    }
    let mut activities = Vec::new();
    for node in ran
        .iter_zeros()
        .filter(|&node| model.kind(node).is_activity() && model.behaviour[node] != Behaviour::Inert)
    {
        if may_run[node] {
            let process = model.diagram.process_of(node);
            let obstacle = if is_unfinished[model.root[node]] || is_unfinished[process] || budget.is_used_up()
            {
                Obstacle::Budget
            } else {
                Obstacle::Bound
            };
            analysis.undecided.push((Property::NoDeadActivities, process, obstacle));
        } else {
            activities.push(node);
        }
    }
    let causes = if ran.all() { FxHashMap::default() } else { causes(model, &may_run) };
    analysis.ran = ran;
    Dead { model, activities, causes }
}

fn nodes_of(count: usize, run: &Run, possible: &Possible) -> BitVec {
    let mut nodes = bitvec![0; count];
    mark(run, possible.places.iter_ones(), possible.transitions.iter_ones(), &mut nodes);
    nodes
}

/// Marks the nodes that run when `places` get a token and `transitions` fire.
fn mark(
    run: &Run,
    places: impl Iterator<Item = PlaceId>,
    transitions: impl Iterator<Item = TransitionId>,
    ran: &mut BitSlice,
) {
    let (graph, net) = (&run.graph, &run.net);
    let mut parts = Vec::new();
    for place in places {
        match net.places[place].kind {
            PlaceKind::Edge(edge) => parts.push(Part::Route(graph.edges[edge].route)),
            PlaceKind::Active(scope) => {
                parts.push(Part::Node(scope));
                parts.extend(graph.asides.get(&scope).into_iter().flatten());
            }
            _ => {}
        }
    }
    for transition in transitions.map(|id| &net.transitions[id]) {
        parts.extend(
            transition
                .node
                .filter(|_| matches!(transition.phase, Phase::Whole | Phase::Begin))
                .map(Part::Node),
        );
        parts.extend(transition.via.map(|edge| Part::Node(graph.edges[edge].source)));
    }
    graph.mark_run(parts, ran);
}

/// Finds the nodes at which things first go dead, and hands their causes downstream.
fn causes(model: &Model, ran: &BitSlice) -> FxHashMap<NodeId, (Cause, Option<FlowId>)> {
    let mut origins: Vec<_> =
        ran.iter_zeros().filter_map(|node| Some((node, own_cause(model, node, ran)?))).collect();
    let too_early = compensation::thrown_too_early(model, ran);
    for (node, cause) in &mut origins {
        *cause = too_early.get(node).unwrap_or(cause).clone();
    }
    // A join that starves because a branch is unconnected is not the cause, so those go first.
    origins.order_by_key(|(_, cause)| match cause {
        Cause::Unconnected { .. } => 0,
        Cause::NeverTriggered { .. } => 1,
        _ => 2,
    });
    let successors = model.followers();
    let mut causes = FxHashMap::default();
    for (origin, cause) in origins {
        let loose_flow =
            matches!(cause, Cause::Unconnected { .. }).then(|| model.loose_flow_into(origin)).flatten();
        let mut pending = VecDeque::from([origin]);
        while let Some(node) = pending.pop_front() {
            if !ran[node] && !causes.contains_key(&node) {
                causes.insert(node, (cause.clone(), loose_flow));
                pending.extend(successors.of(node));
            }
        }
    }
    causes
}

fn own_cause(model: &Model, node: NodeId, ran: &BitSlice) -> Option<Cause> {
    let (mut has_predecessor, mut live_predecessor) = (false, None);
    model.for_each_predecessor(node, |before| {
        has_predecessor = true;
        live_predecessor = live_predecessor.or(Some(before).filter(|&before| ran[before]));
    });
    Some(match model.behaviour[node] {
        Behaviour::Root => Cause::NeverCompensated,
        Behaviour::Inert => Cause::NeverTriggered { receiver: node },
        _ if !ran[model.scope_of(node)] => return None,
        _ if !has_predecessor => Cause::Unconnected { origin: node },
        _ if live_predecessor.is_none() => return None,
        Behaviour::EventSubprocess => {
            Cause::NeverTriggered { receiver: model.starts_of(node).next().unwrap_or(node) }
        }
        Behaviour::Catch | Behaviour::Boundary | Behaviour::Start => Cause::NeverTriggered { receiver: node },
        Behaviour::ParallelJoin | Behaviour::InclusiveJoin | Behaviour::BrokenLink => {
            Cause::NeverReached { blocker: Some(node) }
        }
        Behaviour::Race if model.outgoing.has(node) => Cause::NeverTriggered { receiver: node },
        _ => Cause::NeverReached { blocker: live_predecessor },
    })
}

impl Dead<'_> {
    pub fn activities(&self) -> Vec<Element> {
        self.activities.iter().copied().map(Element::Node).collect()
    }

    /// The dead activities that `origin` would lead to or trigger.
    pub fn behind(&self, origin: NodeId) -> Vec<NodeId> {
        let (model, count) = (self.model, self.model.diagram.nodes.len());
        let mut links = Vec::new();
        for &node in self.causes.keys() {
            model.for_each_predecessor(node, |before| links.push((before, node)));
            model.for_each_trigger(node, |thrower| links.push((thrower, node)));
            if model.behaviour[node] == Behaviour::Start {
                links.push((node, model.scope_of(node)));
            }
        }
        let next = Lists::from_pairs(count, &links);
        let (_, is_behind) = reachable(count, [origin], |node, visit| {
            next.of(node).iter().filter(|next| self.causes.contains_key(next)).for_each(|&next| visit(next));
        });
        self.activities.iter().copied().filter(|&node| is_behind[node]).collect()
    }

    pub fn loose_flow_behind(&self, node: NodeId) -> Option<FlowId> {
        self.causes.get(&node)?.1
    }

    /// Those inside a dead subprocess are only `related` to it.
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults: Vec<Fault> = Vec::new();
        let mut fault_of: FxHashMap<NodeId, usize> = FxHashMap::default();
        for &node in &self.activities {
            let outer = fault_of.get(&self.model.scope_of(node)).copied();
            fault_of.insert(node, outer.unwrap_or(faults.len()));
            if let Some(outer) = outer {
                faults[outer].related.push(Element::Node(node));
                continue;
            }
            let (cause, loose_flow) =
                self.causes.get(&node).cloned().unwrap_or((Cause::NeverReached { blocker: None }, None));
            faults.push(Fault {
                element: Element::Node(node),
                cause,
                related: Vec::new(),
                loose_flow,
                trace: None,
            });
        }
        faults
    }
}
