//! Searches each group of processes until its net is one whose answer can be trusted.
//!
//! The first net is the smallest: one slot for each scope, and everything folded. Each assumption that the
//! search refutes is given up, and the search repeated.

use std::cell::LazyCell;
use std::rc::Rc;

use bitvec::prelude::*;

use super::Analysis;
use super::blame::{Blame, blame_all};
use super::{compensation, doubling};
use crate::budget::{Budget, Exhausted, Stats};
use crate::diagram::{Element, NodeId};
use crate::model::{Compensation, Model};
use crate::net::{Net, PlaceKind, SlotCounts};
use crate::reduce::{Edge, Graph, Multiplicity, Reductions};
use crate::search::{Ending, Goal, Outcome, Possible, Proof, Prover, explore, never_enabled};
use crate::trace::traced_arcs;

pub struct Run {
    pub graph: Rc<Graph>,
    pub net: Net,
    pub outcome: Outcome,
    pub blames: Vec<Blame>,
}

impl Run {
    /// Those of the nodes that lie in the processes which it has searched.
    pub fn own<'n>(&self, model: &Model, nodes: &'n [NodeId]) -> impl Iterator<Item = &'n NodeId> {
        nodes.iter().filter(|&&node| self.net.slots.iter().any(|slot| slot.scope == model.root[node]))
    }

    /// The inclusive splits that fired with fewer branches than they have.
    pub fn capped_splits(&self) -> impl Iterator<Item = NodeId> {
        self.outcome
            .fired()
            .filter_map(|id| self.net.transitions[id].node)
            .filter(|&node| self.graph.capped[node])
    }

    /// All that may happen beyond the bounds, if one was reached, and maybe more. Each closer look costs more,
    /// and is only taken while something is `unsettled`.
    pub fn possible_beyond_bounds(
        &self,
        unsettled: impl Fn(&Possible) -> bool,
        budget: &mut Budget,
        stats: &mut Stats,
    ) -> Option<Possible> {
        let (net, is_capped) = (&self.net, self.capped_splits().next().is_some());
        if !is_capped && self.outcome.at_bound.not_any() {
            return None;
        }
        let start = if is_capped { &net.initial } else { &self.outcome.marked_at_bounds };
        let mut never = bitvec![0; net.transitions.len()];
        let mut possible = Possible::from(net, start, &never);
        if unsettled(&possible) {
            never = never_enabled(net, budget).unwrap_or(never);
            possible = Possible::from(net, start, &never);
        }
        if unsettled(&possible) && !is_capped {
            let mut prover = Prover::default();
            if let Some(closer) = prover.all_possible(net, &never, self.outcome.stats, budget) {
                possible.places &= closer.places;
                possible.transitions &= closer.transitions;
            }
            stats.add(prover.stats);
        }
        Some(possible)
    }
}

pub struct Group {
    pub roots: Vec<NodeId>,
    /// The one complete run, or else every attempt, for the violations that it found.
    pub runs: Vec<Run>,
    pub is_complete: bool,
    /// The search for throws that come after a compensation handler's host, if the group has both.
    pub compensation: Option<Box<Group>>,
}

impl Group {
    fn new(roots: Vec<NodeId>) -> Self {
        Self { roots, runs: Vec::new(), is_complete: false, compensation: None }
    }
}

struct Searcher<'s> {
    model: &'s Model<'s>,
    allowed: Reductions,
    slot_counts: SlotCounts,
    budget: &'s mut Budget,
    analysis: &'s mut Analysis,
}

pub fn search_groups(
    model: &Model,
    allowed: Reductions,
    budget: &mut Budget,
    analysis: &mut Analysis,
) -> Vec<Group> {
    let mut groups: Vec<_> = model.groups().into_iter().map(Group::new).collect();
    let mut searcher = Searcher { model, allowed, slot_counts: SlotCounts::default(), budget, analysis };
    let mut pending: Vec<_> = groups.iter_mut().collect();
    let mut kept = bitvec![0; model.diagram.nodes.len()];
    loop {
        let graph = Rc::new(Graph::new(model, allowed, &kept));
        let multiplicity = Multiplicity::new(model, &graph, allowed);
        searcher.analysis.used.add_all(graph.used);
        searcher.analysis.used.add_all(multiplicity.used());
        pending.retain_mut(|group| {
            let is_searched = searcher.search(group, &graph, &multiplicity, &[]).is_ok();
            let Some(run) = group.runs.last_mut() else { return false };
            if unfold_refuted(model, run, &mut kept) {
                return is_searched;
            }
            let stalls = std::mem::take(&mut run.outcome.stalls);
            group.is_complete = blame_all(model, run, &stalls, searcher.budget).is_ok() && is_searched;
            if group.is_complete {
                group.runs.drain(..group.runs.len() - 1);
            }
            false
        });
        if pending.is_empty() || searcher.budget.charge(16 * kept.len()).is_err() {
            break;
        }
    }
    searcher.search_compensations(&mut groups, kept);
    for run in groups.iter().flat_map(|group| &group.runs) {
        note_bounds(model, run, analysis);
    }
    groups
}

impl Searcher<'_> {
    /// Hosts and throws must not be folded, and what a net remembers of them multiplies its states. So this
    /// is a search apart, which ends once it has seen each host compensated.
    fn search_compensations(&mut self, groups: &mut [Group], mut kept: BitVec) {
        let model = self.model;
        let all = compensation::to_watch(model, self.budget);
        if all.as_ref().is_ok_and(Vec::is_empty) {
            return;
        }
        let Ok(all) = all else {
            return groups
                .iter_mut()
                .for_each(|group| group.compensation = Some(Group::new(group.roots.clone()).into()));
        };
        all.iter().flat_map(|each| [each.host, each.thrower]).for_each(|node| kept.set(node, true));
        let graph = Rc::new(Graph::new(model, self.allowed, &kept));
        let multiplicity = Multiplicity::new(model, &graph, self.allowed);
        for group in groups {
            let own: Vec<_> =
                all.iter().copied().filter(|each| group.roots.contains(&model.root[each.host])).collect();
            if !own.is_empty() {
                let mut second = Group::new(group.roots.clone());
                second.is_complete = self.search(&mut second, &graph, &multiplicity, &own).is_ok();
                group.compensation = Some(second.into());
            }
        }
    }

    /// Adds runs to the group until one is complete.
    fn search(
        &mut self,
        group: &mut Group,
        graph: &Rc<Graph>,
        multiplicity: &Multiplicity,
        compensations: &[Compensation],
    ) -> Result<(), Exhausted> {
        loop {
            let net = Net::compile(
                self.model,
                graph,
                multiplicity,
                &group.roots,
                &self.slot_counts,
                compensations,
                self.budget,
            )?;
            let wanted = compensation::wanted_steps(&net, compensations);
            let goal = if compensations.is_empty() { Goal::Violations } else { Goal::Steps(&wanted) };
            let outcome = explore(&net, goal, self.allowed, self.budget);
            let ending = outcome.ending;
            self.analysis.stats.add(outcome.stats);
            self.analysis.used.add_all(outcome.used);
            group.runs.push(Run { graph: Rc::clone(graph), net, outcome, blames: Vec::new() });
            match ending {
                Ending::NeedsSlot(scope) => self.slot_counts.grow(scope),
                Ending::Complete => return Ok(()),
                Ending::Exhausted => return Err(Exhausted),
            }
        }
    }
}

/// Adds to `kept` the nodes that were folded on an assumption which the run refutes. True if it does.
fn unfold_refuted(model: &Model, run: &mut Run, kept: &mut BitSlice) -> bool {
    let graph = &run.graph;
    let mut refuted = Vec::new();
    for &(place, _) in &run.outcome.doubled {
        match run.net.places[place].kind {
            PlaceKind::Edge(edge) if graph.assumed_safe.any() => {
                // A join is only fooled by two tokens on branches that were folded into one.
                let (arcs, _) = graph.routes.contents(graph.edges[edge].route);
                let mut joins: Vec<_> = arcs
                    .iter()
                    .map(|&arc| model.arcs[arc].target)
                    .filter(|&node| graph.assumed_safe[node])
                    .collect();
                joins.sort_unstable();
                refuted.extend(joins.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]));
            }
            // Each end event needs a trace of its own.
            PlaceKind::EdgeEnds(edge) if graph.routes.final_node(graph.edges[edge].route).is_none() => {
                refuted.extend(graph.ends_on(model, edge));
            }
            _ => {}
        }
    }
    // Right before a terminate end a doubling is no fault, so another branch than the first may have to show it.
    let terminates = LazyCell::new(|| doubling::only_terminates(model));
    for &(place, _) in &run.outcome.doubled {
        let PlaceKind::Edge(edge) = run.net.places[place].kind else { continue };
        let Edge { target, route, .. } = graph.edges[edge];
        if target.is_some_and(|target| terminates[target]) {
            let (arcs, nodes) = graph.routes.contents(route);
            let traced = traced_arcs(graph, route);
            let shows_fault = |&arc: &usize| {
                let arc = &model.arcs[arc];
                arc.flow.is_some() && !model.is_transient(arc) && !terminates[arc.target]
            };
            if traced.len() < arcs.len() && !traced.iter().any(shows_fault) {
                refuted.extend(nodes.into_iter().filter(|&node| !kept[node]));
            }
        }
    }
    let stalls = &run.outcome.stalls;
    if !(stalls.is_empty() && run.outcome.doubled.is_empty()) {
        refuted.extend(run.own(model, &graph.handlers_left_out));
    }
    // The end of a subprocess lets its token go on. That of a process only helps a token that goes round and round.
    let goes_on =
        stalls.iter().any(|stall| !stall.standstill.looping.is_empty() || stall.proof == Proof::BeyondBound);
    let may_help =
        |&&end: &&NodeId| goes_on || (!stalls.is_empty() && model.scope_of(end) != model.root[end]);
    refuted.extend(run.own(model, &graph.ends_left_out).filter(may_help));
    refuted.iter().for_each(|&node| kept.set(node, true));
    if !refuted.is_empty() {
        run.outcome.stalls.clear();
    }
    !refuted.is_empty()
}

fn note_bounds(model: &Model, run: &Run, analysis: &mut Analysis) {
    for place in run.outcome.at_bound.iter_ones() {
        match run.net.places[place].kind {
            PlaceKind::Edge(edge) => {
                let arcs = run
                    .graph
                    .routes
                    .first_arcs(run.graph.edges[edge].route)
                    .into_iter()
                    .map(|arc| model.arcs[arc]);
                analysis
                    .bounds_reached
                    .extend(arcs.map(|arc| arc.flow.map_or(Element::Node(arc.target), Element::Flow)));
            }
            PlaceKind::Message(flow) => analysis.bounds_reached.extend([Element::MessageFlow(flow)]),
            PlaceKind::Waiting(node) | PlaceKind::Running(node) | PlaceKind::Active(node) => {
                analysis.bounds_reached.insert(Element::Node(node));
            }
            _ => {}
        }
    }
    analysis.bounds_reached.extend(run.capped_splits().map(Element::Node));
}
