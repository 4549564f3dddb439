//! Tells whether the file's platform and version would deploy what a fix brings in.

use crate::diagram::{Diagram, EventDefinition, Node, NodeId, NodeKind};
use crate::platform::{Feature, Platform, Version};
use crate::sorting::Sorting;

pub enum Support {
    Given,
    /// The file names no version, and early ones would refuse it.
    From(Version),
    Refused,
}

/// Judges only what the `changed` nodes have in `after` and lacked in `before`.
pub fn support(platform: Platform, before: &Diagram, after: &Diagram, changed: &[NodeId]) -> Support {
    let mut needed = (0, 0);
    for &node in changed.iter().filter(|&&node| platform.at(after, node) != Platform::None) {
        let old = if node < before.nodes.len() { features(before, node) } else { Vec::new() };
        for feature in features(after, node).into_iter().filter(|feature| !old.contains(feature)) {
            let Some(first) = platform.first_version_with(feature) else { return Support::Refused };
            needed = needed.max(first);
        }
    }
    match platform.version(before) {
        Some(version) if version < needed => Support::Refused,
        None if needed > (0, 0) => Support::From(needed),
        _ => Support::Given,
    }
}

fn features(diagram: &Diagram, id: NodeId) -> Vec<Feature> {
    use EventDefinition::{Conditional, Message, Signal, Terminate, Timer};
    let node = &diagram.nodes[id];
    let outgoing = || diagram.flows.iter().filter(|flow| flow.source == Some(id));
    let joins = || diagram.flows.iter().filter(|flow| flow.target == Some(id)).count() > 1;
    let has_other_start = |test: fn(&[EventDefinition]) -> bool| {
        let mut starts = diagram
            .nodes
            .iter()
            .enumerate()
            .filter(|&(other, start)| other != id && start.kind == NodeKind::StartEvent);
        starts.any(|(_, start)| start.parent == node.parent && test(&start.definitions))
    };
    let mut features = match (node.kind, &node.definitions[..]) {
        (NodeKind::InclusiveGateway, _) if joins() => vec![Feature::InclusiveJoin],
        (NodeKind::InclusiveGateway, _) => vec![Feature::InclusiveGateway],
        (NodeKind::EventBasedGateway, _) => {
            race_features(&Vec::from_iter(outgoing().filter_map(|flow| Some(&diagram.nodes[flow.target?]))))
        }
        (NodeKind::EndEvent, [Terminate]) => vec![Feature::TerminateEnd],
        (NodeKind::ThrowEvent, []) => vec![Feature::PlainThrow],
        (NodeKind::ThrowEvent, [Message { .. }]) => vec![Feature::MessageThrow],
        (NodeKind::StartEvent, []) if has_other_start(|other| other.is_empty()) => {
            vec![Feature::SecondPlainStart]
        }
        (NodeKind::StartEvent, [] | [Timer]) if has_other_start(|other| matches!(other, [] | [Timer])) => {
            vec![Feature::SecondTimerStart]
        }
        (NodeKind::StartEvent, [Signal(_)]) => vec![Feature::SignalStart],
        (NodeKind::CatchEvent, [Signal(_)]) => vec![Feature::SignalCatch],
        (_, [Conditional]) => vec![Feature::ConditionalEvent],
        _ => Vec::new(),
    };
    if !node.kind.is_gateway() && outgoing().any(|flow| flow.conditional) {
        features.push(Feature::ConditionAfterActivity);
    }
    features
}

fn race_features(entrants: &[&Node]) -> Vec<Feature> {
    let mut messages: Vec<_> =
        entrants.iter().filter_map(|node| Some(&node.settings().message.as_ref()?.name)).collect();
    messages.order();
    let features = [
        (Feature::ReceiveTaskInRace, entrants.iter().any(|node| node.kind == NodeKind::ReceiveTask)),
        (
            Feature::OddTriggerInRace,
            entrants.iter().any(|node| node.kind == NodeKind::CatchEvent && node.definitions.len() != 1),
        ),
        (
            Feature::MessageTwiceInRace,
            messages.windows(2).any(|pair| pair[0] == pair[1] && !pair[0].is_empty()),
        ),
    ];
    features.into_iter().filter_map(|(feature, is_used)| is_used.then_some(feature)).collect()
}
