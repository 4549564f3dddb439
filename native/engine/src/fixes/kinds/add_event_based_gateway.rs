//! Several events follow one node, which waits for them all, though the first one to come should decide.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-event-based-gateway",
    impact: Impact::Branches,
    unless: &["add-event-based-gateway", "make-gateway-event-based"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    // A gateway that also joins must go on doing so.
    let needs_gateway = |&node: &NodeId| match context.kind(node) {
        NodeKind::ParallelGateway | NodeKind::InclusiveGateway => context.incoming(node).len() > 1,
        kind => !kind.is_gateway(),
    };
    let interpose = |node| {
        let flows = context.outgoing(node).to_vec();
        Change::Interpose { node, end: End::Source, flows, gateway: NodeType::EventBased }
            .titled(format!("Put an event-based gateway after {}", context.label(node)))
            .with(race_evidence(context, fault, node))
    };
    let splits = context.races_before(fault).into_iter().filter(|&node| !context.has_conditions(node));
    splits.filter(needs_gateway).map(interpose).collect()
}
