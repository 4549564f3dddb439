//! Reads from a trace what went wrong, so that a message can name it. No verdict depends on this.

use std::collections::VecDeque;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use crate::diagram::{Element, FlowId, NodeId};
use crate::graphs::reachable;
use crate::model::{ArcId, Behaviour, Model};
use crate::trace::Step;

/// Where two tokens parted, and where their ways met.
#[derive(Default)]
pub struct Meeting {
    pub split: Option<NodeId>,
    pub merge: Option<NodeId>,
    pub loose_flow: Option<FlowId>,
}

/// For each step, the steps from which its tokens came.
fn causes<'m>(model: &'m Model, trace: &[Step]) -> Vec<Vec<usize>> {
    let mut givers: FxHashMap<Element, VecDeque<usize>> = FxHashMap::default();
    let mut last_step: FxHashMap<NodeId, usize> = FxHashMap::default();
    let mut all = Vec::new();
    for (index, step) in trace.iter().enumerate() {
        let tokens = step.takes.iter().filter(|element| !matches!(element, Element::MessageFlow(_)));
        let mut causes: Vec<_> = tokens.filter_map(|element| givers.get_mut(element)?.pop_front()).collect();
        let links = |arcs: &'m [ArcId]| {
            arcs.iter().map(|&arc| &model.arcs[arc]).filter(|arc| arc.flow.is_none() && !arc.is_entry)
        };
        if causes.is_empty() && links(model.incoming.of(step.node)).next().is_some() {
            causes.extend(givers.get_mut(&Element::Node(step.node)).and_then(VecDeque::pop_front));
        }
        for link in links(model.outgoing.of(step.node)) {
            givers.entry(Element::Node(link.target)).or_default().push_back(index);
        }
        if causes.is_empty() {
            model.for_each_predecessor(step.node, |node| causes.extend(last_step.get(&node)));
        }
        step.gives.iter().for_each(|&element| givers.entry(element).or_default().push_back(index));
        last_step.insert(step.node, index);
        all.push(causes);
    }
    all
}

/// Follows back the tokens of the last two steps that `is_arrival`.
pub fn meeting(model: &Model, trace: &[Step], is_arrival: impl Fn(&Step) -> bool) -> Option<Meeting> {
    let mut arrivals = (0..trace.len()).rev().filter(|&index| is_arrival(&trace[index]));
    let (second, first) = (arrivals.next()?, arrivals.next()?);
    let causes = causes(model, trace);
    let history = |step| {
        reachable(trace.len(), [step], |step, visit| causes[step].iter().for_each(|&cause| visit(cause))).1
    };
    let (ours, theirs) = (history(first), history(second));
    let apart = || (0..trace.len()).filter(|&step| ours[step] != theirs[step]).map(|step| trace[step].node);

    let parting = (0..trace.len()).rfind(|&step| ours[step] && theirs[step]).map(|step| trace[step].node);
    let side_event =
        apart().find(|&node| parting.is_some() && model.host_of(node) == parting && !model.interrupts(node));
    let way_back = |step: usize| std::iter::successors(Some(step), |&step| causes[step].first().copied());
    let together =
        way_back(first).zip(way_back(second)).take_while(|&(a, b)| a != b && trace[a].node == trace[b].node);
    // A node whose only input is loose starts with its scope.
    let is_entry = |node: NodeId| model.incoming.of(node).iter().any(|&arc| model.arcs[arc].is_entry);
    Some(Meeting {
        split: side_event
            .or(parting)
            .filter(|&split| !apart().any(|node| is_entry(node) && model.scope_of(node) == split)),
        merge: together.last().map(|(step, _)| trace[step].node),
        loose_flow: apart().filter(|&node| is_entry(node)).find_map(|node| model.loose_flow_into(node)),
    })
}

/// The nodes from which a token can come to one of `targets` without passing `avoided`, nearest first.
pub fn upstream(
    model: &Model,
    targets: impl IntoIterator<Item = NodeId>,
    avoided: NodeId,
) -> (Vec<NodeId>, BitVec) {
    reachable(model.diagram.nodes.len(), targets, |node, visit| {
        if node != avoided {
            model.for_each_predecessor(node, &mut *visit);
            if model.behaviour[node] == Behaviour::Start {
                model.for_each_trigger(node, visit);
            }
        }
    })
}

/// The last step at which a token that could have gone on towards `goal` went elsewhere.
pub fn turning_point(
    model: &Model,
    trace: &[Step],
    is_upstream: &BitSlice,
    goal: &[Element],
    avoided: NodeId,
) -> Option<NodeId> {
    let leads_on = |element: &Element| match *element {
        Element::Flow(flow) => model.diagram.flows[flow].target.is_some_and(|target| target != avoided && is_upstream[target]),
        Element::Node(node) => is_upstream[node],
        Element::MessageFlow(_) => false,
    } || goal.contains(element);
    let could_have = |node: NodeId| match model.behaviour[node] {
        _ if node == avoided => false,
        Behaviour::Boundary => {
            model.interrupts(node) && model.host_of(node).is_some_and(|host| is_upstream[host])
        }
        Behaviour::Start => {
            model.starts_of(model.scope_of(node)).any(|start| start != node && is_upstream[start])
        }
        _ => is_upstream[node] && (model.outgoing.of(node).len() > 1 || model.boundaries.has(node)),
    };
    let turns_away =
        |step: &&Step| !goal.contains(&Element::Node(step.node)) && !step.gives.iter().any(leads_on);
    trace.iter().rev().filter(turns_away).map(|step| step.node).find(|&node| could_have(node))
}
