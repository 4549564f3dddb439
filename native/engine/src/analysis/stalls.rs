//! Option to complete: a fault for each node that is blamed.

use std::collections::BTreeMap;

use super::blame::Blame;
use super::dead::Dead;
use super::runs::{Group, Run};
use super::witness::Tracer;
use super::{Cause, Fault, hints, intended_catch};
use crate::diagram::{Element, FlowId, NodeId};
use crate::model::{Behaviour, Model};
use crate::net::{PlaceId, PlaceKind};
use crate::trace::{Finale, Purpose, Step};

pub fn find(model: &Model, groups: &[Group], tracer: &mut Tracer, dead: &Dead) -> Vec<Fault> {
    let runs = groups.iter().flat_map(|group| &group.runs);
    let blames: BTreeMap<_, _> =
        runs.flat_map(|run| run.blames.iter().map(move |blame| (blame.node, (run, blame)))).collect();
    let fault = |&(run, blame): &(&Run, &Blame)| {
        let trace = trace_of(run, blame, tracer);
        let (cause, loose_flow) = match &trace {
            Some(trace) => explain(model, run, blame, trace, dead),
            None => (plain_cause(model, run, blame), None),
        };
        let catch = (cause == Cause::BrokenLink).then(|| intended_catch(model, blame.node)).flatten();
        let cut_off = catch.into_iter().flat_map(|catch| [catch].into_iter().chain(dead.behind(catch)));
        let mut related = blame.related.clone();
        related.extend(cut_off);
        let related = related.into_iter().map(Element::Node).collect();
        Fault { element: Element::Node(blame.node), cause, related, loose_flow, trace }
    };
    blames.values().map(fault).collect()
}

fn trace_of(run: &Run, blame: &Blame, tracer: &mut Tracer) -> Option<Vec<Step>> {
    let (net, ways_out) = (&run.net, &ways_out(run));
    let is_cancellable = |(_, tokens): &&(_, Vec<_>)| net.cancellers_of(tokens[0]).next().is_some();
    if let Some((slot, tokens)) = blame.jam.as_ref().filter(is_cancellable) {
        let purpose =
            Purpose::Stalled { tokens: tokens.clone(), jammed: Some(*slot), ways_out: ways_out.clone() };
        return tracer.trace(
            run,
            blame.state,
            &purpose,
            Finale::Arrive { places: tokens, all: true, ways_out },
        );
    }
    let mut tokens = blame.tokens.clone();
    if blame.is_loop {
        let state = tracer.state_of(run, blame.state)?;
        tokens.retain(|&place| state.count(place) > 0);
    }
    tokens.truncate(1);
    tokens.extend(blame.partner.map(|(_, token)| token));
    let purpose = Purpose::Stalled { tokens: tokens.clone(), jammed: None, ways_out: ways_out.clone() };
    tracer.trace(run, blame.state, &purpose, Finale::Arrive { places: &tokens, all: false, ways_out })
}

fn ways_out(run: &Run) -> Vec<PlaceId> {
    let (graph, places) = (&run.graph, &run.net.places);
    let can_cancel = |&place: &PlaceId| {
        let PlaceKind::Edge(edge) = places[place].kind else { return false };
        graph
            .routes
            .contents(graph.edges[edge].route)
            .1
            .iter()
            .any(|node| graph.ends_left_out.binary_search(node).is_ok())
    };
    (0..places.len()).take_while(|_| !graph.ends_left_out.is_empty()).filter(can_cancel).collect()
}

/// The cause as far as it shows without a trace.
fn plain_cause(model: &Model, run: &Run, blame: &Blame) -> Cause {
    let node = blame.node;
    match model.behaviour[node] {
        _ if blame.is_loop => Cause::EndlessLoop,
        Behaviour::BrokenLink => Cause::BrokenLink,
        Behaviour::ParallelJoin | Behaviour::InclusiveJoin => {
            Cause::BlockedJoin { missing: missing_flows(model, run, blame), choice: None }
        }
        behaviour => {
            let successors = model.outgoing.of(node).iter().map(|&arc| model.arcs[arc].target);
            let events: Vec<_> = if behaviour == Behaviour::Race { successors.collect() } else { vec![node] };
            let sender_in = |channels: &crate::model::Channels| {
                events
                    .iter()
                    .flat_map(|&event| channels.received.of(event))
                    .find_map(|&c| channels.senders.of(c).first().copied())
            };
            match (sender_in(&model.messages), sender_in(&model.signals)) {
                (Some(sender), _) => Cause::MessageNotSent { sender, choice: None },
                (None, Some(thrower)) => Cause::MissedSignal { thrower },
                (None, None) => Cause::NoMessageFlow,
            }
        }
    }
}

fn missing_flows(model: &Model, run: &Run, blame: &Blame) -> Vec<FlowId> {
    let is_filled =
        |edge| blame.tokens.iter().any(|&place| run.net.places[place].kind == PlaceKind::Edge(edge));
    let empty = run.graph.incoming.of(blame.node).iter().filter(|&&edge| !is_filled(edge));
    let arcs = empty.flat_map(|&edge| run.graph.routes.last_arcs(run.graph.edges[edge].route));
    arcs.filter_map(|arc| model.arcs[arc].flow).collect()
}

fn explain(model: &Model, run: &Run, blame: &Blame, trace: &[Step], dead: &Dead) -> (Cause, Option<FlowId>) {
    let look_back = |sources: &[NodeId], goal: &[Element]| {
        let (_, is_upstream) = hints::upstream(model, sources.iter().copied(), blame.node);
        let loose_flow = sources.iter().find_map(|&source| dead.loose_flow_behind(source));
        (hints::turning_point(model, trace, &is_upstream, goal, blame.node), loose_flow)
    };
    let circular = blame.partner.map(|(other, _)| Cause::CircularWait { other });
    match plain_cause(model, run, blame) {
        Cause::BlockedJoin { missing, .. } => {
            let sources: Vec<_> =
                missing.iter().filter_map(|&flow| model.diagram.flows[flow].source).collect();
            let (choice, loose_flow) =
                look_back(&sources, &missing.iter().copied().map(Element::Flow).collect::<Vec<_>>());
            (
                circular.filter(|_| choice.is_none()).unwrap_or(Cause::BlockedJoin { missing, choice }),
                loose_flow,
            )
        }
        Cause::MessageNotSent { sender, .. } => {
            let (choice, loose_flow) = look_back(&[sender], &[Element::Node(sender)]);
            (
                circular.filter(|_| choice.is_none()).unwrap_or(Cause::MessageNotSent { sender, choice }),
                loose_flow,
            )
        }
        Cause::MissedSignal { thrower } => {
            (circular.unwrap_or(Cause::MissedSignal { thrower }), dead.loose_flow_behind(thrower))
        }
        Cause::EndlessLoop => {
            let leaves_loop = |flow: &FlowId| {
                model.diagram.flows[*flow]
                    .source
                    .is_some_and(|source| source == blame.node || blame.related.contains(&source))
            };
            (Cause::EndlessLoop, model.ill_formed.iter().map(|&(flow, _)| flow).find(leaves_loop))
        }
        cause => (cause, None),
    }
}
