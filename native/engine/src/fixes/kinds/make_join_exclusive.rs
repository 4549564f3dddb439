//! A parallel gateway waits for branches of which only one runs.

use super::*;

pub const KIND: Kind = Kind { name: "make-join-exclusive", impact: Impact::Joins, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(join) = fault.blocked_join() else { return Vec::new() };
    // One that also forks must go on taking every branch, so `merge-alternatives` deals with it.
    let role = match context.outgoing(join).len() {
        ..2 => "merge",
        _ if context.has_conditions(join) || context.reads_as_decision(join) => "gateway",
        _ => return Vec::new(),
    };
    vec![retype_gateway(context, join, NodeType::Exclusive, role)]
}
