//! An event lies on the border of an activity in the picture, but is not attached to it in the file.

use super::*;
use crate::diagram::EventDefinition;

pub const KIND: Kind = Kind {
    name: "attach-border-event",
    impact: Impact::Restores,
    unless: &["attach-border-event", "attach-loose-arrow"],
    propose,
};

/// Each event is compared with every activity.
const MOST_EVENTS: usize = 8;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    // In a scope with no start event, a node with no way in starts a second path.
    let mut events = match (fault.doubling(), &fault.cause) {
        (Some((merge, _)), _) => context.walk(merge, End::Source, None).nodes,
        (_, &Cause::NeverTriggered { receiver }) => vec![receiver],
        _ => context.missing_targets(fault),
    };
    events.retain(|&event| is_unattached(context, event));
    let attach = |event| {
        let host = host_under(context, event)?;
        let title = format!("Attach {} to {} as a boundary event", context.label(event), context.label(host));
        Some(Change::AttachEvent { event, host }.titled(title))
    };
    events.into_iter().take(MOST_EVENTS).filter_map(attach).collect()
}

fn is_unattached(context: &Context, event: NodeId) -> bool {
    use EventDefinition::{Compensate, Link, Terminate};
    let node = &context.diagram.nodes[event];
    matches!(node.kind, NodeKind::CatchEvent | NodeKind::BoundaryEvent)
        && node.attached_to.is_none()
        && context.incoming(event).is_empty()
        && !node.definitions.iter().any(|it| matches!(it, Link(_) | Terminate | Compensate(_)))
}

fn host_under(context: &Context, event: NodeId) -> Option<NodeId> {
    let (plane, own) = context.place(event)?;
    let has_it_on_border = |&host: &NodeId| {
        context.kind(host).is_activity()
            && context.share_scope(host, event)
            && !context.diagram.nodes[host].triggered_by_event
            && context.place(host).is_some_and(|(other, bounds)| {
                other == plane && bounds.overlaps(own.grown(1.0)) && !bounds.contains(own.grown(1.0))
            })
    };
    context.nodes().find(has_it_on_border)
}
