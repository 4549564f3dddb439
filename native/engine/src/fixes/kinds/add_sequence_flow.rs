//! Nothing leads to a part of the process.

use super::*;
use crate::diagram::EventDefinition;
use crate::fixes::context::{Region, can_be};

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

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let target = match (&fault.cause, fault.node()) {
        (&Cause::Unconnected { origin }, _) => origin,
        // A loop with no way in has no node without an incoming flow.
        (Cause::NeverReached { blocker: None }, Some(node))
            if context.walk(node, End::Source, None).nodes.iter().all(|&before| !context.runs(before)) =>
        {
            node
        }
        _ => return Vec::new(),
    };
    if !takes_flows(context, target, End::Target) {
        return Vec::new();
    }
    let after = context.walk(target, End::Target, None);
    let handicaps =
        context.nodes().filter_map(|source| Some((source, handicap(context, source, target, &after)?)));
    let connect = |source| Change::Connect { flow_type: FlowType::Sequence, source, target, replaces: None };
    let (mut plain, mut chosen) = (Vec::new(), Vec::new());
    for source in context.likeliest(target, handicaps) {
        let flows = context.outgoing(source);
        let title = format!("Add a sequence flow from {} to {}", context.label(source), context.label(target));
        let chooses =
            NodeType::of(context.kind(source)).is_some_and(NodeType::reads_conditions) && !flows.is_empty();
        if flows.len() == 1 && !context.kind(source).is_gateway() {
            // A second flow out of the node would run beside the first. If that is wrong, a choice may do.
            let split = Change::Interpose {
                node: source,
                end: End::Source,
                flows: flows.to_vec(),
                gateway: NodeType::Exclusive,
            };
            let title = format!("{title} through an exclusive gateway{ADD_CONDITIONS}");
            chosen.push(Candidate { title, changes: vec![split, connect(context.nodes().end)] });
        }
        plain.push(connect(source).titled(if chooses { title + " (then add its condition)" } else { title }));
    }
    plain.extend(chosen.into_iter().take(1));
    plain
}

fn takes_flows(context: &Context, node: NodeId, end: End) -> bool {
    let node = &context.diagram.nodes[node];
    let jumps = node.definitions.iter().any(|it| matches!(it, EventDefinition::Link(_)))
        && (node.kind == NodeKind::ThrowEvent) == (end == End::Source);
    let compensates = node.kind == NodeKind::BoundaryEvent
        && node.definitions.iter().any(|it| matches!(it, EventDefinition::Compensate(_)));
    can_be(node.kind, end) && !(jumps || compensates || node.triggered_by_event || node.for_compensation)
}

fn handicap(context: &Context, source: NodeId, target: NodeId, after: &Region) -> Option<f64> {
    let (kind, branches) = (context.kind(source), context.outgoing(source).len());
    let only_joins = kind.is_gateway() && context.incoming(source).len() > 1 && branches == 1;
    let fits = context.diagram.nodes[source].parent == context.diagram.nodes[target].parent
        && context.runs(source)
        && takes_flows(context, source, End::Source)
        && !after.contains(source)
        && !only_joins
        && (kind != NodeKind::EventBasedGateway || context.can_race(target));
    let column = |node| context.place(node).map(|(_, bounds)| bounds.centre().x);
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
