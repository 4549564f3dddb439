//! A node with several outgoing flows takes them all, and what follows can take only one.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-exclusive-split",
    impact: Impact::Branches,
    unless: &["add-exclusive-split", "make-split-exclusive", "remove-duplicate-flow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    if fault.doubling().is_none() {
        return Vec::new();
    }
    let splits = context.splits_before(fault, |kind| {
        !matches!(kind, NodeKind::ExclusiveGateway | NodeKind::EventBasedGateway)
    });
    // A gateway that also joins must go on doing so.
    let splits =
        splits.into_iter().filter(|&node| !context.kind(node).is_gateway() || context.incoming(node).len() > 1);
    let interpose = |node| {
        let (flows, note) =
            (context.outgoing(node).to_vec(), if context.lacks_conditions(node) { ADD_CONDITIONS } else { "" });
        let change = Change::Interpose { node, end: End::Source, flows, gateway: NodeType::Exclusive };
        let title = format!("Put an exclusive gateway after {}{note}", context.label(node));
        change.titled(title).with(Evidence::for_if(context.reads_as_decision(node)))
    };
    splits.map(interpose).collect()
}
