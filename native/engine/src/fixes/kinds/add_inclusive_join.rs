//! A varying number of branches leads into a node that cannot itself become an inclusive join.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-inclusive-join",
    impact: Impact::Joins,
    unless: &[
        "add-parallel-join",
        "make-join-parallel",
        "make-join-exclusive",
        "merge-alternatives",
        "make-join-inclusive",
        "attach-loose-arrow",
        "remove-duplicate-flow",
        "end-side-path",
    ],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let (gateway, words) = (NodeType::Inclusive, "an inclusive join");
    let also_splits = fault.blocked_join().filter(|&node| context.outgoing(node).len() > 1).map(|node| {
        let change =
            Change::Interpose { node, end: End::Target, flows: context.incoming(node).to_vec(), gateway };
        change.titled(format!("Put {words} in front of {}", context.label(node)))
    });
    Vec::from_iter(also_splits.or_else(|| join_before_merge(context, fault, gateway, words)))
}
