//! Tells why a fix should not be applied unasked to a process that an engine runs.

use super::change::Change;
use super::context::Context;
use super::trial::Trial;
use crate::analysis::{Analysis, Fault};

use crate::diagram::{Element, FlowId, NodeId};
use crate::edit::{End, FlowType, NodeType};

/// One sentence, or `None` if the fix is safe. `after` is the analysis of the diagram with the changes made.
pub fn caution(context: &Context, fault: &Fault, changes: &[Change], after: &Analysis) -> Option<String> {
    // An engine does not read message flows.
    if let [Change::Connect { flow_type: FlowType::Message, replaces: None, .. }] = changes {
        return None;
    }
    let of_changes = changes.iter().find_map(|change| of_change(context, fault, change));
    of_changes.or_else(|| new_work(context, after).filter(|_| !only_unblocks(context, fault, changes)))
}

/// Tokens come to each input of a join, but never together. What follows it was drawn to run, and instances hang.
fn only_unblocks(context: &Context, fault: &Fault, changes: &[Change]) -> bool {
    let Some(join) = fault.blocked_join() else { return false };
    let is_at_join = |change: &Change| match *change {
        Change::Retype { node, .. } | Change::Interpose { node, end: End::Target, .. } => node == join,
        _ => false,
    };
    changes.iter().all(is_at_join) && context.predecessors(join).all(|before| context.runs(before))
}

fn of_change(context: &Context, fault: &Fault, change: &Change) -> Option<String> {
    let label = |node| context.label(node);
    match *change {
        Change::Retype { node, to } if to.kind().is_gateway() => of_retyped_gateway(context, fault, node, to),
        Change::Retype { node, .. } => Some(format!(
            "The engine would treat {} as another kind of event, which may need other settings.",
            label(node)
        )),
        Change::Interpose { node, end: End::Source, gateway, .. } => Some(of_split(context, node, gateway)),
        Change::Interpose { gateway, .. } => of_join(context, fault, gateway),
        Change::OwnEnd { like: Some(end), .. } => context.diagram.nodes[end].settings.is_some().then(|| {
            format!("The new end events would lack the listeners and other settings of {}.", label(end))
        }),
        Change::OwnEnd { flow, like: None } => {
            Some(format!("The path would no longer go on to {}.", label(context.diagram.flows[flow].target?)))
        }
        Change::Exit { timed: true, .. } | Change::BoundaryTimer { .. } => {
            Some("The timer has no duration yet, and ends a wait that had no limit.".into())
        }
        Change::Exit { timed: false, .. } => Some("The way out has no condition yet.".into()),
        Change::Connect { replaces: Some(Element::Flow(flow)), .. } | Change::Remove { flow } => {
            of_lost_flow(context, flow)
        }
        Change::Connect { source, target, replaces: None, .. } => {
            Some(if context.chooses_by_conditions(source) {
                format!("The flow to {} has no condition yet.", label(target))
            } else {
                format!(
                    "The engine would go on from {} to {}, which it never did.",
                    label(source),
                    label(target)
                )
            })
        }
        Change::Interrupt { event } => {
            Some(of_interruption(context, context.diagram.nodes[event].attached_to?))
        }
        Change::AttachEvent { host, .. } => Some(of_interruption(context, host)),
        Change::Terminate { .. } => {
            Some("The first branch to end would cancel the work of all others.".into())
        }
        Change::Attach { flow: Element::Flow(flow), node, .. } if !context.ill_formed.contains(&flow) => {
            Some(format!("Work that now goes on by itself would have to wait at {}.", label(node)))
        }
        Change::Connect { .. } | Change::Attach { .. } | Change::RenameLink { .. } => None,
        Change::Enclose { .. } | Change::MakeDefault { .. } | Change::PutBefore { .. } => None,
    }
}

fn of_retyped_gateway(context: &Context, fault: &Fault, gateway: NodeId, to: NodeType) -> Option<String> {
    let has_conditions = context.has_conditions(gateway);
    if has_conditions && !to.reads_conditions() {
        Some(format!("The conditions of {} would be lost.", context.label(gateway)))
    } else if context.outgoing(gateway).len() > 1 {
        Some(of_split(context, gateway, to))
    } else if has_conditions && !context.chooses_by_conditions(gateway) {
        Some(format!("The condition of {}, which the engine ignored, would count.", context.label(gateway)))
    } else {
        of_join(context, fault, to)
    }
}

fn of_split(context: &Context, split: NodeId, gateway: NodeType) -> String {
    let split_label = context.label(split);
    match gateway {
        NodeType::Parallel => format!("Every branch out of {split_label} would run in every instance."),
        NodeType::EventBased => {
            format!("Of the branches out of {split_label}, only that of the first event would run.")
        }
        _ if context.outgoing(split).len() < 2 => {
            format!("The new choice after {split_label} has no conditions yet.")
        }
        _ if context.lacks_conditions(split) => {
            format!("Only one branch out of {split_label} would run, and not all have a condition yet.")
        }
        _ => format!("Only one branch out of {split_label} would run, even if several conditions hold."),
    }
}

/// Work that merely ran twice now runs once, as was meant. But an event may come late, or never.
fn of_join(context: &Context, fault: &Fault, gateway: NodeType) -> Option<String> {
    let (merge, split) =
        fault.doubling().filter(|_| matches!(gateway, NodeType::Parallel | NodeType::Inclusive))?;
    let branches = split.map(|split| context.between(split, merge)).unwrap_or_default();
    let is_event = |&node: &NodeId| context.awaits_event(node) || context.is_side_event(node);
    let event =
        branches.into_iter().chain(split.filter(|&split| context.is_side_event(split))).find(is_event)?;
    Some(format!(
        "The path through {} and those beside it would have to wait for each other.",
        context.label(event)
    ))
}

fn of_interruption(context: &Context, host: NodeId) -> String {
    format!("The event would cancel {}, which now runs to its end.", context.label(host))
}

fn of_lost_flow(context: &Context, flow: FlowId) -> Option<String> {
    let flow = &context.diagram.flows[flow];
    let lost = match (flow.conditional, flow.settings.is_some()) {
        (true, _) => "condition",
        (_, true) => "listeners",
        _ => return None,
    };
    Some(format!("The {lost} of the flow would be lost."))
}

fn new_work(context: &Context, after: &Analysis) -> Option<String> {
    let does_something = |node: NodeId| {
        let is_silent = context.kind(node).is_gateway() || context.is_plain_end(node);
        !is_silent || context.diagram.nodes[node].settings.is_some()
    };
    let new =
        || context.nodes().filter(|&node| after.ran[node] && !context.runs(node) && does_something(node));
    let node = new().find(|&node| context.kind(node).is_activity()).or_else(|| new().next())?;
    Some(format!("The engine would run {}, which never ran.", context.label(node)))
}

/// An engine's inclusive join can hang where that of the standard does not.
pub fn hang(context: &Context, trial: &Trial) -> Option<String> {
    let is_altered =
        |id: &str| trial.draft.altered.iter().any(|&node| trial.draft.diagram.nodes[node].id == id);
    let engine = context.checked.model.platform.engine().name;
    let at_new_joins = trial.hazards.iter().filter(|hang| is_altered(&hang.site.id));
    Some(match at_new_joins.min_by_key(|hang| hang.obstacle.is_some())?.obstacle {
        None => format!("On {engine}, the inclusive join can wait forever."),
        Some(_) => format!("It could not be shown that the inclusive join never hangs on {engine}."),
    })
}
