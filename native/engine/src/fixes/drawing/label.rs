//! Keeps the label of an edge beside it when its route changes.

use super::canvas::{Edge, Line};
use super::geometry::{point, segments};
use crate::read::Bounds;

impl Edge<'_> {
    /// A label that the new line leaves behind keeps its distance to the nearest point of it.
    pub fn set_line(&mut self, line: Line) {
        if let Some(label) = &mut self.label {
            let old = label.centre().nearest_on(&self.line);
            let new = old.nearest_on(&line);
            if old.distance(new) > 10.0 {
                let inside = Bounds::around(new, 1.0, 1.0);
                let longest =
                    segments(&line).max_by(|a, b| (a.width + a.height).total_cmp(&(b.width + b.height)));
                let segment = segments(&line).find(|segment| {
                    segment.grown(1.0).overlaps(inside) && segment.width + segment.height > 50.0
                });
                let segment = segment.or(longest).unwrap_or(inside);
                let (middle, upright) = (segment.centre(), segment.height > segment.width);
                let beside = if upright {
                    point(middle.x + label.width / 2.0 + 6.0, middle.y)
                } else {
                    point(middle.x, middle.y - label.height / 2.0 - 4.0)
                };
                *label = Bounds::around(point(beside.x.round(), beside.y.round()), label.width, label.height);
            }
        }
        self.line = line;
    }
}
