//! Nothing leads to a part of the process, or a path stops short of where it was to go.

use super::*;
use crate::diagram::EventDefinition;
use crate::fixes::context::{Region, can_be};
use crate::fixes::partners::{Pair, stems};

pub const KIND: Kind = Kind {
    name: "add-sequence-flow",
    impact: Impact::Invents,
    unless: &[
        "add-sequence-flow",
        "attach-loose-arrow",
        "attach-border-event",
        "rename-link",
        "make-sequence-flow",
        "make-event-intermediate",
    ],
    propose,
};

// Handicaps, in pixels of distance. A path that just stops is the likeliest to lack a flow.
const SHARED_WORD: f64 = -30.0;
const IDLE_GATEWAY: f64 = 50.0;
const SPLIT: f64 = 500.0;
const HAS_SUCCESSOR: f64 = 1000.0;
const MISMATCHED_JOIN: f64 = 700.0;
const LIES_BEHIND: f64 = 200.0;
/// Each target is compared with every node.
const MOST_TARGETS: usize = 4;

fn propose(context: &Context, fault: &Fault) -> Vec<Candidate> {
    let dead_part = start_of_dead_part(context, fault);
    let targets = dead_part.into_iter().chain(lacking_a_way_in(context, fault)).filter(|&node| takes_flows(context, node, End::Target));
    let pairs = targets.take(MOST_TARGETS).flat_map(|target| {
        let known = Target::new(context, target);
        let pairs = context.nodes().filter_map(move |source| pair(context, source, &known));
        // Only a dead part is sure to lack a flow. Elsewhere both ends must show it.
        pairs.filter(move |pair| pair.evidence == Evidence::For || Some(target) == dead_part)
    });
    let (mut plain, mut chosen) = (Vec::new(), Vec::new());
    for ([source, target], evidence) in context.likeliest(FlowType::Sequence, pairs) {
        let connect = |source| Change::Connect { flow_type: FlowType::Sequence, source, target, replaces: None };
        let flows = context.outgoing(source);
        let title = format!("Add a sequence flow from {} to {}", context.label(source), context.label(target));
        if flows.len() == 1 && !context.kind(source).is_gateway() {
            // A second flow out of the node would run beside the first. If that is wrong, a choice may do.
            let split = Change::Interpose { node: source, end: End::Source, flows: flows.to_vec(), gateway: NodeType::Exclusive };
            let title = format!("{title} through an exclusive gateway{ADD_CONDITIONS}");
            chosen.push(Candidate::new(title, vec![split, connect(context.nodes().end)]).with(Evidence::Guess));
        }
        let note = if context.chooses_by_conditions(source) { " (then add its condition)" } else { "" };
        plain.push(connect(source).titled(title + note).with(evidence));
    }
    plain.extend(chosen.into_iter().take(1));
    plain
}

fn start_of_dead_part(context: &Context, fault: &Fault) -> Option<NodeId> {
    match fault.cause {
        Cause::Unconnected { origin } => Some(origin),
        // A loop with no way in has no node without an incoming flow.
        Cause::NeverReached { blocker: None } => fault.node().filter(|&node| {
            context.walk(node, End::Source, None).nodes.iter().all(|&before| !context.runs(before))
        }),
        _ => None,
    }
}

/// The nodes of the fault's process that are no finding themselves, but look as if a flow to them were missing.
fn lacking_a_way_in(context: &Context, fault: &Fault) -> Vec<NodeId> {
    if fault.doubling().is_some() || matches!(fault.cause, Cause::Unconnected { .. }) {
        return Vec::new();
    }
    let process = context.diagram.process_of(context.node_of(fault.element));
    let wants_flows = fault.blocked_join().is_some() || start_of_dead_part(context, fault).is_some();
    let lacks_flow = |&node: &NodeId| {
        let is_stranded = context.kind(node).is_event() && context.incoming(node).is_empty() && !context.runs(node);
        (is_stranded || (wants_flows && context.is_idle_gateway(node))) && context.diagram.process_of(node) == process
    };
    context.nodes().filter(lacks_flow).collect()
}

fn takes_flows(context: &Context, node: NodeId, end: End) -> bool {
    let node = &context.diagram.nodes[node];
    let jumps = node.definitions.iter().any(|it| matches!(it, EventDefinition::Link(_)))
        && (node.kind == NodeKind::ThrowEvent) == (end == End::Source);
    let compensates = node.kind == NodeKind::BoundaryEvent
        && node.definitions.iter().any(|it| matches!(it, EventDefinition::Compensate(_)));
    can_be(node.kind, end) && !(jumps || compensates || node.triggered_by_event || node.for_compensation)
}

struct Target {
    node: NodeId,
    after: Region,
    words: Vec<String>,
    /// The kind of node at which the path from the target first meets one that runs.
    rejoins_at: Option<NodeKind>,
}

impl Target {
    fn new(context: &Context, node: NodeId) -> Self {
        let after = context.walk(node, End::Target, None);
        let meeting = after.nodes.iter().find(|&&later| context.predecessors(later).any(|other| context.runs(other)));
        let rejoins_at = meeting.map(|&meeting| context.kind(meeting));
        Self { node, after, words: stems(context.name(Element::Node(node))), rejoins_at }
    }
}

fn pair(context: &Context, source: NodeId, &Target { node: target, ref after, ref words, rejoins_at }: &Target) -> Option<Pair> {
    let (kind, branches) = (context.kind(source), context.outgoing(source).len());
    let is_race = kind == NodeKind::EventBasedGateway;
    let fits = source != target
        && context.share_scope(source, target)
        && context.runs(source)
        && takes_flows(context, source, End::Source)
        && (!is_race || context.can_race(target))
        && context.successors(source).all(|next| next != target);
    let is_parallel = |kind| kind == NodeKind::ParallelGateway;
    let is_mismatched = kind.is_gateway() && rejoins_at.is_some_and(|join| is_parallel(join) != is_parallel(kind));
    let (handicap, evidence) = match branches {
        _ if !fits => return None,
        0 => (0.0, Evidence::For),
        _ if context.is_idle_gateway(source) => (IDLE_GATEWAY, Evidence::For),
        _ if is_race => (SPLIT, Evidence::For),
        2.. if is_mismatched => (SPLIT + MISMATCHED_JOIN, Evidence::Guess),
        2.. if kind.is_gateway() => (SPLIT, Evidence::Guess),
        // Only a loose end or a choice leads back.
        _ if after.contains(source) => return None,
        _ => (HAS_SUCCESSOR, Evidence::Guess),
    };
    let column = |node| context.place(node).map(|(_, bounds)| bounds.centre().x);
    let behind = if column(source) > column(target) { LIES_BEHIND } else { 0.0 };
    let handicap = handicap + behind + SHARED_WORD * context.shared_words(words, source) as f64;
    Some(Pair { ends: [source, target], handicap, evidence })
}
