//! A copy of the diagram with a candidate's changes made, and the edits that would make them in a file.

mod enclose;

use super::change::Change;
use super::context::{Context, end_of};
use super::drawing::Figure;
use crate::diagram::{
    Diagram, Element, EventDefinition, FlowId, MessageEnd, MessageFlow, Node, NodeId, NodeKind, SequenceFlow,
};
use crate::edit::{DefinitionType, Edit, End, FlowType, NodeType};
use crate::read::is_stand_in_id;

/// Elements keep their indices, unless a flow is moved: new ones are appended, and a removed flow only loses
/// its ends.
pub struct Draft<'a> {
    pub context: &'a Context<'a>,
    pub diagram: Diagram<'a>,
    pub edits: Vec<Edit>,
    pub figures: Vec<Figure>,
    /// The nodes that pass tokens on in a way that the modeller did not draw.
    pub altered: Vec<NodeId>,
}

impl<'a> Draft<'a> {
    /// `None` if a change concerns an element with no id, which no edit can name.
    pub fn new(context: &'a Context<'a>, changes: &[Change]) -> Option<Self> {
        let diagram = context.diagram.clone();
        let mut draft =
            Self { context, diagram, edits: Vec::new(), figures: Vec::new(), altered: Vec::new() };
        changes.iter().try_for_each(|change| draft.make(change))?;
        Some(draft)
    }

    fn make(&mut self, change: &Change) -> Option<()> {
        match *change {
            Change::Retype { node, to } => self.retype(node, to)?,
            Change::Interpose { node, end, ref flows, gateway } => {
                let gateway = self.add_node(gateway, node, "", false)?;
                flows.iter().try_for_each(|&flow| self.reconnect(Element::Flow(flow), end, gateway))?;
                let ends = if end == End::Target { [gateway, node] } else { [node, gateway] };
                let link = self.add_flow(FlowType::Sequence, ends, "")?;
                self.figures.push(Figure::Gateway { gateway, node, end, flows: flows.clone(), link });
            }
            Change::OwnEnd { flow, like } => {
                let SequenceFlow { source, target, .. } = self.diagram.flows[flow];
                let name = like.map_or("", |like| &self.context.diagram.nodes[like].name);
                let event = self.add_node(NodeType::End, source?, name, false)?;
                self.reconnect(Element::Flow(flow), End::Target, event)?;
                self.figures.push(Figure::Redirect { flow, source: source?, old: target?, event });
            }
            Change::Exit { from, timed } => {
                let mut steps: Vec<(Element, NodeId)> = Vec::new();
                for node_type in timed.then_some(NodeType::Catch).into_iter().chain([NodeType::End]) {
                    let event = self.add_node(node_type, from, "", node_type == NodeType::Catch)?;
                    let source = steps.last().map_or(from, |step| step.1);
                    steps.push((self.add_flow(FlowType::Sequence, [source, event], "")?, event));
                }
                self.altered.push(from);
                self.figures.push(Figure::Branch { from, steps });
            }
            Change::Connect { flow_type, source, target, replaces } => {
                let name = replaces.map_or("", |old| self.context.name(old));
                match replaces {
                    Some(old) => self.remove_flow(old)?,
                    None => self.altered.extend([source, target]),
                }
                let flow = self.add_flow(flow_type, [source, target], name)?;
                self.figures.push(Figure::Flow { flow, ends: [source, target], replaces });
            }
            Change::Attach { flow, end, node } => {
                self.reconnect(flow, end, node)?;
                self.figures.push(Figure::Dock { flow, end, node });
            }
            Change::Remove { flow } => self.remove_flow(Element::Flow(flow))?,
            Change::Interrupt { event } => {
                self.edits.push(Edit::MakeInterrupting { id: self.id(Element::Node(event))? });
                self.diagram.nodes[event].non_interrupting = false;
                self.altered.push(event);
            }
            Change::Terminate { event } => {
                self.edits.push(Edit::MakeTerminating { id: self.id(Element::Node(event))? });
                self.diagram.nodes[event].definitions.push(EventDefinition::Terminate);
                self.altered.push(event);
            }
            Change::Enclose { split, join, ref nodes } => self.enclose(split, join, nodes)?,
            Change::AttachEvent { event, host } => self.attach_event(event, host)?,
            Change::BoundaryTimer { host } => {
                let event = self.add_node(NodeType::Catch, host, "", true)?;
                self.attach_event(event, host)?;
                self.figures.push(Figure::OnBorder { event, host });
                self.make(&Change::Exit { from: event, timed: false })?;
            }
            Change::MakeDefault { flow } => {
                let (split, id) = (self.diagram.flows[flow].source?, self.id(Element::Flow(flow))?);
                self.edits.push(Edit::SetDefault { id: self.id(Element::Node(split))?, flow: id.clone() });
                self.diagram.nodes[split].default_flow = Some(flow);
                let had_condition = std::mem::take(&mut self.diagram.flows[flow].conditional);
                self.edits.extend(had_condition.then_some(Edit::RemoveCondition { id }));
            }
            Change::PutBefore { flow, earlier } => {
                (self.diagram.flows[flow].parent == self.diagram.flows[earlier].parent).then_some(())?;
                let (id, before) = (self.id(Element::Flow(flow))?, self.id(Element::Flow(earlier))?);
                self.edits.push(Edit::MoveFlowBefore { id, before });
                self.diagram.flows[earlier..=flow].rotate_right(1);
                for default in self.diagram.nodes.iter_mut().filter_map(|node| node.default_flow.as_mut()) {
                    *default += usize::from((earlier..flow).contains(default));
                }
            }
            Change::RenameLink { event, like } => {
                let (from, to) = (self.context.link_name(event)?, self.context.link_name(like)?);
                self.edits.push(Edit::RenameLink {
                    id: self.id(Element::Node(event))?,
                    from: from.into(),
                    to: named(to)?,
                });
                self.diagram.nodes[event].definitions = vec![EventDefinition::Link(to.into())];
            }
        }
        Some(())
    }

    fn attach_event(&mut self, event: NodeId, host: NodeId) -> Option<()> {
        self.edits.push(Edit::AttachEvent {
            id: self.id(Element::Node(event))?,
            host: self.id(Element::Node(host))?,
        });
        let changed = &mut self.diagram.nodes[event];
        (changed.kind, changed.attached_to) = (NodeKind::BoundaryEvent, Some(host));
        self.altered.push(event);
        Some(())
    }

    fn retype(&mut self, node: NodeId, to: NodeType) -> Option<()> {
        let (id, from) = (self.id(Element::Node(node))?, NodeType::of(self.diagram.nodes[node].kind)?);
        if from.kind().is_gateway() && !to.reads_conditions() {
            for &flow in self.context.outgoing(node) {
                if std::mem::take(&mut self.diagram.flows[flow].conditional) {
                    self.diagram.flows[flow].condition = None;
                    self.edits.push(Edit::RemoveCondition { id: self.id(Element::Flow(flow))? });
                }
            }
            if self.diagram.nodes[node].default_flow.take().is_some() {
                self.edits.push(Edit::RemoveDefault { id: id.clone() });
            }
        }
        self.edits.push(Edit::ChangeType { id, from, to });
        let changed = &mut self.diagram.nodes[node];
        changed.kind = to.kind();
        changed.waits_for_all &= matches!(to, NodeType::Start | NodeType::Catch);
        (changed.instantiate, changed.non_interrupting) = (false, false);
        self.altered.push(node);
        Some(())
    }

    fn add_node(
        &mut self,
        node_type: NodeType,
        beside: NodeId,
        name: &'a str,
        timer: bool,
    ) -> Option<NodeId> {
        let (kind, parent) = (node_type.kind(), self.diagram.nodes[beside].parent);
        let id = self.new_id(if kind.is_gateway() { "Gateway" } else { "Event" }, beside);
        self.edits.push(Edit::AddNode {
            id: id.clone(),
            r#type: node_type,
            beside: self.id(Element::Node(beside))?,
            name: named(name),
            event_definition: timer.then_some(DefinitionType::Timer),
            bounds: None,
        });
        let definitions = if timer { vec![EventDefinition::Timer] } else { Vec::new() };
        let node = self.diagram.nodes.len();
        self.diagram.nodes.push(Node {
            id: id.into(),
            name: name.into(),
            kind,
            parent,
            definitions,
            ..Node::default()
        });
        self.altered.push(node);
        Some(node)
    }

    fn add_flow(
        &mut self,
        flow_type: FlowType,
        [source, target]: [NodeId; 2],
        name: &'a str,
    ) -> Option<Element> {
        let id = self.new_id("Flow", target);
        self.edits.push(Edit::AddFlow {
            id: id.clone(),
            r#type: flow_type,
            source: self.id(Element::Node(source))?,
            target: self.id(Element::Node(target))?,
            name: named(name),
            waypoints: None,
        });
        let Diagram { nodes, flows, message_flows, .. } = &mut self.diagram;
        let (id, name) = (id.into(), name.into());
        Some(if flow_type == FlowType::Sequence {
            let (parent, source, target) = (nodes[source].parent?, Some(source), Some(target));
            flows.push(SequenceFlow { id, name, parent, source, target, ..SequenceFlow::default() });
            Element::Flow(flows.len() - 1)
        } else {
            let (source, target) = (MessageEnd::Node(source), MessageEnd::Node(target));
            message_flows.push(MessageFlow { id, name, source, target });
            Element::MessageFlow(message_flows.len() - 1)
        })
    }

    fn reconnect(&mut self, flow: Element, end: End, node: NodeId) -> Option<()> {
        let old = end_of(&self.diagram, flow, end);
        let from = old.map_or(Some(None), |old| self.id(Element::Node(old)).map(Some))?;
        self.edits.push(Edit::Reconnect { id: self.id(flow)?, end, from, to: self.id(Element::Node(node))? });
        self.set_end(flow, end, Some(node));
        if let Element::Flow(flow) = flow {
            self.diagram.flows[flow].parent = self.diagram.nodes[node].parent?;
            if end == End::Source && old.is_some_and(|old| self.drop_default(old, flow)) {
                self.diagram.nodes[node].default_flow = Some(flow);
            }
        }
        Some(())
    }

    fn remove_flow(&mut self, flow: Element) -> Option<()> {
        self.edits.push(Edit::RemoveFlow { id: self.id(flow)? });
        if let (Element::Flow(flow), Some(source)) = (flow, end_of(&self.diagram, flow, End::Source)) {
            self.drop_default(source, flow);
        }
        End::BOTH.into_iter().for_each(|end| self.set_end(flow, end, None));
        Some(())
    }

    fn drop_default(&mut self, node: NodeId, flow: FlowId) -> bool {
        self.diagram.nodes[node].default_flow.take_if(|default| *default == flow).is_some()
    }

    fn set_end(&mut self, flow: Element, end: End, node: Option<NodeId>) {
        let message_end = node.map_or(MessageEnd::Loose, MessageEnd::Node);
        match (flow, end) {
            (Element::Flow(flow), End::Source) => self.diagram.flows[flow].source = node,
            (Element::Flow(flow), End::Target) => self.diagram.flows[flow].target = node,
            (Element::MessageFlow(flow), End::Source) => {
                self.diagram.message_flows[flow].source = message_end
            }
            (Element::MessageFlow(flow), End::Target) => {
                self.diagram.message_flows[flow].target = message_end
            }
            (Element::Node(_), _) => {}
        }
    }

    fn id(&self, element: Element) -> Option<String> {
        Some(self.diagram.id_of(element)).filter(|id| !is_stand_in_id(id)).map(String::from)
    }

    /// An id in the style of bpmn-js that depends only on the diagram. FNV-1a is the same on every platform.
    fn new_id(&self, prefix: &str, anchor: NodeId) -> String {
        let Diagram { nodes, flows, message_flows, .. } = &self.diagram;
        let mix = |hash: u32, value: u32| (hash ^ value).wrapping_mul(0x0100_0193);
        let size = (nodes.len() + flows.len() + message_flows.len()) as u32;
        let mut hash = nodes[anchor].id.bytes().map(u32::from).fold(0x811c_9dc5, mix);
        for attempt in size.. {
            hash = mix(hash, attempt);
            let digits = (0..7).rev().filter_map(|place| char::from_digit(hash / 36u32.pow(place) % 36, 36));
            let id: String = prefix.chars().chain(['_']).chain(digits).collect();
            let mut taken = (nodes.iter().map(|node| &node.id))
                .chain(flows.iter().map(|flow| &flow.id))
                .chain(message_flows.iter().map(|flow| &flow.id));
            let layout = self.context.layout;
            if taken.all(|other| *other != id) && layout.shape(&id).is_none() && layout.edge(&id).is_none() {
                return id;
            }
        }
        unreachable!("a diagram has fewer elements than there are ids")
    }
}

/// The reader lets control characters through that a file must not hold.
fn named(name: &str) -> Option<String> {
    let allowed = |&c: &char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..);
    Some(name.chars().filter(allowed).collect::<String>()).filter(|name| !name.is_empty())
}
