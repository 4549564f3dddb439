//! Branches that run at the same time share an end event.

use super::*;

pub const KIND: Kind =
    Kind { name: "split-end-event", impact: Impact::Joins, unless: &["remove-duplicate-flow"], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(end) = fault.node().filter(|&end| context.merge_of(fault) == Some(end)) else { return Vec::new() };
    // Copies of an end event that throws something would still throw it twice.
    if !context.diagram.nodes[end].definitions.is_empty() || !context.messages_at(end, End::Source).is_empty() {
        return Vec::new();
    }
    // The flow that is most in line with the event keeps it.
    let row = |node| context.place(node).map_or(0.0, |(_, bounds)| bounds.centre().y);
    let offsets = context.predecessors(end).map(|source| (row(source) - row(end)).abs());
    let kept =
        context.incoming(end).iter().zip(offsets).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(flow, _)| flow);
    let others = context.incoming(end).iter().filter(|&flow| Some(flow) != kept);
    let changes = others.map(|&flow| Change::OwnEnd { flow, like: Some(end) }).collect();
    vec![Candidate::new(format!("Give each flow into {} its own end event", context.label(end)), changes)]
}
