//! Puts a subprocess around a block.

use std::borrow::Cow;

use super::Draft;
use crate::diagram::{Diagram, Element, EventDefinition, MessageEnd, Node, NodeId, NodeKind};
use crate::edit::{Edit, End, FlowType, NodeType};
use crate::fixes::drawing::{Enclosure, Figure};

impl<'a> Draft<'a> {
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

    /// A draft appends its new subprocess, which has to come before the nodes that it holds.
    pub fn with_parents_first(&self) -> Cow<'_, Diagram<'a>> {
        let mut nodes = self.diagram.nodes.iter().enumerate();
        let Some((first, parent)) =
            nodes.find_map(|(id, node)| Some((id, node.parent.filter(|&parent| parent > id)?)))
        else {
            return Cow::Borrowed(&self.diagram);
        };
        let mut diagram = self.diagram.clone();
        diagram.nodes[first..=parent].rotate_right(1);
        let renumber = |node: &mut NodeId| match *node {
            moved if moved == parent => *node = first,
            moved if (first..parent).contains(&moved) => *node += 1,
            _ => {}
        };
        for node in &mut diagram.nodes {
            node.parent.iter_mut().chain(&mut node.attached_to).for_each(renumber);
            for definition in &mut node.definitions {
                if let EventDefinition::Compensate(Some(activity)) = definition {
                    renumber(activity);
                }
            }
        }
        for flow in &mut diagram.flows {
            flow.source.iter_mut().chain(&mut flow.target).chain([&mut flow.parent]).for_each(renumber);
        }
        for end in diagram.message_flows.iter_mut().flat_map(|flow| [&mut flow.source, &mut flow.target]) {
            if let MessageEnd::Node(node) = end {
                renumber(node);
            }
        }
        diagram.pools.iter_mut().flat_map(|pool| &mut pool.process).for_each(renumber);
        diagram.associations.iter_mut().flat_map(|(source, target)| [source, target]).for_each(renumber);
        Cow::Owned(diagram)
    }
}
