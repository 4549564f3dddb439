//! The number of branches that get to a gateway varies from run to run.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-join-inclusive",
    impact: Impact::Joins,
    unless: &[
        "make-join-parallel",
        "make-join-exclusive",
        "merge-alternatives",
        "attach-loose-arrow",
        "add-parallel-join",
        "end-side-path",
    ],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(node) = fault.blocked_join().or_else(|| context.merge_of(fault)) else { return Vec::new() };
    let fits = match context.kind(node) {
        NodeKind::ExclusiveGateway => context.outgoing(node).len() < 2,
        NodeKind::ParallelGateway => fault.blocked_join().is_some() && context.outgoing(node).len() < 2,
        _ => false,
    };
    Vec::from_iter(fits.then(|| retype_gateway(context, node, NodeType::Inclusive, "join")))
}
