//! An arrow ends at a node in the picture, but is not attached to it in the file.

use super::*;
use crate::diagram::MessageEnd;
use crate::fixes::context::{can_be, end_of};
use crate::read::{Bounds, Point};

pub const KIND: Kind = Kind { name: "attach-loose-arrow", impact: Impact::Restores, unless: &[], propose };

/// How far, in pixels, a tip may be from a node, and how far if it points straight at it.
const NEAR: f64 = 40.0;
const AHEAD: f64 = 150.0;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let starved = context.starved(fault);
    let messages = context.diagram.message_flows.iter().enumerate().filter(|_| !starved.is_empty());
    let messages = messages
        .filter(|(_, flow)| flow.target == MessageEnd::Loose)
        .map(|(flow, _)| Element::MessageFlow(flow));
    let messages =
        messages.filter_map(|flow| attach(context, flow)).filter(|arrow| starved.contains(&arrow.ends[1]));
    let mut candidates: Vec<_> = messages.map(|arrow| arrow.candidate(context)).collect();

    // One loose arrow seldom comes alone, and the first may be of no use without the others.
    let process = context.diagram.process_of(context.node_of(fault.element));
    let arrows =
        context.ill_formed.iter().take(MOST_ARROWS).filter_map(|&flow| attach(context, Element::Flow(flow)));
    let arrows: Vec<_> = arrows.filter(|arrow| context.diagram.process_of(arrow.ends[0]) == process).collect();
    if arrows.len() > 1 {
        let title = format!("Attach the {} loose arrows to the nodes that they touch", arrows.len());
        candidates.push(Candidate::new(title, arrows.iter().flat_map(|arrow| arrow.changes.clone()).collect()));
    }
    let missing_targets = context.missing_targets(fault);
    let is_near = |arrow: &&Arrow| {
        arrows.len() == 1
            || Some(arrow.flow) == fault.loose_flow.map(Element::Flow)
            || missing_targets.contains(&arrow.ends[1])
    };
    candidates.extend(arrows.iter().filter(is_near).take(2).map(|arrow| arrow.candidate(context)));
    candidates
}

/// Each arrow is compared with every node.
const MOST_ARROWS: usize = 64;

struct Arrow {
    flow: Element,
    ends: [NodeId; 2],
    changes: Vec<Change>,
}

impl Arrow {
    fn candidate(&self, context: &Context) -> Candidate {
        let [source, target] = self.ends.map(|node| context.label(node));
        Candidate::new(format!("Attach the loose arrow from {source} to {target}"), self.changes.clone())
    }
}

fn attach(context: &Context, flow: Element) -> Option<Arrow> {
    let known = End::BOTH.map(|end| end_of(context.diagram, flow, end));
    if matches!((flow, known), (_, [Some(_), Some(_)]) | (Element::MessageFlow(_), [None, _])) {
        return None;
    }
    let source = known[0].or_else(|| touched(context, flow, End::Source, known[1]))?;
    let target = known[1].or_else(|| touched(context, flow, End::Target, Some(source)))?;
    let ends = [source, target];
    let is_sequence = matches!(flow, Element::Flow(_));
    // An arrow that lies on top of an attached one adds nothing.
    let is_new = !is_sequence || context.successors(source).all(|next| next != target);
    let fits = !is_sequence || End::BOTH.iter().all(|&end| can_be(context.kind(ends[end as usize]), end));
    let loose = End::BOTH.into_iter().filter(|&end| known[end as usize].is_none());
    let changes = loose.map(|end| Change::Attach { flow, end, node: ends[end as usize] }).collect();
    (is_new && fits).then_some(Arrow { flow, ends, changes })
}

/// The node that one tip of the arrow touches or points at, given the node at the `other` tip.
fn touched(context: &Context, flow: Element, end: End, other: Option<NodeId>) -> Option<NodeId> {
    let edge = context.layout.edge(context.diagram.id_of(flow))?;
    let (tip, before) = match (end, &edge.waypoints[..]) {
        (End::Source, &[tip, before, ..]) | (End::Target, &[.., before, tip]) => (tip, before),
        _ => return None,
    };
    let fits = |node: NodeId| match flow {
        Element::MessageFlow(_) => {
            context.receives(node) && other.is_some_and(|other| context.can_exchange(other, node))
        }
        _ => {
            let scope = |node: NodeId| context.diagram.nodes[node].parent;
            can_be(context.kind(node), end)
                && other.is_none_or(|other| other != node && scope(other) == scope(node))
        }
    };
    let gap = |node| {
        let (_, bounds) = context.place(node).filter(|&(plane, _)| plane == edge.plane)?;
        // Deep inside an expanded subprocess, a tip does not touch the subprocess.
        let is_inside = context.kind(node).is_subprocess()
            && bounds.grown(-NEAR).distance(tip) == 0.0
            && bounds.height > 3.0 * NEAR;
        let limit = if points_at(before, tip, bounds) { AHEAD } else { NEAR };
        Some((bounds.distance(tip), node)).filter(|&(gap, _)| gap <= limit && !is_inside)
    };
    // A boundary event lies on its host, and is the likelier source.
    let order = |&(gap, node): &(f64, NodeId)| gap + if context.kind(node).is_activity() { 2.0 } else { 0.0 };
    let nearest =
        context.nodes().filter(|&node| fits(node)).filter_map(gap).min_by(|a, b| order(a).total_cmp(&order(b)));
    nearest.map(|(_, node)| node)
}

fn points_at(before: Point, tip: Point, bounds: Bounds) -> bool {
    let stretch = AHEAD / before.distance(tip).max(1.0);
    let ahead = Point { x: tip.x + (tip.x - before.x) * stretch, y: tip.y + (tip.y - before.y) * stretch };
    before.in_line_with(tip) && Bounds::between(tip, ahead).overlaps(bounds)
}
