//! A gateway picks the event to wait for, or waits for all, though the first one to come should decide.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-gateway-event-based",
    impact: Impact::Branches,
    unless: &["make-gateway-event-based"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let can_change = |&gateway: &NodeId| match context.kind(gateway) {
        NodeKind::ExclusiveGateway => true,
        // One that also joins must go on doing so, unless that is the fault.
        NodeKind::ParallelGateway | NodeKind::InclusiveGateway => context.incoming(gateway).len() < 2 || fault.blocked_join() == Some(gateway),
        _ => false,
    };
    let retype = |gateway| retype_gateway(context, gateway, NodeType::EventBased, "gateway").with(race_evidence(context, fault, gateway));
    context.races_before(fault).into_iter().filter(can_change).map(retype).collect()
}
