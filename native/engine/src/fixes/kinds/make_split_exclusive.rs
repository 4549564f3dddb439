//! A gateway starts several branches, and what follows can take only one.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-split-exclusive",
    impact: Impact::Branches,
    unless: &["make-split-exclusive"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    if fault.doubling().is_none() {
        return Vec::new();
    }
    // Questions and conditions suit an inclusive split as they are.
    let evidence = |split| Evidence::for_if(context.kind(split) == NodeKind::ParallelGateway && context.reads_as_choice(split));
    retype_splits(context, fault, [NodeKind::ParallelGateway, NodeKind::InclusiveGateway], NodeType::Exclusive, evidence)
}
