//! Finds a route of right angles for an edge, by scoring the few that a person would consider.
//! Only if the best of those runs into something is a detour searched for.

use smallvec::{SmallVec, smallvec};

use super::canvas::{Canvas, Edge, EdgeId, Form, Line, Shape};
use super::detour;
use super::geometry::{SLACK, is_orthogonal, point, segments};
use crate::edit::End;
use crate::read::{Bounds, Point};

/// The straight piece with which a route leaves a shape.
const STUB: f64 = 20.0;
const DETOUR: f64 = 60.0;
/// How far beyond its ends a simple route, and a detour, may go.
const NEAR: f64 = 250.0;
const FAR: f64 = 600.0;
/// For one fix.
const MOST_DETOURS: usize = 4;

// Costs, in pixels of length.
pub const BEND: f64 = 50.0;
const OFF_CENTRE: f64 = 40.0;
const ODD_SIDE: f64 = 60.0;
const CROSSING: f64 = 30.0;
const THROUGH_LABEL: f64 = 40.0;
const SHARED_LINE: f64 = 120.0;
const ON_OTHER_LINE: f64 = 1000.0;
const OUT_OF_POOL: f64 = 2000.0;
const CROSSING_BY_NEW_FLOW: f64 = 900.0;
const THROUGH_SHAPE: f64 = 5000.0;
const REDRAWN: f64 = 60.0;

#[derive(Clone, Copy)]
pub struct Port {
    pub at: Point,
    pub stub: Point,
    pub cost: f64,
}

/// What it costs to go through something.
#[derive(Clone, Copy)]
pub struct Obstacle {
    pub bounds: Bounds,
    /// On a level segment, and on an upright one.
    pub costs: [f64; 2],
}

/// What a route should keep clear of, and the cheapest route so far.
struct RouteChoice {
    obstacles: Vec<Obstacle>,
    fence: Option<Bounds>,
    best: (f64, Line),
}

impl Canvas<'_> {
    /// Gives an edge a new route. With `kept`, it follows the old one from that end for as long as it can.
    pub fn route(&mut self, id: EdgeId, kept: Option<End>) {
        let edge = &self.edges[id];
        let [Some(source), Some(target)] = edge.ends else { return };
        let shapes = [&self.shapes[source], &self.shapes[target]];
        let pools =
            [source, target].map(|end| self.containers(end).max_by(|a, b| a.width.total_cmp(&b.width)));
        let fence = pools[0].filter(|_| pools[0] == pools[1]);
        let span = Bounds::between(shapes[0].bounds.centre(), shapes[1].bounds.centre());
        let mut choice = self.choice(id, shapes, span.grown(NEAR), fence);
        if let Some(kept) = kept.filter(|_| is_orthogonal(&edge.line)) {
            choice.try_continuations(&edge.line, kept, shapes[kept.opposite() as usize].bounds);
        }
        // A message flow changes course between the pools.
        let gap = pools[0].zip(pools[1]).filter(|(a, b)| !a.overlaps(*b));
        let gap = gap.map(|(a, b)| (a.bottom().min(b.bottom()) + a.y.max(b.y)) / 2.0);
        let [departures, arrivals] = End::BOTH.map(|end| ports(edge, end, shapes));
        for &from in &departures {
            arrivals.iter().for_each(|&to| choice.try_between(from, to, gap));
        }
        let clashes: f64 = segments(&choice.best.1).map(|segment| choice.clashes(segment)).sum();
        let needs_detour = clashes >= CROSSING_BY_NEW_FLOW && self.detours < MOST_DETOURS;
        if needs_detour {
            choice = RouteChoice { best: choice.best, ..self.choice(id, shapes, span.grown(FAR), fence) };
            choice.try_detour([&departures, &arrivals], shapes, span.grown(FAR));
        }
        if choice.best.1.is_empty() {
            choice.best.1 = smallvec![shapes[0].bounds.centre(), shapes[1].bounds.centre()];
        }
        self.detours += usize::from(needs_detour);
        self.edges[id].set_line(choice.best.1);
    }

    fn choice(&self, id: EdgeId, ends: [&Shape; 2], area: Bounds, fence: Option<Bounds>) -> RouteChoice {
        let mut obstacles = Vec::new();
        let solid = |bounds, cost| Obstacle { bounds, costs: [cost; 2] };
        for shape in self.shapes.iter().filter(|shape| shape.bounds.overlaps(area)) {
            if ends.iter().any(|end| std::ptr::eq(*end, shape)) {
                obstacles.push(solid(shape.bounds.grown(-6.0), THROUGH_SHAPE));
            } else if shape.is_rigid() {
                obstacles.push(solid(shape.bounds.grown(8.0), THROUGH_SHAPE));
            } else if ends.iter().all(|end| !shape.bounds.overlaps(end.bounds)) {
                // Lanes and pools are there to be crossed.
                let cost = if shape.is_subprocess { Some(THROUGH_SHAPE) } else { fence.and(Some(CROSSING)) };
                obstacles.extend(cost.map(|cost| solid(shape.bounds, cost)));
            }
            obstacles.extend(
                shape.label.filter(|_| shape.form == Form::Small).map(|label| solid(label, THROUGH_LABEL)),
            );
        }
        let own = &self.edges[id];
        for other in self.edges.iter().filter(|&other| !std::ptr::eq(other, own)) {
            let alike = other.is_message == own.is_message
                && (other.ends[0] == own.ends[0] || other.ends[1] == own.ends[1]);
            let along = if alike { SHARED_LINE } else { ON_OTHER_LINE };
            // A flow that the author drew stays near its course, and a message flow is bound to cross others.
            let goes_round = own.line.is_empty() && !own.is_message && !other.is_message;
            let across = if goes_round { CROSSING_BY_NEW_FLOW } else { CROSSING };
            obstacles.extend(segments(&other.line).filter(|line| line.overlaps(area)).map(|line| Obstacle {
                bounds: line.grown(4.0),
                costs: if line.width > line.height { [along, across] } else { [across, along] },
            }));
        }
        RouteChoice { obstacles, fence, best: (f64::INFINITY, Line::new()) }
    }
}

fn ports(edge: &Edge, end: End, shapes: [&Shape; 2]) -> SmallVec<[Port; 12]> {
    let (shape, other) = (shapes[end as usize], shapes[end.opposite() as usize].bounds.centre());
    let (bounds, centre) = (shape.bounds, shape.bounds.centre());
    let port = |x: f64, y: f64, dx: f64, dy: f64, cost| Port {
        at: point(x, y),
        stub: point(x + dx * STUB, y + dy * STUB),
        cost,
    };
    let side = |x, dx: f64| {
        let away = (other.x - centre.x) * dx < 0.0;
        port(x, centre.y, dx, 0.0, if edge.is_message || away { ODD_SIDE } else { 0.0 })
    };
    let ends = |x, cost| [port(x, bounds.bottom(), 0.0, 1.0, cost), port(x, bounds.y, 0.0, -1.0, cost)];
    let mut ports: SmallVec<_> = smallvec![side(bounds.right(), 1.0), side(bounds.x, -1.0)];
    // Sequence flows look best at the sides of an activity, and at the corners of a gateway.
    let upright = if edge.is_message || shape.form == Form::Small { 0.0 } else { OFF_CENTRE / 2.0 };
    ports.extend(ends(centre.x, upright));
    if shape.form != Form::Small {
        if (other.x - centre.x).abs() < bounds.width / 2.0 - 10.0 {
            ports.extend(ends(other.x, OFF_CENTRE));
        }
        let quarter = (bounds.width / 4.0).round();
        ports.extend(ends(
            if other.x < centre.x { centre.x - quarter } else { centre.x + quarter },
            OFF_CENTRE,
        ));
    }
    ports
}

impl RouteChoice {
    fn try_between(&mut self, from: Port, to: Port, gap: Option<f64>) {
        let (cost, a, b) = (from.cost + to.cost + REDRAWN, from.stub, to.stub);
        let least_bends = if from.at.in_line_with(to.at) { 0.0 } else { BEND };
        if cost + least_bends + from.at.distance(to.at) >= self.best.0 {
            return;
        }
        let faces = |port: Port, other: Point| port.stub.distance(other) < port.at.distance(other);
        if from.at.in_line_with(to.at) && faces(from, to.at) && faces(to, from.at) {
            self.try_line(smallvec![from.at, to.at], cost);
        }
        let choices = |a: f64, b: f64| [((a + b) / 2.0).round(), a, b, a.max(b) + DETOUR, a.min(b) - DETOUR];
        for y in gap.into_iter().chain(choices(a.y, b.y)) {
            self.try_simplified(&[from.at, a, point(a.x, y), point(b.x, y), b, to.at], cost);
        }
        for x in choices(a.x, b.x) {
            self.try_simplified(&[from.at, a, point(x, a.y), point(x, b.y), b, to.at], cost);
        }
    }

    /// The old line up to each of its segments, which then runs into `goal` or turns into it.
    fn try_continuations(&mut self, old: &[Point], kept: End, goal: Bounds) {
        let oriented = |mut line: Line| {
            if kept == End::Target {
                line.reverse();
            }
            line
        };
        let old = oriented(Line::from_slice(old));
        for index in 1..old.len() {
            let upright = (old[index].y - old[index - 1].y).abs() > (old[index].x - old[index - 1].x).abs();
            let turn = |at: Point| if upright { at.transposed() } else { at };
            let (from, to, goal) =
                (turn(old[index - 1]), turn(old[index]), if upright { goal.transposed() } else { goal });
            let centre = goal.centre();
            if (centre.x - from.x) * (to.x - from.x) <= 0.0 || (centre.x - from.x).abs() < STUB {
                continue;
            }
            let mut line = Line::from_slice(&old[..index]);
            if (from.y - centre.y).abs() < 2.0 * SLACK {
                line.push(turn(point(if from.x < centre.x { goal.x } else { goal.right() }, from.y)));
            } else if (from.y - centre.y).abs() >= goal.height / 2.0 + 10.0 {
                let side = if from.y < centre.y { goal.y } else { goal.bottom() };
                line.extend([turn(point(centre.x, from.y)), turn(point(centre.x, side))]);
            } else {
                continue;
            }
            self.try_line(oriented(line), 0.0);
        }
    }

    /// Drops the points that are no bends, and refuses a line that doubles back.
    fn try_simplified(&mut self, points: &[Point], cost: f64) {
        let mut line: Line = smallvec![points[0]];
        for &next in points {
            let last = line[line.len() - 1];
            if last == next {
                continue;
            }
            if let [.., before, _] = line[..]
                && (before.x == next.x || before.y == next.y)
            {
                if before.distance(next) < before.distance(last) + last.distance(next) - 0.01 {
                    return;
                }
                line.pop();
            }
            line.push(next);
        }
        self.try_line(line, cost);
    }

    fn try_line(&mut self, line: Line, mut cost: f64) {
        cost += segments(&line).map(|segment| segment.width + segment.height + BEND).sum::<f64>() - BEND;
        for segment in segments(&line) {
            if cost >= self.best.0 {
                return;
            }
            cost += self.clashes(segment);
        }
        if cost < self.best.0 && line.len() > 1 {
            self.best = (cost, line);
        }
    }

    fn clashes(&self, segment: Bounds) -> f64 {
        let met = self.obstacles.iter().filter(|obstacle| obstacle.bounds.overlaps(segment));
        let is_outside = self.fence.is_some_and(|fence| !fence.grown(-5.0).contains(segment));
        met.map(|obstacle| obstacle.costs[usize::from(segment.width <= segment.height)]).sum::<f64>()
            + if is_outside { OUT_OF_POOL } else { 0.0 }
    }

    fn try_detour(&mut self, ports: [&[Port]; 2], ends: [&Shape; 2], area: Bounds) {
        let with_stub = |port: &Port| Port {
            cost: port.cost + self.clashes(Bounds::between(port.at, port.stub)),
            ..*port
        };
        let priced = ports.map(|ports| Vec::from_iter(ports.iter().map(with_stub)));
        let mut obstacles = self.obstacles.clone();
        obstacles
            .extend(ends.map(|end| Obstacle { bounds: end.bounds.grown(8.0), costs: [THROUGH_SHAPE; 2] }));
        let is_open = |at| {
            area.distance(at) == 0.0 && self.fence.is_none_or(|fence| fence.grown(-10.0).distance(at) == 0.0)
        };
        if let Some(points) =
            detour::find([&priced[0], &priced[1]], &obstacles, ends[0].bounds.centre(), is_open, self.best.0)
        {
            self.try_simplified(&points, REDRAWN + ODD_SIDE);
        }
    }
}
