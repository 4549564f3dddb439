//! Safeness and proper completion: where two tokens meet.

use std::collections::BTreeMap;

use bitvec::prelude::*;

use super::hints::{self, Meeting};
use super::runs::{Group, Run};
use super::witness::Tracer;
use super::{Cause, Fault};
use crate::diagram::{Element, EventDefinition, NodeId, NodeKind};
use crate::graphs::{Components, Lists, reachable};
use crate::model::{ArcId, Model, Role};
use crate::net::{PlaceId, PlaceKind};
use crate::reduce::EdgeId;
use crate::search::StateId;
use crate::sorting::Sorting;
use crate::trace::{Finale, Purpose, traced_arcs};

#[derive(Clone, Copy)]
struct Sighting<'r> {
    run: &'r Run,
    place: PlaceId,
    state: StateId,
}

fn sightings<'g>(model: &Model, groups: &'g [Group]) -> impl Iterator<Item = (PlaceKind, Sighting<'g>)> {
    let can_be_traced = |run: &&Run| run.own(model, &run.graph.handlers_left_out).next().is_none();
    groups.iter().flat_map(|group| &group.runs).filter(can_be_traced).flat_map(|run| {
        run.outcome
            .doubled
            .iter()
            .map(move |&(place, state)| (run.net.places[place].kind, Sighting { run, place, state }))
    })
}

/// Every flow that can hold two tokens, and a fault for each node at which that starts.
pub fn on_flows(model: &Model, groups: &[Group], tracer: &mut Tracer) -> (Vec<Element>, Vec<Fault>) {
    let mut doubled: BTreeMap<ArcId, Option<(EdgeId, Sighting)>> = BTreeMap::new();
    for (kind, sighting) in sightings(model, groups) {
        let PlaceKind::Edge(edge) = kind else { continue };
        let (graph, route) = (&sighting.run.graph, sighting.run.graph.edges[edge].route);
        graph.routes.contents(route).0.into_iter().for_each(|arc| _ = doubled.entry(arc).or_default());
        doubled.extend(traced_arcs(graph, route).into_iter().map(|arc| (arc, Some((edge, sighting)))));
    }
    if doubled.is_empty() {
        return Default::default();
    }
    let terminates = only_terminates(model);
    doubled.retain(|&arc, _| !terminates[model.arcs[arc].target]);
    let arcs: Vec<_> = doubled.keys().copied().collect();
    let flow_of = |arc: ArcId| model.arcs[arc].flow.filter(|_| !model.is_transient(&model.arcs[arc]));
    let mut faults = Vec::new();
    for (merge, inheritors) in origins(model, &arcs) {
        let traceable = inheritors.iter().find_map(|arc| flow_of(*arc).zip(doubled[arc]));
        // A finding without a trace is better than a violation that no rule reports.
        let first = || inheritors.iter().find_map(|&arc| flow_of(arc));
        let Some(flow) = traceable.map(|(flow, _)| flow).or_else(first) else { continue };
        let trace = traceable.and_then(|(_, (edge, Sighting { run, place, state }))| {
            tracer.trace(run, state, &Purpose::Doubled(place), Finale::BothReach(edge, flow))
        });
        let meeting = trace
            .as_ref()
            .and_then(|trace| hints::meeting(model, trace, |step| step.gives.contains(&Element::Flow(flow))));
        let mut related: Vec<_> =
            inheritors.into_iter().filter_map(flow_of).filter(|&f| f != flow).map(Element::Flow).collect();
        related.order();
        let Meeting { split, loose_flow, .. } = meeting.unwrap_or_default();
        faults.push(Fault {
            element: Element::Flow(flow),
            cause: Cause::DoubleToken { merge, split },
            related,
            loose_flow,
            trace,
        });
    }
    faults.order_by_key(|fault| fault.element);
    (arcs.into_iter().filter_map(flow_of).map(Element::Flow).collect(), faults)
}

/// The terminate ends, and the exclusive gateways from which every path leads through such gateways to one.
/// The first token to come there ends the scope, so a second does no harm: the first answer wins.
pub fn only_terminates(model: &Model) -> BitVec {
    let count = model.diagram.nodes.len();
    let is_terminate_end = |&node: &NodeId| {
        model.kind(node) == NodeKind::EndEvent
            && model.definitions(node).contains(&EventDefinition::Terminate)
    };
    let is_taken = |arc: &&ArcId| model.arcs[**arc].role != Role::Never;
    let mut ways_left: Vec<_> =
        (0..count).map(|node| model.outgoing.of(node).iter().filter(is_taken).count()).collect();
    let (_, terminates) = reachable(count, (0..count).filter(is_terminate_end), |node, visit| {
        for source in model.incoming.of(node).iter().filter(is_taken).map(|&arc| model.arcs[arc].source) {
            if model.kind(source) == NodeKind::ExclusiveGateway {
                ways_left[source] -= 1;
                if ways_left[source] == 0 {
                    visit(source);
                }
            }
        }
    });
    terminates
}

/// The nodes at which a doubling starts, each with the arcs that get it from there, nearest first.
fn origins(model: &Model, doubled: &[ArcId]) -> Vec<(NodeId, Vec<ArcId>)> {
    // The vertices are the nodes. A boundary event's tokens are its host's.
    let source_of = |arc: ArcId| model.host_of(model.arcs[arc].source).unwrap_or(model.arcs[arc].source);
    let count = model.diagram.nodes.len();
    let links: Vec<_> = doubled.iter().map(|&arc| (source_of(arc), model.arcs[arc].target)).collect();
    let components = Components::new(count, &links);
    let leaving = Lists::new(count, doubled.iter().map(|&arc| (source_of(arc), arc)));
    // In a loop, the doubling starts where a single token comes in.
    let is_entry =
        |node: NodeId| model.incoming.of(node).iter().any(|arc| doubled.binary_search(arc).is_err());
    let mut starts: Vec<_> =
        links.iter().map(|&(node, _)| node).filter(|&node| components.is_in_source(node)).collect();
    starts.order_by_key(|&node| (!is_entry(node), node));

    let mut is_claimed = bitvec![0; count];
    let mut origins = Vec::new();
    for start in starts {
        if is_claimed.replace(start, true) {
            continue;
        }
        let mut arcs = leaving.of(start).to_vec();
        let mut done = 0;
        while let Some(&arc) = arcs.get(done) {
            done += 1;
            if !is_claimed.replace(model.arcs[arc].target, true) {
                arcs.extend(leaving.of(model.arcs[arc].target));
            }
        }
        origins.push((start, arcs));
    }
    origins
}

/// A fault for each end event that can take two tokens.
pub fn at_ends(model: &Model, groups: &[Group], tracer: &mut Tracer) -> Vec<Fault> {
    let mut ends = BTreeMap::new();
    for (kind, sighting) in sightings(model, groups) {
        let graph = &sighting.run.graph;
        match kind {
            PlaceKind::Ends(end) => _ = ends.insert(end, sighting),
            PlaceKind::EdgeEnds(edge) => {
                if let Some(end) = graph.routes.final_node(graph.edges[edge].route) {
                    ends.insert(end, sighting);
                }
            }
            _ => {}
        }
    }
    let fault = |(end, sighting): (NodeId, Sighting)| {
        debug_assert_eq!(model.kind(end), NodeKind::EndEvent);
        let trace =
            tracer.trace(sighting.run, sighting.state, &Purpose::Doubled(sighting.place), Finale::Nothing);
        let meeting = trace.as_ref().and_then(|trace| hints::meeting(model, trace, |step| step.node == end));
        let Meeting { merge, split, loose_flow } = meeting.unwrap_or_default();
        let cause = Cause::DoubleEnd { merge: merge.unwrap_or(end), split };
        Fault { element: Element::Node(end), cause, related: Vec::new(), loose_flow, trace }
    };
    ends.into_iter().map(fault).collect()
}
