//! A receiver waits for a message that no flow brings.

use super::*;
use crate::fixes::partners::{Pair, stems};

pub const KIND: Kind = Kind {
    name: "add-message-flow",
    impact: Impact::Invents,
    unless: &[
        "add-message-flow",
        "attach-loose-arrow",
        "make-message-flow",
        "make-event-throw",
        "make-gateway-event-based",
    ],
    propose,
};

// Handicaps, in pixels of distance.
const SHARED_WORD: f64 = -250.0;
const PLAIN_TASK: f64 = 400.0;
const ALREADY_SENDS: f64 = 600.0;
const ALREADY_RECEIVES: f64 = 600.0;
/// A task that is this near to the receiver's column may have been put there to send to it.
const IN_COLUMN: f64 = 100.0;
/// Each receiver is compared with every node.
const MOST_RECEIVERS: usize = 8;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let mut targets = context.starved(fault);
    targets.extend(unaddressed(context, fault));
    let pairs = targets.into_iter().take(MOST_RECEIVERS).flat_map(|target| {
        let words = stems(context.name(Element::Node(target)));
        context.nodes().filter_map(move |source| pair(context, source, target, &words))
    });
    let connect = |([source, target], evidence): ([NodeId; 2], Evidence)| {
        let title = format!("Add a message flow from {} to {}", context.label(source), context.label(target));
        Change::Connect { flow_type: FlowType::Message, source, target, replaces: None }
            .titled(title)
            .with(evidence)
    };
    context.likeliest(FlowType::Message, pairs).into_iter().map(connect).collect()
}

/// A receiver with no message flow may fire at any time, and so lead its pool to a wait that is out of step.
fn unaddressed(context: &Context, fault: &Fault) -> Vec<NodeId> {
    if !matches!(fault.cause, Cause::MessageNotSent { .. } | Cause::CircularWait { .. }) {
        return Vec::new();
    }
    let processes: Vec<_> = fault.causes().map(|node| context.diagram.process_of(node)).collect();
    let is_unaddressed = |&node: &NodeId| {
        context.receives(node) && context.messages_at(node, End::Target).is_empty() && processes.contains(&context.diagram.process_of(node))
    };
    context.nodes().filter(is_unaddressed).collect()
}

fn pair(context: &Context, source: NodeId, target: NodeId, words: &[String]) -> Option<Pair> {
    let (sends, is_task) = (context.sends(source), context.kind(source) == NodeKind::Task);
    if !((sends || is_task) && context.runs(source) && context.can_exchange(source, target)) {
        return None;
    }
    let [is_free, is_open] = [(source, End::Source), (target, End::Target)].map(|(node, end)| context.messages_at(node, end).is_empty());
    let shared = context.shared_words(words, source);
    let in_column = context.place(source).zip(context.place(target)).is_some_and(|((_, a), (_, b))| (a.centre().x - b.centre().x).abs() < IN_COLUMN);
    let handicap = match (sends, is_free, is_open) {
        (true, true, true) => 0.0,
        (true, true, false) => ALREADY_RECEIVES,
        (true, false, true) => ALREADY_SENDS,
        (false, true, true) if shared > 0 || in_column => PLAIN_TASK,
        (false, true, false) if shared > 0 => PLAIN_TASK + ALREADY_RECEIVES,
        _ => return None,
    };
    let evidence = if is_free && (sends || is_open) { Evidence::Neutral } else { Evidence::Guess };
    Some(Pair { ends: [source, target], handicap: handicap + SHARED_WORD * shared as f64, evidence })
}
