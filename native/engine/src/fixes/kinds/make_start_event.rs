//! A catch event with no incoming flow stands where a start event is meant.

use super::*;
use crate::diagram::EventDefinition;

pub const KIND: Kind =
    Kind { name: "make-start-event", impact: Impact::Branches, unless: &["attach-loose-arrow", "attach-border-event"], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let origin = if let Cause::Unconnected { origin } = fault.cause { Some(origin) } else { None };
    let can_start = |&event: &NodeId| {
        use EventDefinition::{Conditional, Message, Signal, Timer};
        let node = &context.diagram.nodes[event];
        node.kind == NodeKind::CatchEvent
            && context.incoming(event).is_empty()
            && node.parent.is_some_and(|scope| context.kind(scope) == NodeKind::Process)
            && node
                .definitions
                .iter()
                .all(|definition| matches!(definition, Message { .. } | Timer | Conditional | Signal(_)))
    };
    let retype = |node| {
        Change::Retype { node, to: NodeType::Start }
            .titled(format!("Make {} a start event", context.label(node)))
    };
    origin.into_iter().chain(context.starved(fault)).filter(can_start).map(retype).collect()
}
