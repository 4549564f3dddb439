//! A gateway decides which message to wait for, though it is the sender who decides.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-gateway-event-based",
    impact: Impact::Branches,
    unless: &["make-gateway-event-based"],
    propose,
};

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let before = scene.starved(fault).into_iter().flat_map(|receiver| scene.predecessors(receiver));
    let is_race = |&gateway: &NodeId| {
        let merges = scene.kind(gateway) == NodeKind::ExclusiveGateway || scene.incoming(gateway).len() < 2;
        matches!(
            scene.kind(gateway),
            NodeKind::ExclusiveGateway | NodeKind::ParallelGateway | NodeKind::InclusiveGateway
        ) && merges
            && scene.outgoing(gateway).len() > 1
            && scene.successors(gateway).all(|next| scene.can_race(next))
    };
    before
        .filter(is_race)
        .map(|gateway| retype_gateway(scene, gateway, NodeType::EventBased, "gateway"))
        .collect()
}
