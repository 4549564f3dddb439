//! The cures for a join that hangs. Each is checked by the four properties, and run as the engine would.

use super::change::Change;
use super::context::Context;
use super::drawing::Drawer;
use super::trial::{Offer, Trial, Trials};
use crate::diagram::{Element, EventDefinition, FlowId, NodeId, NodeKind};
use crate::edit::{End, FlowType, NodeType};
use crate::read::Bounds;
use crate::report::Fix;
use crate::rules::no_engine_hangs::{self, AWAITED_TOKEN_LEAVES, WAITS_ROUND_LOOP};
use crate::rules::{Problem, Rule, no_message_races};

static RULES: [&Rule; 2] = [&no_engine_hangs::RULE, &no_message_races::RULE];

/// The trials for one join may cost this many states.
const STATES: u64 = 200_000;
/// How many splits before a join are tried as the start of its block.
const MOST_SPLITS: usize = 64;
/// How many ways out one fix leads into the join.
const MOST_WAYS_OUT: usize = 24;

pub fn fix(context: &Context, drawer: &mut Drawer, hazard: &Problem) -> Option<Fix> {
    let cure = match hazard.kind {
        WAITS_ROUND_LOOP => enclose_block,
        AWAITED_TOKEN_LEAVES => lead_into_join,
        _ => return None,
    };
    let Element::Node(join) = context.element(&hazard.site.id)? else { return None };
    let (trial, offer) = cure(context, &mut Trials::new(context, 1, STATES), join, hazard)?;
    Some(trial.to_fix(drawer, offer, vec![hazard.rule.name]))
}

/// A join in a subprocess does not look at the tokens outside of it.
fn enclose_block<'a>(
    context: &Context,
    trials: &mut Trials<'a>,
    join: NodeId,
    hazard: &Problem,
) -> Option<(Trial<'a>, Offer)> {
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
    let trial = trials.run_for_hazard(&[Change::Enclose { split, join, nodes }], &RULES)?;
    let offer = Offer { kind: "enclose-block", title, site: Element::Node(join), caution };
    trial.rest_of(hazard).is_none().then_some((trial, offer))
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
fn lead_into_join<'a>(
    context: &Context,
    trials: &mut Trials<'a>,
    join: NodeId,
    hazard: &Problem,
) -> Option<(Trial<'a>, Offer)> {
    let (mut changes, mut led): (Vec<Change>, Vec<FlowId>) = Default::default();
    let (mut end, mut flow) = way_out(context, join, hazard)?;
    let first = context.label(end);
    while led.len() < MOST_WAYS_OUT {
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
        let trial = trials.run_for_hazard(&changes, &RULES)?;
        let Some(left) = trial.rest_of(hazard) else {
            let title = match led.len() {
                1 => format!("Lead the branch that ends at {first} into this join"),
                count => format!("Lead the {count} branches that end early into this join"),
            };
            let caution = Some(format!(
                "What follows the join would also run when the only branch is that to {first}."
            ));
            return Some((
                trial,
                Offer { kind: "lead-into-join", title, site: Element::Node(join), caution },
            ));
        };
        (end, flow) = way_out(context, join, left)?;
    }
    None
}

/// Where the last token that the join waited for ends, and the flow on which it comes there.
fn way_out(context: &Context, join: NodeId, hazard: &Problem) -> Option<(NodeId, FlowId)> {
    let Element::Node(awaited) = context.element(hazard.related.first()?)? else { return None };
    let ahead = context.walk(awaited, End::Target, Some(join));
    let (coming, count) = (context.walk(join, End::Source, None), context.diagram.flows.len());
    let mut given = hazard.trace.as_ref()?.iter().rev().flat_map(|step| &step.gives);
    let mut flow = given.find_map(|id| {
        let Element::Flow(flow) = context.element(id)? else { return None };
        let target = context.diagram.flows[flow].target?;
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
