//! The other pool does not always send the message that is waited for.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-timeout",
    impact: Impact::Invents,
    unless: &["attach-loose-arrow", "make-gateway-event-based", "add-event-based-gateway", "make-boundary-interrupting", "make-start-event", "add-message-flow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(node) = fault.node().filter(|_| matches!(fault.cause, Cause::MessageNotSent { .. })) else {
        return Vec::new();
    };
    let is_race = |&gateway: &NodeId| context.kind(gateway) == NodeKind::EventBasedGateway;
    let changes = match std::iter::once(node).chain(context.predecessors(node)).find(is_race) {
        Some(gateway) => vec![Change::Exit { from: gateway, timed: true }],
        None if context.kind(node) == NodeKind::ReceiveTask => vec![Change::BoundaryTimer { host: node }],
        None if context.awaits_event(node) && !context.incoming(node).is_empty() => vec![
            Change::Interpose {
                node,
                end: End::Target,
                flows: context.incoming(node).to_vec(),
                gateway: NodeType::EventBased,
            },
            Change::Exit { from: context.nodes().end, timed: true },
        ],
        None => return Vec::new(),
    };
    vec![Candidate::new(format!("Stop waiting at {} after a timeout (then set its duration)", context.label(node)), changes)]
}
