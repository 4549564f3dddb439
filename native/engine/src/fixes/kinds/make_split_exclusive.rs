//! A gateway starts several branches, and what follows can take only one.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-split-exclusive",
    impact: Impact::Branches,
    unless: &["make-split-exclusive"],
    propose,
};

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    if fault.doubling().is_none() {
        return Vec::new();
    }
    let forks = |kind| matches!(kind, NodeKind::ParallelGateway | NodeKind::InclusiveGateway);
    let splits =
        scene.splits_before(fault, forks).into_iter().filter(|&split| scene.incoming(split).len() < 2);
    splits.map(|split| retype_gateway(scene, split, NodeType::Exclusive, "split")).collect()
}
