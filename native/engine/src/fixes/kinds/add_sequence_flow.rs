//! Nothing leads to a part of the process.

use super::*;
use crate::diagram::EventDefinition;
use crate::fixes::scene::{Region, can_be};

pub const KIND: Kind = Kind {
    name: "add-sequence-flow",
    impact: Impact::Invents,
    unless: &["add-sequence-flow", "attach-loose-arrow", "make-sequence-flow", "make-event-intermediate"],
    propose,
};

// Handicaps, in pixels of distance. A path that just stops is the likeliest to lack a flow.
const OPEN_GATEWAY: f64 = 150.0;
const HAS_SUCCESSOR: f64 = 400.0;
const LIES_BEHIND: f64 = 300.0;

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let target = match (&fault.cause, fault.node()) {
        (&Cause::Unconnected { origin }, _) => origin,
        // A loop with no way in has no node without an incoming flow.
        (Cause::NeverReached { blocker: None }, Some(node))
            if scene.walk(node, End::Source, None).nodes.iter().all(|&before| !scene.runs(before)) =>
        {
            node
        }
        _ => return Vec::new(),
    };
    if !takes_flows(scene, target, End::Target) {
        return Vec::new();
    }
    let after = scene.walk(target, End::Target, None);
    let handicaps =
        scene.nodes().filter_map(|source| Some((source, handicap(scene, source, target, &after)?)));
    let connect = |source| Change::Connect { flow_type: FlowType::Sequence, source, target, replaces: None };
    let (mut plain, mut chosen) = (Vec::new(), Vec::new());
    for source in scene.likeliest(target, handicaps) {
        let flows = scene.outgoing(source);
        let title = format!("Add a sequence flow from {} to {}", scene.label(source), scene.label(target));
        let chooses =
            NodeType::of(scene.kind(source)).is_some_and(NodeType::reads_conditions) && !flows.is_empty();
        if flows.len() == 1 && !scene.kind(source).is_gateway() {
            // A second flow out of the node would run beside the first. If that is wrong, a choice may do.
            let split = Change::Interpose {
                node: source,
                end: End::Source,
                flows: flows.to_vec(),
                gateway: NodeType::Exclusive,
            };
            let title = format!("{title} through an exclusive gateway{ADD_CONDITIONS}");
            chosen.push(Candidate { title, changes: vec![split, connect(scene.nodes().end)] });
        }
        plain.push(connect(source).titled(if chooses { title + " (then add its condition)" } else { title }));
    }
    plain.extend(chosen.into_iter().take(1));
    plain
}

fn takes_flows(scene: &Scene, node: NodeId, end: End) -> bool {
    let node = &scene.diagram.nodes[node];
    let jumps = node.definitions.iter().any(|it| matches!(it, EventDefinition::Link(_)))
        && (node.kind == NodeKind::ThrowEvent) == (end == End::Source);
    let compensates = node.kind == NodeKind::BoundaryEvent
        && node.definitions.iter().any(|it| matches!(it, EventDefinition::Compensate(_)));
    can_be(node.kind, end) && !(jumps || compensates || node.triggered_by_event || node.for_compensation)
}

fn handicap(scene: &Scene, source: NodeId, target: NodeId, after: &Region) -> Option<f64> {
    let (kind, branches) = (scene.kind(source), scene.outgoing(source).len());
    let only_joins = kind.is_gateway() && scene.incoming(source).len() > 1 && branches == 1;
    let fits = scene.diagram.nodes[source].parent == scene.diagram.nodes[target].parent
        && scene.runs(source)
        && takes_flows(scene, source, End::Source)
        && !after.contains(source)
        && !only_joins
        && (kind != NodeKind::EventBasedGateway || scene.can_race(target));
    let column = |node| scene.place(node).map(|(_, bounds)| bounds.centre().x);
    fits.then(|| {
        let behind = if column(source) > column(target) { LIES_BEHIND } else { 0.0 };
        behind
            + if branches == 0 {
                0.0
            } else if kind.is_gateway() {
                OPEN_GATEWAY
            } else {
                HAS_SUCCESSOR
            }
    })
}
