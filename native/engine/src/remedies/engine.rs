//! The cures for a join that hangs. Each is checked by the four properties, and run as the engine would.

use super::engine_trial::{Outcome, Trial};
use crate::check::Checked;
use crate::diagram::{Element, EventDefinition, FlowId, NodeId, NodeKind};
use crate::edit::{End, FlowType, NodeType};
use crate::fixes::{Change, Context};
use crate::hazards::{AWAITED_TOKEN_LEAVES, Hazard, WAITS_ROUND_LOOP};
use crate::options::Options;
use crate::read::Bounds;
use crate::report::Fix;

/// How many splits before a join are tried as the start of its block.
const MOST_SPLITS: usize = 64;
/// How many ways out one fix leads into the join.
const MOST_WAYS_OUT: usize = 24;

pub fn fixes(context: &Context, options: &Options, checked: &Checked, hazard: &Hazard) -> Vec<Fix> {
    let Element::Node(join) = hazard.element else { return Vec::new() };
    let mut trial = Trial::new(context, options, checked, join);
    let fix = match hazard.kind {
        WAITS_ROUND_LOOP => enclose_block(context, &mut trial, join),
        AWAITED_TOKEN_LEAVES => lead_into_join(context, &mut trial, join, hazard),
        _ => None,
    };
    fix.into_iter().collect()
}

/// A join in a subprocess does not look at the tokens outside of it.
fn enclose_block(context: &Context, trial: &mut Trial, join: NodeId) -> Option<Fix> {
    let before = context.walk(join, End::Source, None).nodes.into_iter();
    let mut splits =
        before.filter(|&node| context.kind(node).is_gateway() && context.outgoing(node).len() > 1);
    let (split, nodes) = splits
        .by_ref()
        .take(MOST_SPLITS)
        .find_map(|split| Some((split, block_between(context, split, join)?)))?;
    let nodes_of = |node: NodeId| &context.diagram.nodes[node];
    // These act on the scope that they are in.
    let is_bound_to_scope = |definition: &EventDefinition| {
        matches!(
            definition,
            EventDefinition::Terminate | EventDefinition::Cancel | EventDefinition::Compensate(_)
        )
    };
    let exit = &context.diagram.flows[*context.outgoing(join).first()?];
    if nodes.iter().any(|&node| nodes_of(node).definitions.iter().any(is_bound_to_scope))
        || exit.conditional
        || !has_room_for_frame(context, &nodes)
    {
        return None;
    }
    let ends_apart =
        |&&node: &&NodeId| context.outgoing(node).is_empty() && context.link_name(node).is_none();
    let caution = nodes.iter().find(ends_apart).map(|&end| {
        format!("What follows the block would also come after the path to {}.", context.label(end))
    });
    let title = format!("Put a subprocess around the block from {} to this join", context.label(split));
    match trial.of(&[Change::Enclose { split, join, nodes }])? {
        Outcome::Cured(cure) => Some(cure.into_fix("enclose-block", title, caution)),
        Outcome::StillHangs(_) => None,
    }
}

/// The nodes from `split` to `join`, if no token comes to them but through `split`.
fn block_between(context: &Context, split: NodeId, join: NodeId) -> Option<Vec<NodeId>> {
    let region = context.walk(split, End::Target, Some(join));
    let is_within = |node: NodeId| region.contains(node) && node != join;
    let is_closed =
        |&node: &NodeId| context.predecessors(node).all(|before| is_within(before) == (node != split));
    (split != join && region.contains(join) && region.nodes.iter().all(is_closed)).then_some(region.nodes)
}

/// No other node is drawn among these, where it would seem to be in the subprocess.
fn has_room_for_frame(context: &Context, nodes: &[NodeId]) -> bool {
    let places: Vec<_> = nodes.iter().filter_map(|&node| context.place(node)).collect();
    let Some(&(plane, _)) = places.first() else { return true };
    let is_between = |other: Bounds| {
        let any = |test: &dyn Fn(Bounds) -> bool| places.iter().any(|&(_, own)| test(own));
        any(&|own| own.x < other.right())
            && any(&|own| own.right() > other.x)
            && any(&|own| own.y < other.bottom())
            && any(&|own| own.bottom() > other.y)
    };
    let others =
        context.nodes().filter(|&node| context.share_scope(node, nodes[0]) && !nodes.contains(&node));
    !others.filter_map(|node| context.place(node)).any(|(shown, other)| shown == plane && is_between(other))
}

/// The join is looked at when the token comes. Each run that still hangs shows one more way out.
fn lead_into_join(context: &Context, trial: &mut Trial, join: NodeId, hazard: &Hazard) -> Option<Fix> {
    let (mut changes, mut led): (Vec<Change>, Vec<FlowId>) = Default::default();
    let mut hazard = hazard.clone();
    let first = way_out(context, join, &hazard)?.0;
    while led.len() < MOST_WAYS_OUT {
        let (end, flow) = way_out(context, join, &hazard)?;
        led.push(flow);
        if context.kind(end) == NodeKind::EndEvent
            && context.incoming(end).iter().any(|flow| !led.contains(flow))
        {
            changes.push(Change::Attach { flow: Element::Flow(flow), end: End::Target, node: join });
        } else {
            // The event keeps its label, its listeners and its message.
            let retype = Change::Retype { node: end, to: NodeType::Throw };
            changes.extend((context.kind(end) == NodeKind::EndEvent).then_some(retype));
            changes.push(Change::Connect {
                flow_type: FlowType::Sequence,
                source: end,
                target: join,
                replaces: None,
            });
        }
        match trial.of(&changes)? {
            Outcome::StillHangs(next) => hazard = next,
            Outcome::Cured(cure) => {
                let end = context.label(first);
                let title = match led.len() {
                    1 => format!("Lead the branch that ends at {end} into this join"),
                    count => format!("Lead the {count} branches that end early into this join"),
                };
                let caution =
                    format!("What follows the join would also run when the only branch is that to {end}.");
                return Some(cure.into_fix("lead-into-join", title, Some(caution)));
            }
        }
    }
    None
}

/// Where the last token that the join waited for ends, and the flow on which it comes there.
fn way_out(context: &Context, join: NodeId, hazard: &Hazard) -> Option<(NodeId, FlowId)> {
    let &Element::Node(awaited) = hazard.related.first()? else { return None };
    let ahead = context.walk(awaited, End::Target, Some(join));
    let (coming, count) = (context.walk(join, End::Source, None), context.diagram.flows.len());
    let mut given = hazard.trace.as_ref()?.iter().rev().flat_map(|step| &step.gives);
    let mut flow = given.find_map(|&element| {
        let Element::Flow(flow) = element else { return None };
        let target = context.diagram.flows.get(flow)?.target?;
        (ahead.contains(target) && !coming.contains(target)).then_some(flow)
    })?;
    // The run stops as soon as the token has turned off, which may be before its end.
    for _ in 0..count {
        let node = context.diagram.flows[flow].target?;
        match context.outgoing(node) {
            [] if context.is_plain_end(node) || context.sends(node) || context.kind(node).is_activity() => {
                return Some((node, flow));
            }
            &[next] => flow = next,
            _ => return None,
        }
    }
    None
}
