//! Makes room as a modeller's space tool does, in any of the four directions.

use smallvec::SmallVec;

use super::canvas::{Canvas, EdgeId, Shape};
use super::geometry::{SLACK, is_orthogonal, point};
use crate::read::{Bounds, Point};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Right,
    Left,
    Down,
    Up,
}

impl Heading {
    pub fn of(from: Point, to: Point) -> Self {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        match (dx.abs() >= dy.abs(), dx >= 0.0, dy >= 0.0) {
            (true, true, _) => Self::Right,
            (true, false, _) => Self::Left,
            (false, _, true) => Self::Down,
            (false, _, false) => Self::Up,
        }
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }
}

impl Canvas<'_> {
    /// Does `work` on the drawing turned so that `heading` points right. Placement is written for that one case.
    pub fn facing<T>(&mut self, heading: Heading, work: impl FnOnce(&mut Self) -> T) -> T {
        let (transpose, mirror) =
            (matches!(heading, Heading::Down | Heading::Up), matches!(heading, Heading::Left | Heading::Up));
        if transpose {
            self.transform(Bounds::transposed);
        }
        if mirror {
            self.transform(|bounds| Bounds { x: -bounds.right(), ..bounds });
        }
        let outer_growth = std::mem::take(&mut self.growth);
        let result = work(self);
        let growth = std::mem::replace(&mut self.growth, outer_growth);
        if mirror {
            // A drawing grows to the right and downwards, never off the top left of the page.
            self.transform(|bounds| Bounds { x: growth - bounds.right(), ..bounds });
        }
        if transpose {
            self.transform(Bounds::transposed);
        }
        result
    }

    fn transform(&mut self, map: impl Fn(Bounds) -> Bounds) {
        for shape in &mut self.shapes {
            (shape.bounds, shape.label) = (map(shape.bounds), shape.label.map(&map));
        }
        for edge in &mut self.edges {
            edge.label = edge.label.map(&map);
            edge.line.iter_mut().for_each(|at| *at = map(Bounds::around(*at, 0.0, 0.0)).centre());
        }
    }

    /// Moves what is right of `at` further right, and stretches the containers that span it.
    /// Returns the edges that this has bent, which need a new route.
    pub fn make_room(&mut self, at: f64, amount: f64) -> Vec<EdgeId> {
        let amount = (amount / 10.0).ceil() * 10.0;
        self.growth += amount;
        // `None` for a shape that stretches.
        let own = |shape: &Shape| match shape.bounds {
            bounds if shape.is_rigid() => Some(bounds.centre().x > at),
            bounds => (bounds.x >= at || bounds.right() <= at).then_some(bounds.x >= at),
        };
        let follows =
            |shape: &Shape| shape.host.and_then(|host| own(&self.shapes[host])).or_else(|| own(shape));
        let moves: Vec<Option<bool>> = self.shapes.iter().map(follows).collect();
        let shift_label = |label: &mut Option<Bounds>, moves: Option<bool>| {
            if let Some(label) = label.as_mut().filter(|label| moves.unwrap_or(label.centre().x > at)) {
                label.x += amount;
            }
        };
        for (shape, &moves) in self.shapes.iter_mut().zip(&moves) {
            match moves {
                Some(true) => shape.bounds.x += amount,
                Some(false) => {}
                None => shape.bounds.width += amount,
            }
            shift_label(&mut shape.label, moves);
        }

        let mut bent = Vec::new();
        for (id, edge) in self.edges.iter_mut().enumerate().filter(|(_, edge)| !edge.line.is_empty()) {
            let last = edge.line.len() - 1;
            let mut shifts: SmallVec<[bool; 8]> = edge.line.iter().map(|point| point.x > at).collect();
            let docked = edge.ends.map(|shape| moves[shape?]);
            // The bend next to a docked end goes along, so that an upright segment stays upright.
            for (moves, tip, next) in [(docked[0], 0, 1), (docked[1], last, last - 1)] {
                if let Some(moves) = moves.filter(|_| (edge.line[tip].x - edge.line[next].x).abs() < SLACK) {
                    shifts[next] = moves;
                }
            }
            shifts[0] = docked[0].unwrap_or(shifts[0]);
            shifts[last] = docked[1].unwrap_or(shifts[last]);
            shift_label(&mut edge.label, shifts.iter().all(|&shift| shift == shifts[0]).then_some(shifts[0]));
            let was_orthogonal = is_orthogonal(&edge.line);
            for (at, _) in edge.line.iter_mut().zip(shifts).filter(|(_, shift)| *shift) {
                *at = point(at.x + amount, at.y);
            }
            if was_orthogonal && !is_orthogonal(&edge.line) {
                bent.push(id);
            }
        }
        bent
    }
}
