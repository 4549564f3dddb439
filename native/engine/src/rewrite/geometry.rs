//! Carries out the edits that only change the drawing.

use super::document::Document;
use super::namespaces::Space;
use super::tree::TagId;
use super::{Outcome, Refusal};
use crate::read::{Bounds, Point};

fn fields(bounds: Bounds) -> [(&'static str, f64); 4] {
    [("x", bounds.x), ("y", bounds.y), ("width", bounds.width), ("height", bounds.height)]
}

/// Closer than any drawing can show, and further apart than a trip through JSON can move a number.
fn same(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-6
}

impl Document<'_> {
    pub fn shift(&mut self, id: &str, dx: f64, dy: f64) -> Outcome {
        let drawing = self.drawing_of(id)?;
        let mut tags = self.tree.children_named(drawing, Space::Di, "waypoint");
        tags.extend(self.bounds(drawing).into_iter().chain(self.label_bounds(drawing)));
        for tag in tags {
            for (name, distance) in [("x", dx), ("y", dy)] {
                if let Some(old) = self.number(tag, name) {
                    self.write_number(tag, name, old + distance)?;
                }
            }
        }
        Ok(())
    }

    pub fn resize(&mut self, id: &str, from: Bounds, to: Bounds) -> Outcome {
        let unchanged = |&tag: &TagId| {
            fields(from).iter().all(|&(name, value)| same(self.number(tag, name).unwrap_or_default(), value))
        };
        let tag = self.bounds(self.drawing_of(id)?).filter(unchanged);
        self.write_bounds(
            tag.ok_or_else(|| Refusal::Stale(format!("the bounds of {id:?} have changed")))?,
            to,
        )
    }

    pub fn route(&mut self, id: &str, waypoints: &[Point]) -> Outcome {
        let edge = self.drawing_of(id)?;
        if waypoints.len() < 2 || self.tree.tags[edge].local_name() != "BPMNEdge" {
            return Err(Refusal::Malformed(format!("the route of {id:?} needs an edge and two waypoints")));
        }
        let old = self.tree.children_named(edge, Space::Di, "waypoint");
        let mut previous = self.tree.child_named(edge, Space::Di, "extension");
        for (index, point) in waypoints.iter().enumerate() {
            let tag = old
                .get(index)
                .copied()
                .unwrap_or_else(|| self.tree.add(edge, previous, Space::Di, "waypoint"));
            self.write_number(tag, "x", point.x)?;
            self.write_number(tag, "y", point.y)?;
            previous = Some(tag);
        }
        for &surplus in old.iter().skip(waypoints.len()) {
            self.tree.remove(surplus);
        }
        Ok(())
    }

    pub fn place_label(&mut self, id: &str, bounds: Bounds) -> Outcome {
        let tag = self.label_bounds(self.drawing_of(id)?);
        self.write_bounds(
            tag.ok_or_else(|| Refusal::Stale(format!("the label of {id:?} has no bounds")))?,
            bounds,
        )
    }

    pub fn write_bounds(&mut self, tag: TagId, bounds: Bounds) -> Outcome {
        fields(bounds).into_iter().try_for_each(|(name, value)| self.write_number(tag, name, value))
    }

    fn bounds(&self, owner: TagId) -> Option<TagId> {
        self.tree.child_named(owner, Space::Dc, "Bounds")
    }

    fn label_bounds(&self, drawing: TagId) -> Option<TagId> {
        self.bounds(self.tree.child_named(drawing, Space::BpmnDi, "BPMNLabel")?)
    }

    fn number(&self, tag: TagId, name: &str) -> Option<f64> {
        self.tree.tags[tag].attribute(name)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Leaves an unchanged number as it is spelt, and keeps a trailing `.0`.
    fn write_number(&mut self, tag: TagId, name: &str, value: f64) -> Outcome {
        // Rounding drops the noise that an addition leaves in the last digits.
        let rounded = (value * 1e9).round() / 1e9 + 0.0;
        if !rounded.is_finite() {
            return Err(Refusal::Malformed("a coordinate is out of range".into()));
        }
        if !self.number(tag, name).is_some_and(|old| same(old, value)) {
            let decimal = self.tree.tags[tag].attribute(name).is_some_and(|old| old.ends_with(".0"));
            let text =
                if decimal && rounded.fract() == 0.0 { format!("{rounded}.0") } else { rounded.to_string() };
            self.tree.set_attribute(tag, name, &text);
        }
        Ok(())
    }
}
