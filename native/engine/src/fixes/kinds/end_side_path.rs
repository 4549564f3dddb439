//! The path from a non-interrupting boundary event runs back into the main path, which then runs twice.

use super::*;

pub const KIND: Kind = Kind {
    name: "end-side-path",
    impact: Impact::Joins,
    unless: &["end-side-path", "split-end-event"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let Some(merge) = context.merge_of(fault) else { return Vec::new() };
    let end_path = |event| {
        let flows = context.flows_from(event, merge);
        let title = format!("End the path from {} with its own end event", context.label(event));
        let is_aside = !flows.is_empty() && flows.len() < context.incoming(merge).len();
        let changes = flows.into_iter().map(|flow| Change::OwnEnd { flow, like: None }).collect();
        is_aside.then_some(Candidate::new(title, changes))
    };
    context.side_events_before(merge).into_iter().filter_map(end_path).collect()
}
