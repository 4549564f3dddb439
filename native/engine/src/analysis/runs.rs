//! Searches each group of processes until its net is one whose answer can be trusted.
//!
//! A first net is as small as can be hoped for: one slot for each scope, everything folded, and no place
//! expected to reach its bound. Each hope that the search refutes is given up, and the search repeated.

use std::rc::Rc;

use bitvec::prelude::*;

use super::Analysis;
use super::blame::{Blame, blame_all};
use crate::budget::{Budget, Exhausted};
use crate::diagram::{Element, NodeId};
use crate::model::Model;
use crate::net::{Net, PlaceKind, SlotCounts};
use crate::reduce::{Graph, Multiplicity, Reductions, Route};
use crate::search::{Ending, Outcome, explore};

pub struct Run {
    pub graph: Rc<Graph>,
    pub net: Rc<Net>,
    pub outcome: Outcome,
    pub blames: Vec<Blame>,
}

pub struct Group {
    pub roots: Vec<NodeId>,
    /// The one complete run, or else every attempt, for the violations that it found.
    pub runs: Vec<Run>,
    pub is_complete: bool,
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
    let mut groups: Vec<_> = model
        .groups()
        .into_iter()
        .map(|roots| Group { roots, runs: Vec::new(), is_complete: false })
        .collect();
    let mut searcher = Searcher { model, allowed, slot_counts: SlotCounts::default(), budget, analysis };
    let mut pending: Vec<_> = groups.iter_mut().collect();
    let mut kept = bitvec![0; model.diagram.nodes.len()];
    loop {
        let graph = Rc::new(Graph::new(model, allowed, &kept));
        let multiplicity = Multiplicity::new(model, &graph, allowed);
        searcher.analysis.used.add_all(graph.used);
        searcher.analysis.used.add_all(multiplicity.used());
        pending.retain_mut(|group| {
            let is_searched = searcher.search(group, &graph, &multiplicity).is_ok();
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
    for run in groups.iter().flat_map(|group| &group.runs) {
        note_bounds(model, run, analysis);
    }
    groups
}

impl Searcher<'_> {
    /// Adds runs to the group until one is complete.
    fn search(
        &mut self,
        group: &mut Group,
        graph: &Rc<Graph>,
        multiplicity: &Multiplicity,
    ) -> Result<(), Exhausted> {
        loop {
            let net = Rc::new(Net::compile(
                self.model,
                graph,
                multiplicity,
                &group.roots,
                &self.slot_counts,
                self.budget,
            )?);
            let mut tight = bitvec![0; net.places.len()];
            loop {
                let outcome = explore(&net, self.allowed, &mut tight, self.budget);
                let ending = outcome.ending;
                self.analysis.stats.states += outcome.stats.states;
                self.analysis.stats.transitions += outcome.stats.transitions;
                self.analysis.used.add_all(outcome.used);
                group.runs.push(Run {
                    graph: Rc::clone(graph),
                    net: Rc::clone(&net),
                    outcome,
                    blames: Vec::new(),
                });
                match ending {
                    Ending::NeedsRerun => {}
                    Ending::NeedsSlot(scope) => break self.slot_counts.grow(scope),
                    Ending::Complete => return Ok(()),
                    Ending::Exhausted => return Err(Exhausted),
                }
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
                let (_, nodes) = graph.routes.contents(graph.edges[edge].route);
                refuted.extend(
                    nodes
                        .into_iter()
                        .chain(graph.edges[edge].target)
                        .filter(|&node| graph.assumed_safe[node]),
                );
            }
            // Each end event needs a trace of its own.
            PlaceKind::EdgeEnds(edge)
                if !matches!(graph.routes.get(graph.edges[edge].route), Route::Into(..)) =>
            {
                refuted.extend(graph.ends_on(model, edge));
            }
            _ => {}
        }
    }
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
    let fired = run.outcome.fired().filter_map(|id| run.net.transitions[id].node);
    analysis.bounds_reached.extend(fired.filter(|node| run.graph.capped[*node]).map(Element::Node));
}
