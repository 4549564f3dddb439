//! An exclusive gateway merges branches that run at the same time.

use super::*;

pub const KIND: Kind = Kind { name: "make-join-parallel", impact: Impact::Joins, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let merge = context.merge_of(fault).filter(|&merge| context.kind(merge) == NodeKind::ExclusiveGateway);
    // One that also splits must go on choosing, so it gets a join before it.
    let merge = merge.filter(|&merge| context.outgoing(merge).len() < 2);
    Vec::from_iter(merge.map(|merge| retype_gateway(context, merge, NodeType::Parallel, "join")))
}
