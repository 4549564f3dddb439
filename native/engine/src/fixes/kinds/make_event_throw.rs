//! A message flow leaves an event that is drawn as catching a message.

use super::*;

pub const KIND: Kind = Kind { name: "make-event-throw", impact: Impact::Restores, unless: &[], propose };

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let only_sends = |&event: &NodeId| {
        scene.kind(event) == NodeKind::CatchEvent
            && scene.diagram.nodes[event].definitions.len() == 1
            && scene.messages_at(event, End::Target).is_empty()
            && !scene.messages_at(event, End::Source).is_empty()
            && scene.predecessors(event).all(|before| scene.kind(before) != NodeKind::EventBasedGateway)
    };
    let retype = |node| {
        Change::Retype { node, to: NodeType::Throw }
            .titled(format!("Make {} throw its message", scene.label(node)))
    };
    scene.starved(fault).into_iter().filter(only_sends).map(retype).collect()
}
