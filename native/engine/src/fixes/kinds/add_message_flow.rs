//! A receiver waits for a message that no flow brings.

use super::*;
use crate::fixes::partners::stems;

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
const ALREADY_SENDS: f64 = 600.0;
const PLAIN_TASK: f64 = 400.0;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for target in context.starved(fault) {
        let words = stems(context.name(Element::Node(target)));
        let has_flow = !context.messages_at(target, End::Target).is_empty();
        let handicap = |sender| {
            let is_free = context.messages_at(sender, End::Source).is_empty();
            let is_alike = || context.shared_words(&words, sender) > 0;
            let handicap = match (context.sends(sender), is_free) {
                (true, true) => 0.0,
                (true, false) if !has_flow => ALREADY_SENDS,
                (false, true) if context.kind(sender) == NodeKind::Task && !has_flow && is_alike() => {
                    PLAIN_TASK
                }
                _ => return None,
            };
            (context.runs(sender) && context.can_exchange(sender, target)).then_some((sender, handicap))
        };
        candidates.extend(context.likeliest(target, context.nodes().filter_map(handicap)).into_iter().map(
            |source| {
                let title =
                    format!("Add a message flow from {} to {}", context.label(source), context.label(target));
                Change::Connect { flow_type: FlowType::Message, source, target, replaces: None }.titled(title)
            },
        ));
    }
    candidates
}
