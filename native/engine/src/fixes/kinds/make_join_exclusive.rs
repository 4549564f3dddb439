//! A parallel gateway waits for branches of which only one runs.

use super::*;

pub const KIND: Kind = Kind { name: "make-join-exclusive", impact: Impact::Joins, unless: &[], propose };

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    // One that also splits must go on taking every branch, so `merge-alternatives` deals with it.
    let join = fault.blocked_join().filter(|&join| scene.outgoing(join).len() < 2);
    Vec::from_iter(join.map(|join| retype_gateway(scene, join, NodeType::Exclusive, "merge")))
}
