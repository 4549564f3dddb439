//! A gateway picks among branches that a parallel join needs all of.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-split-parallel",
    impact: Impact::Branches,
    unless: &["make-split-parallel", "attach-loose-arrow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(join) = fault.blocked_join() else { return Vec::new() };
    // Editors draw a gateway as exclusive until told otherwise, so of a pair it is the join that was chosen.
    let is_untouched = |split| {
        context.kind(split) == NodeKind::ExclusiveGateway
            && context.is_unlabelled(split)
            && context.flows_from(split, join).len() == context.incoming(join).len()
    };
    let evidence = |split| if context.reads_as_choice(split) { Evidence::Against } else { Evidence::for_if(is_untouched(split)) };
    retype_splits(context, fault, [NodeKind::ExclusiveGateway, NodeKind::InclusiveGateway], NodeType::Parallel, evidence)
}
