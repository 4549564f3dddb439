//! Finds the BPMN elements of a tree by id.

use rustc_hash::FxHashMap;

use super::namespaces::Space;
use super::tree::{Tag, TagId, Tree};
use super::{Outcome, Refusal};

pub struct Document<'a> {
    pub tree: Tree<'a>,
    elements: FxHashMap<String, TagId>,
    /// The first shape or edge for each id, even one whose element is gone: it is in the way all the same.
    drawings: FxHashMap<String, TagId>,
    /// Whether the file's nodes have `incoming` and `outgoing` entries.
    pub lists_flows: bool,
    first_new: TagId,
}

pub fn is_flow_node(tag: &Tag) -> bool {
    let name = tag.local_name();
    tag.space == Space::Model
        && !name.starts_with("global")
        && (["Task", "Event", "Gateway"].iter().any(|suffix| name.ends_with(suffix))
            || matches!(name, "task" | "callActivity" | "subProcess" | "transaction" | "adHocSubProcess"))
}

pub fn is_flow(tag: &Tag) -> bool {
    tag.is(Space::Model, "sequenceFlow") || tag.is(Space::Model, "messageFlow")
}

pub fn is_drawing(tag: &Tag) -> bool {
    tag.is(Space::BpmnDi, "BPMNShape") || tag.is(Space::BpmnDi, "BPMNEdge")
}

impl<'a> Document<'a> {
    pub fn new(tree: Tree<'a>) -> Self {
        let mut elements = FxHashMap::default();
        // Vendor content may repeat an element's id. It only keeps new elements from taking one.
        let mut foreign = vec![false; tree.tags.len()];
        for (index, tag) in tree.tags.iter().enumerate().skip(1) {
            foreign[index] =
                foreign[tag.parent] || tag.space == Space::Other || tag.local_name() == "extensionElements";
            if let Some(id) = tag.attribute("id") {
                let known = elements.entry(id.into_owned()).or_insert(index);
                let is_checked = |tag| is_flow_node(tag) || is_flow(tag);
                if !foreign[index]
                    && (foreign[*known] || (is_checked(tag) && !is_checked(&tree.tags[*known])))
                {
                    *known = index;
                }
            }
        }
        let lists_flows =
            tree.tags.iter().any(|tag| tag.is(Space::Model, "incoming") || tag.is(Space::Model, "outgoing"));
        let mut document =
            Self { first_new: tree.tags.len(), tree, elements, drawings: FxHashMap::default(), lists_flows };
        for drawing in document.all(is_drawing).into_iter().filter(|&drawing| !foreign[drawing]) {
            let tag = &document.tree.tags[drawing];
            let is_placed = tag.local_name() == "BPMNEdge"
                || document.tree.child_named(drawing, Space::Dc, "Bounds").is_some();
            if let Some(reference) = tag.attribute("bpmnElement").filter(|_| is_placed) {
                let id = reference.split_once(':').map_or(&*reference, |(_, id)| id);
                document.drawings.entry(id.to_owned()).or_insert(drawing);
            }
        }
        document
    }

    pub fn is_new(&self, tag: TagId) -> bool {
        tag >= self.first_new
    }

    pub fn all(&self, test: impl Fn(&Tag) -> bool) -> Vec<TagId> {
        (0..self.tree.tags.len()).filter(|&tag| test(&self.tree.tags[tag])).collect()
    }

    /// A reference may carry a namespace prefix.
    pub fn resolve(&self, reference: &str) -> Option<TagId> {
        self.elements.get(reference).or_else(|| self.elements.get(reference.split_once(':')?.1)).copied()
    }

    pub fn referred(&self, tag: TagId, attribute: &str) -> Option<TagId> {
        self.resolve(&self.tree.tags[tag].attribute(attribute)?)
    }

    /// The element with this id, which must be `what`.
    pub fn find(&self, id: &str, what: &str, test: impl Fn(&Tag) -> bool) -> Outcome<TagId> {
        let found = self.elements.get(id).copied().filter(|&tag| test(&self.tree.tags[tag]));
        found.ok_or_else(|| Refusal::Stale(format!("there is no {what} with the id {id:?}")))
    }

    pub fn node(&self, id: &str) -> Outcome<TagId> {
        self.find(id, "flow node", is_flow_node)
    }

    pub fn sequence_flow(&self, id: &str) -> Outcome<TagId> {
        self.find(id, "sequence flow", |tag| tag.is(Space::Model, "sequenceFlow"))
    }

    pub fn drawing(&self, element: TagId) -> Option<TagId> {
        self.drawings.get(&*self.tree.tags[element].attribute("id")?).copied()
    }

    pub fn drawing_of(&self, id: &str) -> Outcome<TagId> {
        let drawing = self.drawings.get(id).copied();
        drawing.ok_or_else(|| Refusal::Stale(format!("{id:?} is not drawn")))
    }

    pub fn give_id(&mut self, tag: TagId, id: &str) -> Outcome {
        let mut characters = id.chars();
        let is_name = characters.next().is_some_and(|first| first.is_ascii_alphabetic() || first == '_')
            && characters.all(|other| other.is_ascii_alphanumeric() || "_-.".contains(other));
        if !is_name {
            return Err(Refusal::Malformed(format!("{id:?} cannot be the id of a new element")));
        }
        if self.elements.insert(id.to_owned(), tag).is_some() {
            return Err(Refusal::Stale(format!("the id {id:?} is already taken")));
        }
        self.tree.set_attribute(tag, "id", id);
        Ok(())
    }

    /// Adds a shape or edge for the new element `id` to a plane.
    pub fn add_drawing(&mut self, plane: TagId, local_name: &str, id: &str) -> Outcome<TagId> {
        let alike = self.tree.children_named(plane, Space::BpmnDi, local_name).pop();
        let after = alike.or_else(|| self.tree.children(plane).next_back());
        let drawing = self.tree.add(plane, after, Space::BpmnDi, local_name);
        let mut own_id = format!("{id}_di");
        while self.elements.contains_key(&own_id) {
            own_id.push('_');
        }
        self.give_id(drawing, &own_id)?;
        self.tree.set_attribute(drawing, "bpmnElement", id);
        self.drawings.insert(id.to_owned(), drawing);
        Ok(drawing)
    }

    /// Removes an element with all its shapes and edges.
    pub fn remove(&mut self, element: TagId) {
        for drawing in self.all(is_drawing) {
            if self.referred(drawing, "bpmnElement") == Some(element) {
                self.tree.remove(drawing);
            }
        }
        self.tree.remove(element);
        if let Some(id) = self.tree.tags[element].attribute("id") {
            self.drawings.remove(&*id);
        }
        self.elements.retain(|_, tag| *tag != element);
    }
}
