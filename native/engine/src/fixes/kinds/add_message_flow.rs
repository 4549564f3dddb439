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

fn propose(scene: &Scene, fault: &Fault) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for target in scene.starved(fault) {
        let words = stems(scene.name(Element::Node(target)));
        let has_flow = !scene.messages_at(target, End::Target).is_empty();
        let handicap = |sender| {
            let is_free = scene.messages_at(sender, End::Source).is_empty();
            let is_alike = || scene.shared_words(&words, sender) > 0;
            let handicap = match (scene.sends(sender), is_free) {
                (true, true) => 0.0,
                (true, false) if !has_flow => ALREADY_SENDS,
                (false, true) if scene.kind(sender) == NodeKind::Task && !has_flow && is_alike() => {
                    PLAIN_TASK
                }
                _ => return None,
            };
            (scene.runs(sender) && scene.can_exchange(sender, target)).then_some((sender, handicap))
        };
        candidates.extend(scene.likeliest(target, scene.nodes().filter_map(handicap)).into_iter().map(
            |source| {
                let title =
                    format!("Add a message flow from {} to {}", scene.label(source), scene.label(target));
                Change::Connect { flow_type: FlowType::Message, source, target, replaces: None }.titled(title)
            },
        ));
    }
    candidates
}
