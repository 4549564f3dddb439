//! Puts a subprocess around a block.

use super::Draft;
use crate::diagram::{Element, Node, NodeId, NodeKind};
use crate::edit::{Edit, End, FlowType, NodeType};
use crate::fixes::drawing::{Enclosure, Figure};

impl Draft<'_> {
    /// The subprocess comes after its children, so the diagram must be put in order before it is checked.
    pub(super) fn enclose(&mut self, split: NodeId, join: NodeId, nodes: &[NodeId]) -> Option<()> {
        let (&[entry], &[exit]) = (self.context.incoming(split), self.context.outgoing(join)) else {
            return None;
        };
        let mut flows: Vec<_> = nodes.iter().flat_map(|&node| self.context.outgoing(node)).copied().collect();
        flows.retain(|&flow| flow != exit);
        let others = nodes.iter().filter(|&&node| node != split).map(|&node| Element::Node(node));
        let members =
            [Element::Node(split)].into_iter().chain(others).chain(flows.iter().map(|&f| Element::Flow(f)));
        let ids = members.map(|member| self.id(member)).collect::<Option<_>>()?;

        let (subprocess, id) = (self.diagram.nodes.len(), self.new_id("Activity", split));
        let parent = self.diagram.nodes[split].parent;
        self.edits.push(Edit::Enclose { id: id.clone(), ids, bounds: None });
        self.diagram.nodes.push(Node {
            id: id.into(),
            kind: NodeKind::SubProcess,
            parent,
            ..Node::default()
        });
        nodes.iter().for_each(|&node| self.diagram.nodes[node].parent = Some(subprocess));
        flows.iter().for_each(|&flow| self.diagram.flows[flow].parent = subprocess);

        self.reconnect(Element::Flow(entry), End::Target, subprocess)?;
        self.reconnect(Element::Flow(exit), End::Source, subprocess)?;
        let start = self.add_node(NodeType::Start, split, "", false)?;
        let end = self.add_node(NodeType::End, join, "", false)?;
        let links = [
            self.add_flow(FlowType::Sequence, [start, split], "")?,
            self.add_flow(FlowType::Sequence, [join, end], "")?,
        ];
        self.figures.push(Figure::Enclosure(Enclosure {
            subprocess,
            nodes: nodes.to_vec(),
            ends: [split, join],
            events: [start, end],
            links,
            outer_flows: [entry, exit],
        }));
        Some(())
    }
}
