//! Branches that run at the same time lead straight into a node, which then runs once for each.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-parallel-join",
    impact: Impact::Joins,
    unless: &["make-join-parallel", "remove-duplicate-flow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    Vec::from_iter(join_before_merge(context, fault, NodeType::Parallel, "a parallel join"))
}
