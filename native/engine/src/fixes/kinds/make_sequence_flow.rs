//! A message flow joins two nodes of one process, often across lanes, and so passes no token.

use super::*;
use crate::fixes::context::can_be;

pub const KIND: Kind =
    Kind { name: "make-sequence-flow", impact: Impact::Restores, unless: &["make-sequence-flow"], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Cause::Unconnected { origin } = fault.cause else { return Vec::new() };
    let convert = |&flow| {
        let old = Element::MessageFlow(flow);
        let [source, target] = context.ends(old)?;
        let (from, to) = (&context.diagram.nodes[source], &context.diagram.nodes[target]);
        let fits = from.parent == to.parent && can_be(from.kind, End::Source) && can_be(to.kind, End::Target);
        let title = || {
            format!("Make the arrow from {} to {} a sequence flow", context.label(source), context.label(target))
        };
        fits.then(|| {
            Change::Connect { flow_type: FlowType::Sequence, source, target, replaces: Some(old) }
                .titled(title())
        })
    };
    context.messages_at(origin, End::Target).iter().filter_map(convert).collect()
}
