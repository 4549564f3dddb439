//! A gateway picks among branches that a parallel join needs all of.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-split-parallel",
    impact: Impact::Branches,
    unless: &["make-split-parallel", "attach-loose-arrow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    if fault.blocked_join().is_none() {
        return Vec::new();
    }
    retype_splits(context, fault, [NodeKind::ExclusiveGateway, NodeKind::InclusiveGateway], NodeType::Parallel)
}
