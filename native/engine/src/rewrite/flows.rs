//! Carries out the edits that add, reconnect or remove a flow.

use super::document::{Document, is_flow, is_flow_node};
use super::namespaces::Space;
use super::tree::{Tag, TagId};
use super::{Outcome, Refusal};
use crate::edit::{End, FlowType};
use crate::read::Point;

/// The first children of a flow node, in the order of the schema.
const NODE_CONTENT: [&str; 7] = [
    "documentation",
    "extensionElements",
    "auditing",
    "monitoring",
    "categoryValueRef",
    "incoming",
    "outgoing",
];

impl End {
    fn attribute(self) -> &'static str {
        if self == Self::Source { "sourceRef" } else { "targetRef" }
    }

    fn entry(self) -> &'static str {
        if self == Self::Source { "outgoing" } else { "incoming" }
    }
}

impl Document<'_> {
    pub fn add_flow(
        &mut self,
        id: &str,
        flow_type: FlowType,
        ends: [&str; 2],
        name: Option<&str>,
    ) -> Outcome {
        let nodes = [self.node(ends[0])?, self.node(ends[1])?];
        let flow = match flow_type {
            FlowType::Sequence => {
                let scope = self.tree.tags[nodes[0]].parent;
                if scope != self.tree.tags[nodes[1]].parent {
                    return Err(Refusal::Stale(format!(
                        "{:?} and {:?} are not in one scope",
                        ends[0], ends[1]
                    )));
                }
                self.tree.add(scope, self.last_flow_element(scope), Space::Model, "sequenceFlow")
            }
            FlowType::Message => {
                let collaboration = self.collaboration_of(nodes).ok_or_else(|| {
                    Refusal::Stale(format!("no collaboration holds both {:?} and {:?}", ends[0], ends[1]))
                })?;
                let after = self.last_of(collaboration, &["participant", "messageFlow"]);
                self.tree.add(collaboration, after, Space::Model, "messageFlow")
            }
        };
        self.give_id(flow, id)?;
        self.set_name(flow, name)?;
        for end in End::BOTH {
            self.attach(flow, id, end, ends[end as usize])?;
        }
        Ok(())
    }

    pub fn draw_flow(&mut self, id: &str, source: &str, waypoints: &[Point]) -> Outcome {
        let plane = self.tree.tags[self.drawing_of(source)?].parent;
        self.add_drawing(plane, "BPMNEdge", id)?;
        self.route(id, waypoints)
    }

    pub fn reconnect(&mut self, id: &str, end: End, from: Option<&str>, to: &str) -> Outcome {
        let flow = self.find(id, "flow", is_flow)?;
        let is_sequence = self.tree.tags[flow].local_name() == "sequenceFlow";
        let is_end = |tag: &Tag| is_flow_node(tag) || (!is_sequence && tag.is(Space::Model, "participant"));
        let old = self.referred(flow, end.attribute()).filter(|&old| is_end(&self.tree.tags[old]));
        if old != from.map(|from| self.find(from, "element", is_end)).transpose()? {
            return Err(Refusal::Stale(format!("the {} of {id:?} has changed", end.attribute())));
        }
        let node = self.node(to)?;
        let scope = self.tree.tags[node].parent;
        self.remove_repeats(flow, id);
        if is_sequence && self.tree.tags[flow].parent != scope {
            self.tree.relocate(flow, scope, self.last_flow_element(scope));
        }
        if let Some(old) =
            old.filter(|&old| end == End::Source && self.referred(old, "default") == Some(flow))
        {
            self.tree.tags[old].remove_attribute("default");
            self.tree.set_attribute(node, "default", id);
        }
        self.unlist(flow, end);
        self.attach(flow, id, end, to)?;
        self.repoint_edge(flow, end, node);
        Ok(())
    }

    pub fn remove_flow(&mut self, id: &str) -> Outcome {
        let flow = self.find(id, "flow", is_flow)?;
        for end in End::BOTH {
            self.unlist(flow, end);
        }
        for node in self.all(is_flow_node) {
            if self.referred(node, "default") == Some(flow) {
                self.tree.tags[node].remove_attribute("default");
            }
        }
        for association in self.all(|tag| tag.is(Space::Model, "association")) {
            if End::BOTH.iter().any(|end| self.referred(association, end.attribute()) == Some(flow)) {
                self.remove(association);
            }
        }
        self.remove_repeats(flow, id);
        self.remove(flow);
        Ok(())
    }

    pub fn remove_condition(&mut self, id: &str) -> Outcome {
        let flow = self.sequence_flow(id)?;
        self.remove_repeats(flow, id);
        for condition in self.tree.children_named(flow, Space::Model, "conditionExpression") {
            self.tree.remove(condition);
            self.tree.close_if_empty(flow);
        }
        Ok(())
    }

    pub fn move_flow_before(&mut self, id: &str, before: &str) -> Outcome {
        let flows = [self.sequence_flow(id)?, self.sequence_flow(before)?];
        let source = self.referred(flows[0], "sourceRef");
        let source = source.filter(|_| id != before && source == self.referred(flows[1], "sourceRef"));
        let source = source.ok_or_else(|| {
            Refusal::Stale(format!("{id:?} and {before:?} are not two flows out of one node"))
        })?;
        self.remove_repeats(flows[0], id);
        self.tree.move_before(flows[0], flows[1]);
        let entries = self.tree.children_named(source, Space::Model, "outgoing");
        let entry_of = |flow| {
            entries.iter().copied().find(|&entry| self.resolve(&self.tree.tags[entry].text()) == Some(flow))
        };
        if let [Some(entry), Some(other)] = flows.map(entry_of) {
            self.tree.move_before(entry, other);
        }
        Ok(())
    }

    /// One exporter writes a flow twice. The copies would contradict the one that is edited.
    fn remove_repeats(&mut self, flow: TagId, id: &str) {
        for copy in self.all(|tag| is_flow(tag) && tag.attribute("id").is_some_and(|other| other == id)) {
            if copy != flow {
                self.tree.remove(copy);
            }
        }
    }

    fn attach(&mut self, flow: TagId, id: &str, end: End, node_id: &str) -> Outcome {
        let node = self.node(node_id)?;
        self.tree.set_attribute(flow, end.attribute(), node_id);
        if self.tree.tags[flow].local_name() == "sequenceFlow" && (self.lists_flows || self.is_new(node)) {
            let before = &NODE_CONTENT[..NODE_CONTENT.len() - usize::from(end == End::Target)];
            self.tree.add_with_text(node, self.last_of(node, before), end.entry(), id);
        }
        Ok(())
    }

    /// Any node may list the flow, whatever the flow itself says.
    fn unlist(&mut self, flow: TagId, end: End) {
        for entry in self.all(|tag| tag.is(Space::Model, end.entry())) {
            if self.resolve(&self.tree.tags[entry].text()) == Some(flow) {
                self.tree.remove(entry);
            }
        }
    }

    /// Some tools also name the shapes at the ends of an edge.
    fn repoint_edge(&mut self, flow: TagId, end: End, node: TagId) {
        let attribute = if end == End::Source { "sourceElement" } else { "targetElement" };
        let Some(edge) =
            self.drawing(flow).filter(|&edge| self.tree.tags[edge].attribute(attribute).is_some())
        else {
            return;
        };
        match self.drawing(node).and_then(|shape| self.tree.tags[shape].attribute("id")).map(String::from) {
            Some(shape) => self.tree.set_attribute(edge, attribute, &shape),
            None => self.tree.tags[edge].remove_attribute(attribute),
        }
    }

    fn last_of(&self, parent: TagId, names: &[&str]) -> Option<TagId> {
        self.tree
            .children(parent)
            .rfind(|&child| names.iter().any(|name| self.tree.tags[child].is(Space::Model, name)))
    }

    fn collaboration_of(&self, nodes: [TagId; 2]) -> Option<TagId> {
        let holds = |collaboration, node| {
            let mut pools =
                self.tree.children(collaboration).filter_map(|pool| self.referred(pool, "processRef"));
            pools.any(|process| self.tree.ancestry(node).any(|outer| outer == process))
        };
        let mut collaborations = self.all(|tag| tag.is(Space::Model, "collaboration")).into_iter();
        collaborations.find(|&collaboration| nodes.iter().all(|&node| holds(collaboration, node)))
    }
}
