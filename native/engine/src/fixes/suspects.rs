//! Where the cause of a fault may lie. The analysis gives a best guess; these look around it as well.

use super::context::{Context, end_of};
use crate::analysis::{Cause, Fault};
use crate::diagram::{Element, FlowId, NodeId, NodeKind};
use crate::edit::{End, NodeType};
use crate::property::Property;

/// Each suspect costs an analysis, and the nearest are the likeliest.
const MOST_SUSPECTS: usize = 3;

impl Fault {
    pub(super) fn node(&self) -> Option<NodeId> {
        if let Element::Node(node) = self.element { Some(node) } else { None }
    }

    pub(super) fn blocked_join(&self) -> Option<NodeId> {
        self.node().filter(|_| matches!(self.cause, Cause::BlockedJoin { .. }))
    }

    /// The nodes that have a part in the fault.
    pub(super) fn causes(&self) -> impl Iterator<Item = NodeId> {
        let named = match self.cause {
            Cause::DoubleToken { merge, split } | Cause::DoubleEnd { merge, split } => [Some(merge), split],
            Cause::BlockedJoin { choice, .. } => [choice, None],
            Cause::MessageNotSent { sender, choice } => [Some(sender), choice],
            Cause::CircularWait { other: node } | Cause::MissedSignal { thrower: node } => [Some(node), None],
            _ => [None; 2],
        };
        named.into_iter().chain([self.node()]).flatten()
    }

    /// The node at which two tokens meet, and the one that made them.
    pub(super) fn doubling(&self) -> Option<(NodeId, Option<NodeId>)> {
        match self.cause {
            Cause::DoubleToken { merge, split } | Cause::DoubleEnd { merge, split } => Some((merge, split)),
            _ => None,
        }
    }
}

impl Context<'_> {
    /// The node at which the fault's tokens meet, if it has several incoming flows.
    pub fn merge_of(&self, fault: &Fault) -> Option<NodeId> {
        fault.doubling().map(|(merge, _)| merge).filter(|&merge| self.incoming(merge).len() > 1)
    }

    /// The nodes that pass `test` and split towards the fault, the analysis's own guess first.
    pub fn splits_before(&self, fault: &Fault, test: impl Fn(NodeKind) -> bool) -> Vec<NodeId> {
        let (node, guess) = match (&fault.cause, fault.node()) {
            (&Cause::BlockedJoin { choice, .. }, Some(join)) => (join, choice),
            _ => match fault.doubling() {
                Some(doubling) => doubling,
                None => return Vec::new(),
            },
        };
        let before = self.walk(node, End::Source, None);
        let is_suspect = |&split: &NodeId| {
            let towards = self.successors(split).filter(|&next| before.contains(next)).count();
            test(self.kind(split))
                && self.outgoing(split).len() > 1
                && (towards > 1 || (Some(split) == guess && fault.doubling().is_some()))
        };
        // A split whose branches have met again on the way is innocent.
        let others = before.nodes.iter().copied().filter(|&other| Some(other) != guess).filter(is_suspect);
        let is_link = self.link_name(node).is_some();
        let others =
            others.take(4 * MOST_SUSPECTS).filter(|&other| is_link || self.flows_from(other, node).len() > 1);
        guess.filter(is_suspect).into_iter().chain(others).take(MOST_SUSPECTS).collect()
    }

    /// The incoming flows of `node` that a token from `split` can take before it has passed `node`.
    pub fn flows_from(&self, split: NodeId, node: NodeId) -> Vec<FlowId> {
        let after = self.walk(split, End::Target, Some(node));
        let leads_here = |source| source != node && after.contains(source);
        self.incoming(node)
            .iter()
            .copied()
            .filter(|&flow| self.diagram.flows[flow].source.is_some_and(leads_here))
            .collect()
    }

    /// The incoming flows of the merge that carry the fault's tokens, which leaves out a loop's way back.
    pub fn concurrent_flows(&self, fault: &Fault, merge: NodeId) -> Vec<FlowId> {
        let flows = fault.doubling().and_then(|(_, split)| split).map(|split| self.flows_from(split, merge));
        flows.filter(|flows| flows.len() > 1).unwrap_or_else(|| self.incoming(merge).to_vec())
    }

    /// The receivers that wait for a message in vain.
    pub fn starved(&self, fault: &Fault) -> Vec<NodeId> {
        let node = match fault.cause {
            Cause::NoMessageFlow | Cause::MessageNotSent { .. } | Cause::CircularWait { .. } => fault.node(),
            Cause::NeverTriggered { receiver } => Some(receiver),
            _ => None,
        };
        let behind = node.filter(|&node| self.kind(node) == NodeKind::EventBasedGateway).into_iter();
        let waiting = node.into_iter().chain(behind.flat_map(|gateway| self.successors(gateway)));
        waiting.filter(|&node| self.receives(node)).collect()
    }

    /// The splits before the fault, or before the sender that it waits for, whose branches all begin with a wait.
    pub fn races_before(&self, fault: &Fault) -> Vec<NodeId> {
        let is_race = |&split: &NodeId| {
            self.kind(split) != NodeKind::EventBasedGateway && self.branches_can_race(split)
        };
        let stall = fault.cause.property() == Property::OptionToComplete;
        let starts: Vec<_> = match fault.doubling() {
            Some((merge, _)) => vec![merge],
            None if stall => fault.node().into_iter().chain(fault.causes()).collect(),
            None => self.starved(fault),
        };
        let before = starts.into_iter().flat_map(|start| self.walk(start, End::Source, None).nodes);
        before.filter(is_race).take(MOST_SUSPECTS).collect()
    }

    /// The non-interrupting boundary events from which a path leads to the node.
    pub fn side_events_before(&self, node: NodeId) -> Vec<NodeId> {
        let before = self.walk(node, End::Source, None).nodes.into_iter();
        before.filter(|&event| self.is_side_event(event)).take(MOST_SUSPECTS).collect()
    }

    pub fn is_side_event(&self, event: NodeId) -> bool {
        self.kind(event) == NodeKind::BoundaryEvent && self.diagram.nodes[event].non_interrupting
    }

    /// The nodes on the paths from `split` to `merge`, without those two.
    pub fn between(&self, split: NodeId, merge: NodeId) -> Vec<NodeId> {
        let before = self.walk(merge, End::Source, Some(split));
        let mut nodes = self.walk(split, End::Target, Some(merge)).nodes;
        nodes.retain(|&node| before.contains(node) && node != split && node != merge);
        nodes
    }

    /// The node itself, or the one that a flow leaves.
    pub fn node_of(&self, element: Element) -> NodeId {
        match element {
            Element::Node(node) => node,
            flow => end_of(self.diagram, flow, End::Source).unwrap_or_default(),
        }
    }

    /// The nodes that a missing flow would have led to.
    pub fn missing_targets(&self, fault: &Fault) -> Vec<NodeId> {
        match &fault.cause {
            &Cause::Unconnected { origin } => vec![origin],
            Cause::BlockedJoin { missing, .. } => {
                let sources = missing.iter().filter_map(|&flow| self.diagram.flows[flow].source);
                let before = sources
                    .take(MOST_SUSPECTS)
                    .flat_map(|source| self.walk(source, End::Source, fault.node()).nodes);
                before.filter(|&node| self.incoming(node).is_empty()).collect()
            }
            _ => self.starved(fault),
        }
    }

    /// The ignored sequence flows that may be behind the fault.
    pub fn ill_formed_near(&self, fault: &Fault) -> impl Iterator<Item = FlowId> {
        let (missing_targets, named) = (
            if self.ill_formed.is_empty() { Vec::new() } else { self.missing_targets(fault) },
            fault.loose_flow,
        );
        let is_near = move |&flow: &FlowId| {
            Some(flow) == named
                || self.diagram.flows[flow].target.is_some_and(|target| missing_targets.contains(&target))
        };
        self.ill_formed.iter().copied().filter(is_near).take(MOST_SUSPECTS)
    }

    /// Whether a condition or a default flow picks among the node's outgoing flows.
    pub fn has_conditions(&self, node: NodeId) -> bool {
        self.diagram.nodes[node].default_flow.is_some()
            || self.outgoing(node).iter().any(|&flow| self.diagram.flows[flow].conditional)
    }

    /// Whether the node is a gateway that reads the conditions of its outgoing flows, and has such a flow.
    pub fn chooses_by_conditions(&self, node: NodeId) -> bool {
        NodeType::of(self.kind(node)).is_some_and(NodeType::reads_conditions)
            && !self.outgoing(node).is_empty()
    }

    /// Whether a gateway that chose among the node's outgoing flows would lack a condition.
    pub fn lacks_conditions(&self, node: NodeId) -> bool {
        let is_bare = |&flow: &FlowId| {
            !self.diagram.flows[flow].conditional && self.diagram.nodes[node].default_flow != Some(flow)
        };
        self.outgoing(node).len() > 1 && self.outgoing(node).iter().any(is_bare)
    }
}
