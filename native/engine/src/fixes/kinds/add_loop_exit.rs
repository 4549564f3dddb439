//! A loop has no way out.

use super::*;

pub const KIND: Kind = Kind {
    name: "add-loop-exit",
    impact: Impact::Invents,
    unless: &["add-loop-exit", "attach-loose-arrow", "add-sequence-flow"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(start) = fault.node().filter(|_| fault.cause == Cause::EndlessLoop) else { return Vec::new() };
    let (after, before) = (context.walk(start, End::Target, None), context.walk(start, End::Source, None));
    let in_loop = |node: NodeId| after.contains(node) && before.contains(node);
    let members = after.nodes.iter().copied().filter(|&node| in_loop(node));
    let title = |node| format!("Add a way out of the loop at {}{ADD_CONDITIONS}", context.label(node));

    // A gateway that does not merge is there to decide. The one that is furthest round the loop decides last.
    let decides =
        |&node: &NodeId| context.kind(node) == NodeKind::ExclusiveGateway && context.incoming(node).len() == 1;
    let at_gateway =
        members.clone().rfind(decides).map(|from| Change::Exit { from, timed: false }.titled(title(from)));
    let is_entry = |node| context.predecessors(node).any(|source| !in_loop(source));
    let turns_back = |&node: &NodeId| {
        !context.kind(node).is_gateway()
            && context.outgoing(node).len() == 1
            && context.successors(node).all(is_entry)
    };
    let at_turn = members.clone().rfind(turns_back).map(|node| {
        let split = Change::Interpose {
            node,
            end: End::Source,
            flows: context.outgoing(node).to_vec(),
            gateway: NodeType::Exclusive,
        };
        Candidate::new(title(node), vec![split, Change::Exit { from: context.nodes().end, timed: false }])
    });
    at_gateway.into_iter().chain(at_turn).collect()
}
