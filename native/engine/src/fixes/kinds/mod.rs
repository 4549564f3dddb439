//! The kinds of fix. Each only proposes; whether a proposal helps is found out by trying it.

use super::change::{Candidate, Change};
use super::context::Context;
use super::intent::Evidence;
use crate::analysis::{Cause, Fault};
use crate::diagram::{Element, NodeId, NodeKind};
use crate::edit::{End, FlowType, NodeType};

pub struct Kind {
    /// Public API.
    pub name: &'static str,
    pub impact: Impact,
    /// It is not tried for a finding that has a fix of one of these kinds. Its own name there stops it at
    /// its first success.
    pub unless: &'static [&'static str],
    /// The likeliest first.
    pub propose: fn(&Context, &Fault) -> Vec<Candidate>,
}

/// How far a fix departs from what was drawn. This is the first measure of its size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Impact {
    /// It makes the file say what the picture shows.
    Restores,
    /// It changes how paths meet or end.
    Joins,
    /// It changes which paths are taken.
    Branches,
    /// It adds a path that nobody drew.
    Invents,
}

macro_rules! kinds {
    ($($module:ident,)*) => {
        $(mod $module;)*
        /// In the order in which they are tried, which also breaks ties in the ranking.
        pub const KINDS: &[Kind] = &[$($module::KIND),*];
    };
}

kinds! {
    attach_loose_arrow,
    attach_border_event,
    rename_link,
    make_message_flow,
    make_sequence_flow,
    make_event_intermediate,
    remove_duplicate_flow,
    join_before_looping,
    make_join_parallel,
    make_join_exclusive,
    split_end_event,
    add_parallel_join,
    merge_alternatives,
    end_side_path,
    make_gateway_event_based,
    add_event_based_gateway,
    make_split_exclusive,
    add_exclusive_split,
    make_split_parallel,
    make_boundary_interrupting,
    make_join_inclusive,
    add_inclusive_join,
    make_end_terminating,
    make_start_event,
    make_event_throw,
    add_message_flow,
    add_sequence_flow,
    add_loop_exit,
    add_timeout,
}

const ADD_CONDITIONS: &str = " (then add conditions to its branches)";

/// Changes a gateway's type, under a title that says what becomes of its conditions.
fn retype_gateway(context: &Context, node: NodeId, to: NodeType, role: &str) -> Candidate {
    let adjective = match to {
        NodeType::Parallel => "a parallel",
        NodeType::Inclusive => "an inclusive",
        NodeType::EventBased => "an event-based",
        _ => "an exclusive",
    };
    let chose_before = NodeType::of(context.kind(node)).is_some_and(NodeType::reads_conditions);
    let note = match to.reads_conditions() {
        true if !chose_before && context.lacks_conditions(node) => ADD_CONDITIONS,
        false if context.has_conditions(node) => " (drops its conditions)",
        _ => "",
    };
    Change::Retype { node, to }.titled(format!("Make {} {adjective} {role}{note}", context.label(node)))
}

/// Changes each gateway before the fault that is of one of these kinds and only splits.
fn retype_splits(
    context: &Context,
    fault: &Fault,
    from: [NodeKind; 2],
    to: NodeType,
    evidence: impl Fn(NodeId) -> Evidence,
) -> Vec<Candidate> {
    let splits = context.splits_before(fault, |kind| from.contains(&kind)).into_iter();
    let pure = splits.filter(|&split| context.incoming(split).len() < 2);
    pure.map(|split| retype_gateway(context, split, to, "split").with(evidence(split))).collect()
}

/// A join for the flows that carry a doubling, unless the merge is a gateway that can itself become that join.
fn join_before_merge(context: &Context, fault: &Fault, gateway: NodeType, words: &str) -> Option<Candidate> {
    let node = context.merge_of(fault)?;
    let flows = context.concurrent_flows(fault, node);
    let is_whole = flows.len() == context.incoming(node).len() && context.outgoing(node).len() < 2;
    let fits = match context.kind(node) {
        NodeKind::ExclusiveGateway => !is_whole,
        NodeKind::EventBasedGateway => true,
        kind => !kind.is_gateway(),
    };
    let change = Change::Interpose { node, end: End::Target, flows, gateway };
    fits.then(|| change.titled(format!("Put {words} in front of {}", context.label(node))))
}

/// Conditions say that data decides. Where a message never comes, they cannot be all that does.
fn race_evidence(context: &Context, fault: &Fault, split: NodeId) -> Evidence {
    let only_timers = context.successors(split).all(|next| context.is_timer(next));
    Evidence::for_if(fault.doubling().is_none() || !(context.has_conditions(split) || only_timers))
}
