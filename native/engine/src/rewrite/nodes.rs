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
        let Some(name) = name else { return Ok(()) };
        if name.contains(
            |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}'),
        ) {
            return Err(Refusal::Malformed(format!(
                "the name {name:?} holds a character that XML does not allow"
            )));
        }
        self.tree.set_attribute(tag, "name", name);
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

    pub fn add_timer(&mut self, event: TagId) -> Outcome {
        if !matches!(self.tree.tags[event].local_name(), "startEvent" | "intermediateCatchEvent") {
            return Err(Refusal::Malformed("only a start or catch event can be a timer".into()));
        }
        self.tree.add(event, None, Space::Model, "timerEventDefinition");
        Ok(())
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

    pub fn make_interrupting(&mut self, id: &str) -> Outcome {
        let event = self.find(id, "boundary event", |tag| tag.is(Space::Model, "boundaryEvent"))?;
        self.tree.tags[event].remove_attribute("cancelActivity");
        Ok(())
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
