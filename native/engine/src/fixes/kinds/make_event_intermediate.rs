//! A flow leaves an end event or enters a start event in the middle of a path.

use super::*;
use crate::diagram::EventDefinition;

pub const KIND: Kind = Kind {
    name: "make-event-intermediate",
    impact: Impact::Restores,
    unless: &["make-event-intermediate"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    use EventDefinition::{Compensate, Conditional, Escalation, Message, Signal, Timer};
    let retype = |flow| {
        let [source, target] = context.ends(Element::Flow(flow))?;
        let (from, to) = (&context.diagram.nodes[source], &context.diagram.nodes[target]);
        let can_throw = from
            .definitions
            .iter()
            .all(|it| matches!(it, Message { .. } | Signal(_) | Escalation(_) | Compensate(_)));
        let can_catch =
            to.definitions.iter().all(|it| matches!(it, Message { .. } | Signal(_) | Timer | Conditional));
        let in_event_subprocess =
            to.parent.is_some_and(|scope| context.diagram.nodes[scope].triggered_by_event);
        let (node, to) = match (from.kind, to.kind) {
            _ if from.parent != to.parent => return None,
            (NodeKind::EndEvent, _) if can_throw => (source, NodeType::Throw),
            (_, NodeKind::StartEvent) if to.definitions.is_empty() && !in_event_subprocess => {
                (target, NodeType::Throw)
            }
            (_, NodeKind::StartEvent) if can_catch && !in_event_subprocess => (target, NodeType::Catch),
            _ => return None,
        };
        Some(Change::Retype { node, to }.titled(format!("Make {} an intermediate event", context.label(node))))
    };
    context.ill_formed_near(fault).filter_map(retype).collect()
}
