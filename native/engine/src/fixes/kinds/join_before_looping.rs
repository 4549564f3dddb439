//! A loop goes back to a split from one of its branches, so each round leaves a token on the others.

use super::*;

pub const KIND: Kind = Kind { name: "join-before-looping", impact: Impact::Branches, unless: &[], propose };

/// The join and the choice right before it change places. The way out of the loop keeps its condition.
fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(join) = fault.blocked_join() else { return Vec::new() };
    let &[after_join] = context.outgoing(join) else { return Vec::new() };
    let swap = |&way_out: &usize| {
        let ([choice, _], [_, next]) =
            (context.ends(Element::Flow(way_out))?, context.ends(Element::Flow(after_join))?);
        let &[into_choice] = context.incoming(choice) else { return None };
        let loops_back = || {
            let ahead = context.walk(choice, End::Target, Some(join));
            context.predecessors(choice).chain(context.predecessors(join)).all(|node| ahead.contains(node))
        };
        if context.kind(choice) != NodeKind::ExclusiveGateway || !loops_back() {
            return None;
        }
        let lead = |(flow, node)| Change::Attach { flow: Element::Flow(flow), end: End::Target, node };
        let title = format!("Join the branches at {} before the loop goes round", context.label(join));
        Some(Candidate::new(title, [(into_choice, join), (after_join, choice), (way_out, next)].map(lead).into()))
    };
    context.incoming(join).iter().filter_map(swap).collect()
}
