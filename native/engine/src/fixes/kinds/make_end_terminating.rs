//! Branches run side by side, and the first to finish should end them all.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-end-terminating",
    impact: Impact::Branches,
    unless: &[
        "make-end-terminating",
        "make-gateway-event-based",
        "add-event-based-gateway",
        "attach-loose-arrow",
        "remove-duplicate-flow",
    ],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let found = if fault.doubling().is_some() { shared_ends(context, fault) } else { rival_ends(context, fault) };
    let Some((ends, evidence)) = found.filter(|(ends, _)| !ends.is_empty()) else { return Vec::new() };
    let title = match ends[..] {
        [end] => format!("Let the first branch that reaches {} end all others", context.label(end)),
        _ => format!("Let the first branch that reaches one of {} end events end all others", ends.len()),
    };
    let changes = ends.into_iter().map(|event| Change::Terminate { event }).collect();
    vec![Candidate::new(title, changes).with(evidence)]
}

fn forks(context: &Context, node: NodeId) -> bool {
    let kind = context.kind(node);
    context.outgoing(node).len() > 1 && (kind == NodeKind::ParallelGateway || !kind.is_gateway())
}

/// Whether each branch waits for an event somewhere, before `merge` if they have one.
fn all_wait(context: &Context, split: NodeId, merge: Option<NodeId>) -> bool {
    let waits = |first| context.walk(first, End::Target, merge).nodes.iter().any(|&node| context.awaits_event(node));
    context.outgoing(split).len() <= MOST_BRANCHES && context.successors(split).all(waits)
}

/// Each branch is walked to its end.
const MOST_BRANCHES: usize = 16;

/// The branches meet, and nothing but gateways and ends follows.
fn shared_ends(context: &Context, fault: &Fault) -> Option<(Vec<NodeId>, Evidence)> {
    let (merge, split) = fault.doubling()?;
    let split = split.filter(|&split| forks(context, split) && !context.has_work_from(merge))?;
    let is_deadline = |first| context.is_timer(first) && context.successors(first).all(|next| next == merge);
    let signs = [context.kind(merge) == NodeKind::ExclusiveGateway, all_wait(context, split, Some(merge))];
    let evidence = match signs {
        _ if context.successors(split).any(is_deadline) => Evidence::For,
        [true, true] => Evidence::For,
        [false, false] => return None,
        // A terminate end hides many a fault, so on a weak sign it is the last resort.
        _ => Evidence::Against,
    };
    Some((plain_ends_after(context, merge), evidence))
}

/// Each branch waits for its own answer and has its own end, and not all answers come.
fn rival_ends(context: &Context, fault: &Fault) -> Option<(Vec<NodeId>, Evidence)> {
    let receiver = fault.node().filter(|_| matches!(fault.cause, Cause::MessageNotSent { .. }))?;
    let split = context.walk(receiver, End::Source, None).nodes.into_iter().find(|&node| forks(context, node))?;
    all_wait(context, split, None).then(|| (plain_ends_after(context, split), Evidence::Neutral))
}

fn plain_ends_after(context: &Context, node: NodeId) -> Vec<NodeId> {
    let mut ends = context.walk(node, End::Target, None).nodes;
    ends.retain(|&end| context.is_plain_end(end) && context.messages_at(end, End::Source).is_empty());
    ends
}
