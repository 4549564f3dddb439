//! A boundary event leaves its activity running, though its path is drawn as an alternative.

use super::*;

pub const KIND: Kind = Kind {
    name: "make-boundary-interrupting",
    impact: Impact::Branches,
    unless: &["make-boundary-interrupting", "make-join-parallel", "add-parallel-join"],
    propose,
};

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let events = context.merge_of(fault).map(|merge| context.side_events_before(merge)).unwrap_or_default();
    let interrupt = |event| {
        Change::Interrupt { event }.titled(format!("Let {} interrupt its activity", context.label(event)))
    };
    events.into_iter().map(interrupt).collect()
}
