//! Two arrows join the same two nodes, often one exactly on top of the other.

use super::*;
use crate::sorting::Sorting;
use crate::diagram::SequenceFlow;

pub const KIND: Kind = Kind { name: "remove-duplicate-flow", impact: Impact::Restores, unless: &[], propose };

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(node) = fault.blocked_join().or_else(|| context.merge_of(fault)) else { return Vec::new() };
    let flows = &context.diagram.flows;
    let mut inputs = context.incoming(node).to_vec();
    // Of two twins, the one that says more comes first and stays.
    inputs.order_by_key(|&flow| (flows[flow].source, !flows[flow].conditional, flows[flow].name.is_empty()));
    let remove = |pair: &[usize]| {
        let (kept, twin) = (&flows[pair[0]], &flows[pair[1]]);
        let source = kept.source.filter(|_| kept.source == twin.source && !kept.conditional)?;
        // Two empty branches of a gateway that are drawn apart are a sketch of something, not a slip.
        let route = |flow: &SequenceFlow| context.layout.edge(&flow.id).map(|edge| edge.waypoints.len());
        if context.kind(source).is_gateway() && route(kept) != route(twin) {
            return None;
        }
        let title = format!("Remove the second flow from {} to {}", context.label(source), context.label(node));
        (twin.name.is_empty() || twin.name == kept.name)
            .then(|| Change::Remove { flow: pair[1] }.titled(title))
    };
    inputs.windows(2).filter_map(remove).take(1).collect()
}
