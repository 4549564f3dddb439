//! A message flow leaves an event that is drawn as catching a message.

use super::*;

pub const KIND: Kind = Kind { name: "make-event-throw", impact: Impact::Restores, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let only_sends = |&event: &NodeId| {
        context.kind(event) == NodeKind::CatchEvent
            && context.diagram.nodes[event].definitions.len() == 1
            && context.messages_at(event, End::Target).is_empty()
            && !context.messages_at(event, End::Source).is_empty()
            && context.predecessors(event).all(|before| context.kind(before) != NodeKind::EventBasedGateway)
    };
    let retype = |node| {
        Change::Retype { node, to: NodeType::Throw }
            .titled(format!("Make {} throw its message", context.label(node)))
    };
    context.starved(fault).into_iter().filter(only_sends).map(retype).collect()
}
