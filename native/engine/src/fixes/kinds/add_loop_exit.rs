//! A loop has no way out.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-loop-exit",
    impact: Impact::Invents,
    unless: &["add-loop-exit", "attach-loose-arrow"],
    propose,
};

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let Some(start) = fault.node().filter(|_| fault.cause == Cause::EndlessLoop) else { return Vec::new() };
    let (after, before) = (scene.walk(start, End::Target, None), scene.walk(start, End::Source, None));
    let in_loop = |node: NodeId| after.contains(node) && before.contains(node);
    let members = after.nodes.iter().copied().filter(|&node| in_loop(node));
    let title = |node| format!("Add a way out of the loop at {}{ADD_CONDITIONS}", scene.label(node));

    // A gateway that does not merge is there to decide. The one that is furthest round the loop decides last.
    let decides =
        |&node: &NodeId| scene.kind(node) == NodeKind::ExclusiveGateway && scene.incoming(node).len() == 1;
    let at_gateway =
        members.clone().rfind(decides).map(|from| Change::Exit { from, timed: false }.titled(title(from)));
    let is_entry = |node| scene.predecessors(node).any(|source| !in_loop(source));
    let turns_back = |&node: &NodeId| {
        !scene.kind(node).is_gateway()
            && scene.outgoing(node).len() == 1
            && scene.successors(node).all(is_entry)
    };
    let at_turn = members.clone().rfind(turns_back).map(|node| {
        let split = Change::Interpose {
            node,
            end: End::Source,
            flows: scene.outgoing(node).to_vec(),
            gateway: NodeType::Exclusive,
        };
        Candidate {
            title: title(node),
            changes: vec![split, Change::Exit { from: scene.nodes().end, timed: false }],
        }
    });
    at_gateway.into_iter().chain(at_turn).collect()
}
