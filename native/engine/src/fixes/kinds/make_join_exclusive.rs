//! A parallel gateway waits for branches of which only one runs.

use super::*;

pub const KIND: Kind = Kind { name: "make-join-exclusive", impact: Impact::Joins, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    // One that also splits must go on taking every branch, so `merge-alternatives` deals with it.
    let join = fault.blocked_join().filter(|&join| context.outgoing(join).len() < 2);
    Vec::from_iter(join.map(|join| retype_gateway(context, join, NodeType::Exclusive, "merge")))
}
