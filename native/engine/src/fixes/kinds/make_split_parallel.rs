//! A gateway picks among branches that a parallel join needs all of.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-split-parallel",
    impact: Impact::Branches,
    unless: &["make-split-parallel", "attach-loose-arrow"],
    propose,
};

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    if fault.blocked_join().is_none() {
        return Vec::new();
    }
    let chooses = |kind| matches!(kind, NodeKind::ExclusiveGateway | NodeKind::InclusiveGateway);
    let splits =
        scene.splits_before(fault, chooses).into_iter().filter(|&split| scene.incoming(split).len() < 2);
    splits.map(|split| retype_gateway(scene, split, NodeType::Parallel, "split")).collect()
}
