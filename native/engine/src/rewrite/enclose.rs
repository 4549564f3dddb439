//! Carries out the edit that puts a new subprocess around nodes and flows.

use super::document::{Document, is_flow_node};
use super::namespaces::Space;
use super::tree::{Child, Tag, TagId, is_blank};
use super::{Outcome, Refusal};
use crate::read::Bounds;
use crate::sorting::Sorting;

impl Document<'_> {
    pub fn enclose(&mut self, id: &str, ids: &[String], bounds: Option<Bounds>) -> Outcome {
        let first_id = ids.first().ok_or_else(|| Refusal::Malformed(format!("{id:?} would hold nothing")))?;
        let first = self.node(first_id)?;
        let scope = self.tree.tags[first].parent;
        let is_member =
            |tag: &Tag| tag.parent == scope && (is_flow_node(tag) || tag.is(Space::Model, "sequenceFlow"));
        let named =
            ids.iter().map(|id| self.find(id, &format!("node or flow beside {first_id:?}"), is_member));
        let mut named = named.collect::<Outcome<Vec<_>>>()?;
        named.order();
        let members: Vec<_> =
            self.tree.children(scope).filter(|tag| named.binary_search(tag).is_ok()).collect();

        let subprocess = self.tree.add(scope, self.last_flow_element(scope), Space::Model, "subProcess");
        self.give_id(subprocess, id)?;
        let mut previous = None;
        for &member in &members {
            let old = self.indentation(member).len();
            self.tree.relocate(member, subprocess, previous);
            let step = self.indentation(member).get(old..).unwrap_or_default().to_owned();
            self.indent_content(member, &step);
            previous = Some(member);
        }
        self.take_over_lanes(id, first, &named);
        if let Some(bounds) = bounds {
            self.draw_below(id, first_id, &named, bounds)?;
        }
        Ok(())
    }

    /// A lane lists only what lies directly in its scope.
    fn take_over_lanes(&mut self, id: &str, first: TagId, members: &[TagId]) {
        for entry in self.all(|tag| tag.is(Space::Model, "flowNodeRef")) {
            let Some(node) = self.resolve(&self.tree.tags[entry].text()) else { continue };
            if node == first {
                self.tree.add_with_text(self.tree.tags[entry].parent, Some(entry), "flowNodeRef", id);
            }
            if members.binary_search(&node).is_ok() {
                self.tree.remove(entry);
                // Later edits look at all entries, even those that are no longer in the file.
                self.tree.tags[entry].children.clear();
            }
        }
    }

    /// Some tools paint shapes in the order of the file.
    fn draw_below(&mut self, id: &str, first_id: &str, members: &[TagId], bounds: Bounds) -> Outcome {
        let plane = self.tree.tags[self.drawing_of(first_id)?].parent;
        let shape = self.add_drawing(plane, "BPMNShape", id)?;
        self.tree.set_attribute(shape, "isExpanded", "true");
        let tag = self.tree.add(shape, None, Space::Dc, "Bounds");
        self.write_bounds(tag, bounds)?;
        let shows_member = |&drawing: &TagId| {
            self.referred(drawing, "bpmnElement").is_some_and(|tag| members.binary_search(&tag).is_ok())
        };
        let lowest = self.tree.children(plane).find(shows_member);
        lowest.into_iter().for_each(|lowest| self.tree.move_before(shape, lowest));
        Ok(())
    }

    /// The blanks before an element that starts its line.
    fn indentation(&self, tag: TagId) -> &str {
        let siblings = &self.tree.tags[self.tree.tags[tag].parent].children;
        let before = siblings.windows(2).find_map(|pair| match pair {
            [Child::Raw(raw), Child::Tag(other)] if *other == tag => raw.rsplit_once(['\r', '\n']),
            _ => None,
        });
        before.map(|(_, line)| line).filter(|line| line.chars().all(is_blank)).unwrap_or_default()
    }

    /// Only the blanks between elements grow. Any text, such as that of a script, stays as it is.
    fn indent_content(&mut self, tag: TagId, step: &str) {
        let mut pending = vec![tag];
        while let Some(tag) = pending.pop() {
            let inner: Vec<_> = self.tree.children(tag).collect();
            let children = &mut self.tree.tags[tag].children;
            for child in children.iter_mut().filter(|_| !inner.is_empty()) {
                if let Child::Raw(raw) = child
                    && raw.contains(['\r', '\n'])
                    && raw.chars().all(is_blank)
                {
                    raw.to_mut().push_str(step);
                }
            }
            pending.extend(inner);
        }
    }
}
