//! A gateway decides which message to wait for, though it is the sender who decides.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-gateway-event-based",
    impact: Impact::Branches,
    unless: &["make-gateway-event-based"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let before = context.starved(fault).into_iter().flat_map(|receiver| context.predecessors(receiver));
    let is_race = |&gateway: &NodeId| {
        let merges = context.kind(gateway) == NodeKind::ExclusiveGateway || context.incoming(gateway).len() < 2;
        matches!(
            context.kind(gateway),
            NodeKind::ExclusiveGateway | NodeKind::ParallelGateway | NodeKind::InclusiveGateway
        ) && merges
            && context.outgoing(gateway).len() > 1
            && context.successors(gateway).all(|next| context.can_race(next))
    };
    before
        .filter(is_race)
        .map(|gateway| retype_gateway(context, gateway, NodeType::EventBased, "gateway"))
        .collect()
}
