//! A boundary event leaves its activity running, though its path is drawn as an alternative.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-boundary-interrupting",
    impact: Impact::Branches,
    unless: &["make-boundary-interrupting", "make-join-parallel", "add-parallel-join"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let interrupt = |event| Change::Interrupt { event }.titled(format!("Let {} interrupt its activity", context.label(event)));
    if let Some(merge) = context.merge_of(fault) {
        // A path that shares only its end with the main one may well run beside it.
        let rejoins = |event| !context.reads_as_reminder(event) && context.has_work_from(merge);
        let events = context.side_events_before(merge).into_iter();
        return events.map(|event| interrupt(event).with(Evidence::for_if(rejoins(event)))).collect();
    }
    // The event may be the way out of a wait or a loop that has no other.
    let is_stuck = matches!(fault.cause, Cause::MessageNotSent { .. } | Cause::CircularWait { .. } | Cause::EndlessLoop);
    let hosts = fault.node().filter(|_| is_stuck).into_iter().flat_map(|node| context.diagram.ancestry(node));
    let events = hosts.flat_map(|host| context.boundary_events(host));
    events.filter(|&event| context.is_side_event(event) && !context.reads_as_reminder(event)).map(interrupt).collect()
}
