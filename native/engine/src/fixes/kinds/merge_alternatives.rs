//! A parallel join has alternatives among its inputs: branches of one choice, a boundary path and the normal
//! one, or the way into a loop and the way back.

use super::*;
use crate::sorting::Sorting;
use crate::diagram::FlowId;

pub const KIND: Kind = Kind {
    name: "merge-alternatives",
    impact: Impact::Joins,
    unless: &["merge-alternatives", "make-join-exclusive", "attach-loose-arrow"],
    propose,
};

/// How far back from the join a choice is looked for.
const MOST_CHOICES: usize = 8;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(node) = fault.blocked_join() else { return Vec::new() };
    let inputs = context.incoming(node);
    let mut groups: Vec<Vec<FlowId>> = Vec::new();
    if inputs.len() > 2 {
        let before = context.walk(node, End::Source, None);
        let hosts = before.nodes.iter().filter_map(|&other| match context.kind(other) {
            NodeKind::BoundaryEvent => context.diagram.nodes[other].attached_to,
            NodeKind::ExclusiveGateway | NodeKind::EventBasedGateway if context.outgoing(other).len() > 1 => {
                Some(other)
            }
            _ => None,
        });
        groups.extend(hosts.take(MOST_CHOICES).map(|choice| context.flows_from(choice, node)));
        groups.retain(|group| group.len() > 1 && group.len() < inputs.len());
        // An outer choice covers the inner ones.
        groups.order_by_key(|group| std::cmp::Reverse(group.len()));
    }
    let mut apart: Vec<Vec<FlowId>> = Vec::new();
    for group in groups {
        if apart.iter().flatten().all(|flow| !group.contains(flow)) {
            apart.push(group);
        }
    }
    let whole = (context.outgoing(node).len() > 1).then(|| vec![inputs.to_vec()]);
    let merge = |groups: Vec<Vec<FlowId>>| {
        let title = format!("Merge the alternative paths into {} with an exclusive gateway", context.label(node));
        let interpose = |flows| Change::Interpose { node, end: End::Target, flows, gateway: NodeType::Exclusive };
        Candidate::new(title, groups.into_iter().map(interpose).collect())
    };
    Some(apart).filter(|groups| !groups.is_empty()).into_iter().chain(whole).map(merge).collect()
}
