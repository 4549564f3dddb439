//! Points, boxes and lines. Only exact operations are used, so every platform gets the same layout.

use crate::read::{Bounds, Point};

/// Coordinates that differ by less count as in line. Some tools leave fractions of a pixel everywhere.
pub const SLACK: f64 = 1.5;

pub fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn distance(self, other: Self) -> f64 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    pub fn transposed(self) -> Self {
        point(self.y, self.x)
    }

    pub fn in_line_with(self, other: Self) -> bool {
        (self.x - other.x).abs() < SLACK || (self.y - other.y).abs() < SLACK
    }

    /// The point of the polyline that is nearest to this one.
    pub fn nearest_on(self, line: &[Point]) -> Self {
        let on_segment = |segment: &[Point]| {
            let (start, dx, dy) = (segment[0], segment[1].x - segment[0].x, segment[1].y - segment[0].y);
            let along = ((self.x - start.x) * dx + (self.y - start.y) * dy) / (dx * dx + dy * dy).max(1.0);
            point(start.x + dx * along.clamp(0.0, 1.0), start.y + dy * along.clamp(0.0, 1.0))
        };
        let nearest =
            line.windows(2).map(on_segment).min_by(|a, b| self.distance(*a).total_cmp(&self.distance(*b)));
        nearest.unwrap_or(self)
    }
}

impl Bounds {
    pub fn around(centre: Point, width: f64, height: f64) -> Self {
        Self { x: centre.x - width / 2.0, y: centre.y - height / 2.0, width, height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { x: a.x.min(b.x), y: a.y.min(b.y), width: (a.x - b.x).abs(), height: (a.y - b.y).abs() }
    }

    pub fn right(self) -> f64 {
        self.x + self.width
    }

    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub fn centre(self) -> Point {
        point(self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    pub fn transposed(self) -> Self {
        Self { x: self.y, y: self.x, width: self.height, height: self.width }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::around(self.centre(), self.width + 2.0 * margin, self.height + 2.0 * margin)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    pub fn contains(self, other: Self) -> bool {
        self.x <= other.x
            && other.right() <= self.right()
            && self.y <= other.y
            && other.bottom() <= self.bottom()
    }

    /// Zero for a point inside.
    pub fn distance(self, to: Point) -> f64 {
        (self.x - to.x).max(to.x - self.right()).max(0.0) + (self.y - to.y).max(to.y - self.bottom()).max(0.0)
    }
}

pub fn segments(line: &[Point]) -> impl Iterator<Item = Bounds> {
    line.windows(2).map(|pair| Bounds::between(pair[0], pair[1]))
}

pub fn is_orthogonal(line: &[Point]) -> bool {
    line.windows(2).all(|pair| pair[0].in_line_with(pair[1]))
}
