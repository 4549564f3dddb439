//! The diagram as a kind of fix sees it: its graph, its drawing, and where tokens get to.

use bitvec::prelude::*;
use once_cell::unsync::OnceCell;
use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::check::Checked;
use crate::diagram::{Diagram, Element, EventDefinition, FlowId, MessageEnd, Node, NodeId, NodeKind};
use crate::edit::End;
use crate::graphs::Lists;
use crate::read::{Bounds, Layout};
use crate::rules::words::Names;

pub struct Context<'a> {
    pub checked: &'a Checked<'a>,
    pub diagram: &'a Diagram<'a>,
    pub layout: &'a Layout<'a>,
    pub analysis: &'a Analysis,
    pub names: Names<'a>,
    /// The well-formed sequence flows that leave, and that enter, each node.
    flows: [Lists; 2],
    /// The same for message flows, of which the other end may be loose.
    messages: [Lists; 2],
    /// The nodes after, and before, each node. A boundary event comes after its host, and a link's catch after
    /// its throw.
    neighbours: [Lists; 2],
    /// The sequence flows that the check ignores.
    pub ill_formed: Vec<FlowId>,
    places: OnceCell<Vec<Option<(usize, Bounds)>>>,
    by_id: OnceCell<FxHashMap<String, Element>>,
}

/// The node at one end of a sequence flow or message flow.
pub fn end_of(diagram: &Diagram, flow: Element, end: End) -> Option<NodeId> {
    match flow {
        Element::Flow(flow) => [diagram.flows[flow].source, diagram.flows[flow].target][end as usize],
        Element::MessageFlow(flow) => {
            match [diagram.message_flows[flow].source, diagram.message_flows[flow].target][end as usize] {
                MessageEnd::Node(node) => Some(node),
                MessageEnd::Pool(_) | MessageEnd::Loose => None,
            }
        }
        Element::Node(_) => None,
    }
}

/// Whether a sequence flow may have this node at that end.
pub fn can_be(kind: NodeKind, end: End) -> bool {
    match kind {
        NodeKind::Process => false,
        NodeKind::EndEvent => end == End::Target,
        NodeKind::StartEvent | NodeKind::BoundaryEvent => end == End::Source,
        _ => true,
    }
}

impl<'a> Context<'a> {
    pub fn new(checked: &'a Checked<'a>, layout: &'a Layout<'a>) -> Self {
        let (model, diagram, nodes) = (&checked.model, checked.model.diagram, &checked.model.diagram.nodes);
        let arcs = model.arcs.iter().filter_map(|arc| Some(([arc.source, arc.target], arc.flow?)));
        let links = model
            .arcs
            .iter()
            .filter(|arc| arc.flow.is_none() && !arc.is_entry)
            .map(|arc| [arc.source, arc.target]);
        let hosts = nodes.iter().enumerate().filter_map(|(event, node)| Some([node.attached_to?, event]));
        let steps = arcs.clone().map(|arc| arc.0).chain(hosts).chain(links);
        let messages = End::BOTH.map(|end| {
            let at_end = |flow| Some((end_of(diagram, Element::MessageFlow(flow), end)?, flow));
            Lists::new(nodes.len(), (0..diagram.message_flows.len()).filter_map(at_end))
        });
        let flows =
            [0, 1].map(|end| Lists::new(nodes.len(), arcs.clone().map(|(ends, flow)| (ends[end], flow))));
        let neighbours =
            [0, 1].map(|end| Lists::new(nodes.len(), steps.clone().map(|ends| (ends[end], ends[1 - end]))));
        Self {
            names: Names::new(diagram),
            diagram,
            checked,
            layout,
            analysis: &checked.analysis,
            flows,
            messages,
            neighbours,
            ill_formed: model.ill_formed.iter().map(|&(flow, _)| flow).collect(),
            places: OnceCell::new(),
            by_id: OnceCell::new(),
        }
    }

    pub fn element(&self, id: &str) -> Option<Element> {
        let with_id = |element| (self.diagram.id_of(element).to_owned(), element);
        self.by_id.get_or_init(|| self.diagram.elements().map(with_id).collect()).get(id).copied()
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        self.diagram.nodes[node].kind
    }

    pub fn nodes(&self) -> std::ops::Range<NodeId> {
        0..self.diagram.nodes.len()
    }

    /// The well-formed sequence flows that have the node at that end.
    pub fn flows_at(&self, node: NodeId, end: End) -> &[FlowId] {
        self.flows[end as usize].of(node)
    }

    pub fn incoming(&self, node: NodeId) -> &[FlowId] {
        self.flows_at(node, End::Target)
    }

    pub fn outgoing(&self, node: NodeId) -> &[FlowId] {
        self.flows_at(node, End::Source)
    }

    pub fn messages_at(&self, node: NodeId, end: End) -> &[usize] {
        self.messages[end as usize].of(node)
    }

    /// The source and target of a flow that has a node at both ends.
    pub fn ends(&self, flow: Element) -> Option<[NodeId; 2]> {
        Some([end_of(self.diagram, flow, End::Source)?, end_of(self.diagram, flow, End::Target)?])
    }

    pub fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.outgoing(node).iter().filter_map(|&flow| self.diagram.flows[flow].target)
    }

    pub fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.incoming(node).iter().filter_map(|&flow| self.diagram.flows[flow].source)
    }

    /// `start` and the nodes after it (`End::Target`) or before it, nearest first. No path goes through `wall`.
    pub fn walk(&self, start: NodeId, towards: End, wall: Option<NodeId>) -> Region {
        let mut region = Region { nodes: vec![start], members: bitvec![0; self.diagram.nodes.len()] };
        region.members.set(start, true);
        let mut next = 0;
        while let Some(&node) = region.nodes.get(next) {
            next += 1;
            for &neighbour in
                self.neighbours[towards.opposite() as usize].of(node).iter().filter(|_| Some(node) != wall)
            {
                if !region.members.replace(neighbour, true) {
                    region.nodes.push(neighbour);
                }
            }
        }
        region
    }

    pub fn runs(&self, node: NodeId) -> bool {
        self.analysis.ran[node]
    }

    pub fn is_message_event(&self, node: NodeId) -> bool {
        self.diagram.nodes[node]
            .definitions
            .iter()
            .any(|definition| matches!(definition, EventDefinition::Message { .. }))
    }

    pub fn receives(&self, node: NodeId) -> bool {
        let catches =
            matches!(self.kind(node), NodeKind::CatchEvent | NodeKind::StartEvent | NodeKind::BoundaryEvent);
        self.kind(node) == NodeKind::ReceiveTask || (catches && self.is_message_event(node))
    }

    pub fn sends(&self, node: NodeId) -> bool {
        let throws = matches!(self.kind(node), NodeKind::ThrowEvent | NodeKind::EndEvent);
        self.kind(node) == NodeKind::SendTask || (throws && self.is_message_event(node))
    }

    pub fn is_timer(&self, node: NodeId) -> bool {
        self.diagram.nodes[node].definitions.contains(&EventDefinition::Timer)
    }

    /// The name by which a link event finds its partner.
    pub fn link_name(&self, event: NodeId) -> Option<&'a str> {
        self.diagram.nodes[event].link_name()
    }

    /// Whether a token stays at the node until a message, a time, a signal or a condition comes.
    pub fn awaits_event(&self, node: NodeId) -> bool {
        matches!(self.kind(node), NodeKind::CatchEvent | NodeKind::ReceiveTask)
            && self.link_name(node).is_none()
    }

    pub fn is_plain_end(&self, node: NodeId) -> bool {
        self.kind(node) == NodeKind::EndEvent && self.diagram.nodes[node].definitions.is_empty()
    }

    pub fn share_scope(&self, a: NodeId, b: NodeId) -> bool {
        self.diagram.nodes[a].parent == self.diagram.nodes[b].parent
    }

    pub fn boundary_events(&self, host: NodeId) -> impl Iterator<Item = NodeId> {
        self.neighbours[0].of(host).iter().copied().filter(|&next| self.kind(next) == NodeKind::BoundaryEvent)
    }

    /// Whether BPMN lets the node follow an event-based gateway.
    pub fn can_race(&self, node: NodeId) -> bool {
        self.awaits_event(node)
            && self.incoming(node).len() <= 1
            && self.boundary_events(node).next().is_none()
    }

    /// Whether a message flow may join the two: they are in different pools of one collaboration.
    pub fn can_exchange(&self, a: NodeId, b: NodeId) -> bool {
        let pools = [a, b].map(|node| self.diagram.pool_of(self.diagram.process_of(node)));
        matches!(pools, [Some(a), Some(b)] if a.process != b.process && a.collaboration == b.collaboration)
    }

    /// The plane that shows the node, and where.
    pub fn place(&self, node: NodeId) -> Option<(usize, Bounds)> {
        let look_up = |node: &Node| self.layout.shape(&node.id).map(|shape| (shape.plane, shape.bounds));
        self.places.get_or_init(|| self.diagram.nodes.iter().map(look_up).collect())[node]
    }

    pub fn name(&self, element: Element) -> &'a str {
        match element {
            Element::Node(node) => &self.diagram.nodes[node].name,
            Element::Flow(flow) => &self.diagram.flows[flow].name,
            Element::MessageFlow(flow) => &self.diagram.message_flows[flow].name,
        }
    }

    pub fn label(&self, node: NodeId) -> String {
        self.names.node(node)
    }
}

pub struct Region {
    pub nodes: Vec<NodeId>,
    members: BitVec,
}

impl Region {
    pub fn contains(&self, node: NodeId) -> bool {
        self.members[node]
    }
}
