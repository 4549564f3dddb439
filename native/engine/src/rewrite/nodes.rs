//! Carries out the edits that add or change a node.

use super::document::{Document, is_flow_node};
use super::namespaces::{Space, qualified};
use super::tree::TagId;
use super::{Outcome, Refusal};
use crate::edit::NodeType;
use crate::read::Bounds;

impl Document<'_> {
    /// Behind this child, a new flow element comes before the artifacts, as the schema wants.
    pub fn last_flow_element(&self, scope: TagId) -> Option<TagId> {
        self.tree.children(scope).rfind(|&child| {
            let child = &self.tree.tags[child];
            is_flow_node(child) || child.is(Space::Model, "sequenceFlow")
        })
    }

    pub fn set_name(&mut self, tag: TagId, name: Option<&str>) -> Outcome {
        name.map_or(Ok(()), |name| self.set_text(tag, "name", name))
    }

    /// Sets an attribute to text that comes from outside.
    pub fn set_text(&mut self, tag: TagId, attribute: &str, text: &str) -> Outcome {
        if text.contains(
            |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}'),
        ) {
            return Err(Refusal::Malformed(format!(
                "the {attribute} {text:?} holds a character that XML does not allow"
            )));
        }
        self.tree.set_attribute(tag, attribute, text);
        Ok(())
    }

    pub fn add_node(
        &mut self,
        id: &str,
        node_type: NodeType,
        beside: &str,
        bounds: Option<Bounds>,
    ) -> Outcome<TagId> {
        let neighbour = self.node(beside)?;
        let scope = self.tree.tags[neighbour].parent;
        let node = self.tree.add(scope, self.last_flow_element(scope), Space::Model, node_type.tag());
        self.give_id(node, id)?;
        for entry in self.all(|tag| tag.is(Space::Model, "flowNodeRef")) {
            if self.resolve(&self.tree.tags[entry].text()) == Some(neighbour) {
                let lane = self.tree.tags[entry].parent;
                let last = self.tree.children_named(lane, Space::Model, "flowNodeRef").pop();
                self.tree.add_with_text(lane, last, "flowNodeRef", id);
            }
        }
        if let Some(bounds) = bounds {
            let plane = self.tree.tags[self.drawing_of(beside)?].parent;
            let shape = self.add_drawing(plane, "BPMNShape", id)?;
            let tag = self.tree.add(shape, None, Space::Dc, "Bounds");
            self.write_bounds(tag, bounds)?;
            self.show_marker(node, node_type);
        }
        Ok(node)
    }

    pub fn change_type(&mut self, id: &str, from: NodeType, to: NodeType) -> Outcome {
        if from.kind().is_gateway() != to.kind().is_gateway() {
            return Err(Refusal::Malformed(format!("{id:?} cannot change between gateway and event")));
        }
        let node = self.find(id, from.tag(), |tag| tag.is(Space::Model, from.tag()))?;
        let tag = &mut self.tree.tags[node];
        tag.name = qualified(tag.prefix(), to.tag()).into();
        let attributes = [
            ("default", to.reads_conditions()),
            ("instantiate", to == NodeType::EventBased),
            ("eventGatewayType", to == NodeType::EventBased),
            ("isInterrupting", to == NodeType::Start),
            ("parallelMultiple", matches!(to, NodeType::Start | NodeType::Catch)),
        ];
        for (name, _) in attributes.iter().filter(|(_, allowed)| !allowed) {
            tag.remove_attribute(name);
        }
        if to != NodeType::Complex
            && let Some(condition) = self.tree.child_named(node, Space::Model, "activationCondition")
        {
            self.tree.remove(condition);
        }
        self.show_marker(node, to);
        Ok(())
    }

    pub fn remove_default(&mut self, id: &str) -> Outcome {
        let node = self.node(id)?;
        self.tree.tags[node].remove_attribute("default");
        Ok(())
    }

    pub fn set_default(&mut self, id: &str, flow_id: &str) -> Outcome {
        let (node, flow) = (self.node(id)?, self.sequence_flow(flow_id)?);
        let name = self.tree.tags[node].local_name();
        if name.ends_with("Event") || matches!(name, "parallelGateway" | "eventBasedGateway") {
            return Err(Refusal::Stale(format!("{id:?} cannot have a default flow")));
        }
        if self.referred(flow, "sourceRef") != Some(node) {
            return Err(Refusal::Stale(format!("{flow_id:?} does not leave {id:?}")));
        }
        self.tree.set_attribute(node, "default", flow_id);
        Ok(())
    }

    pub fn set_called_element(&mut self, id: &str, from: &str, to: &str) -> Outcome {
        let call = self.find(id, "call activity", |tag| tag.is(Space::Model, "callActivity"))?;
        let extensions = self.tree.children_named(call, Space::Model, "extensionElements");
        let settings = extensions.into_iter().flat_map(|extensions| self.tree.children(extensions));
        let mut places: Vec<_> = settings
            .filter(|&setting| self.tree.tags[setting].local_name() == "calledElement")
            .map(|setting| (setting, "processId"))
            .chain([(call, "calledElement")])
            .collect();
        places.retain(|&(tag, attribute)| {
            self.tree.tags[tag].attribute(attribute).as_deref() == Some(from.trim())
        });
        if places.is_empty() {
            return Err(Refusal::Stale(format!("{id:?} does not call {from:?}")));
        }
        places.into_iter().try_for_each(|(tag, attribute)| self.set_text(tag, attribute, to))
    }

    fn show_marker(&mut self, node: TagId, node_type: NodeType) {
        match self.drawing(node) {
            Some(shape) if node_type == NodeType::Exclusive => {
                self.tree.set_attribute(shape, "isMarkerVisible", "true")
            }
            Some(shape) => self.tree.tags[shape].remove_attribute("isMarkerVisible"),
            None => {}
        }
    }
}
