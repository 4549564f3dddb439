//! Shows by the structure alone that two events never listen at once.

use super::paths::Ahead;
use crate::diagram::{NodeId, NodeKind};
use crate::model::{Behaviour, Model};

/// For more events than these, a run is the cheaper way to tell.
const MOST_EVENTS: usize = 64;

/// Two of the events may listen in one instance at once: for the same token, for one token and a scope
/// around it, or for two tokens that have been split.
pub fn may_listen_together(model: &Model, events: &[NodeId]) -> bool {
    if events.len() > MOST_EVENTS {
        return true;
    }
    let holders: Vec<_> = events.iter().map(|&event| holder_of(model, event)).collect();
    let is_nested = |inner: usize| {
        let is_other_holder = |node| (0..holders.len()).any(|outer| outer != inner && holders[outer] == node);
        model.diagram.ancestry(holders[inner]).any(is_other_holder)
    };
    if (0..holders.len()).any(is_nested) {
        return true;
    }
    let mut forks = (0..model.diagram.nodes.len()).filter(|&node| model.adds_token(node)).peekable();
    if forks.peek().is_none() {
        return false;
    }
    let aheads: Vec<_> = events.iter().map(|&event| Ahead::new(model, [event])).collect();
    let count_ahead = |node: NodeId| aheads.iter().filter(|ahead| ahead.of_node(node)).count();
    forks.any(|fork| match model.interrupts(fork) {
        true => {
            let branches = model.outgoing.of(fork).iter().map(|&arc| model.arcs[arc].target);
            count_ahead(fork) > 1 && branches.filter(|&next| count_ahead(next) > 0).count() > 1
        }
        false => count_ahead(fork) > 0,
    })
}

/// The node in which a token rests while the event listens.
pub fn holder_of(model: &Model, event: NodeId) -> NodeId {
    let mut sources = model.incoming.of(event).iter().map(|&arc| model.arcs[arc].source);
    match model.behaviour[event] {
        Behaviour::Boundary => model.host_of(event).unwrap_or(event),
        Behaviour::Start => model.scope_of(model.scope_of(event)),
        _ => sources.find(|&source| model.kind(source) == NodeKind::EventBasedGateway).unwrap_or(event),
    }
}
