//! Finds the cheapest route of right angles on a grid whose lines run just clear of each obstacle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::geometry::point;
use super::route::{BEND, Obstacle, Port};
use crate::read::Point;
use crate::sorting::Sorting;

const CLEARANCE: f64 = 12.0;
/// The grid keeps the lines that are nearest to a port. This many in each direction take about a millisecond.
const MOST_LINES: usize = 64;

/// A crossing of the grid, with the axis along which a route comes to it: `2 * crossing + axis`.
type State = usize;

struct Grid {
    /// The x of each column, and the y of each row.
    lines: [Vec<f64>; 2],
    /// For each state, what the obstacles on the step to the next crossing along its axis cost.
    tolls: Vec<f64>,
}

/// The points of a route from one of the first ports to one of the second, if any costs less than `limit`.
/// `inside` is some point that `is_open`.
pub fn find(
    ports: [&[Port]; 2],
    obstacles: &[Obstacle],
    inside: Point,
    is_open: impl Fn(Point) -> bool,
    limit: f64,
) -> Option<Vec<Point>> {
    let stubs: Vec<_> = ports.iter().copied().flatten().map(|port| port.stub).collect();
    let columns = obstacles.iter().flat_map(|it| [it.bounds.x - CLEARANCE, it.bounds.right() + CLEARANCE]);
    let rows = obstacles.iter().flat_map(|it| [it.bounds.y - CLEARANCE, it.bounds.bottom() + CLEARANCE]);
    let lines = [
        grid_lines(
            stubs.iter().map(|stub| stub.x).collect(),
            columns.filter(|&x| is_open(point(x, inside.y))),
        ),
        grid_lines(stubs.iter().map(|stub| stub.y).collect(), rows.filter(|&y| is_open(point(inside.x, y)))),
    ];
    let mut grid = Grid { tolls: vec![0.0; 2 * lines[0].len() * lines[1].len()], lines };
    obstacles.iter().for_each(|obstacle| grid.charge(obstacle));
    grid.search(ports, limit)
}

fn grid_lines(mut lines: Vec<f64>, others: impl Iterator<Item = f64>) -> Vec<f64> {
    let gap = |line: f64| lines.iter().map(|stub| (stub - line).abs()).fold(f64::INFINITY, f64::min);
    // Lines that nearly coincide would only add small kinks.
    let mut others: Vec<_> =
        others.map(|line| (line / 5.0).round() * 5.0).map(|line| (gap(line), line)).collect();
    others.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    others.dedup();
    lines.extend(others.into_iter().filter(|other| other.0 >= 5.0).take(MOST_LINES).map(|other| other.1));
    lines.order_by(f64::total_cmp);
    lines.dedup();
    lines
}

impl Grid {
    fn state(&self, [column, row]: [usize; 2], axis: usize) -> State {
        2 * (row * self.lines[0].len() + column) + axis
    }

    fn indices(&self, state: State) -> [usize; 2] {
        [state / 2 % self.lines[0].len(), state / 2 / self.lines[0].len()]
    }

    fn point(&self, state: State) -> Point {
        let [column, row] = self.indices(state);
        point(self.lines[0][column], self.lines[1][row])
    }

    fn state_at(&self, port: &Port) -> Option<State> {
        let index = |axis: usize, value| self.lines[axis].iter().position(|&line| line == value);
        Some(
            self.state(
                [index(0, port.stub.x)?, index(1, port.stub.y)?],
                usize::from(port.stub.x == port.at.x),
            ),
        )
    }

    /// The lines that lie strictly between two values.
    fn within(&self, axis: usize, (from, to): (f64, f64)) -> Range<usize> {
        self.lines[axis].partition_point(|&line| line <= from)
            ..self.lines[axis].partition_point(|&line| line < to)
    }

    /// Shares the obstacle's cost among the steps that it takes to get through it.
    fn charge(&mut self, &Obstacle { bounds, costs }: &Obstacle) {
        let spans = [(bounds.x, bounds.right()), (bounds.y, bounds.bottom())];
        for axis in [0, 1] {
            let inner = self.within(axis, spans[axis]);
            let steps = inner.start.saturating_sub(1)..inner.end;
            let toll = costs[axis] / steps.len().clamp(1, 2) as f64;
            for across in self.within(1 - axis, spans[1 - axis]) {
                for along in steps.clone() {
                    let state = self.state(if axis == 0 { [along, across] } else { [across, along] }, axis);
                    self.tolls[state] += toll;
                }
            }
        }
    }

    /// A turn, or a step either way along the axis, each with its cost.
    fn moves(&self, state: State) -> impl Iterator<Item = (State, f64)> {
        let axis = state % 2;
        let (at, lines) = (self.indices(state)[axis], &self.lines[axis]);
        let stride = if axis == 0 { 2 } else { 2 * self.lines[0].len() };
        let back = (at > 0).then(|| (state - stride, lines[at] - lines[at - 1] + self.tolls[state - stride]));
        let forth = lines.get(at + 1).map(|next| (state + stride, next - lines[at] + self.tolls[state]));
        [Some((state ^ 1, BEND)), back, forth].into_iter().flatten()
    }

    /// A*, with the distance to the nearest arrival as its estimate.
    fn search(&self, [departures, arrivals]: [&[Port]; 2], mut limit: f64) -> Option<Vec<Point>> {
        let goals: Vec<_> = arrivals.iter().filter_map(|port| Some((self.state_at(port)?, port))).collect();
        let estimate = |state| {
            let at = self.point(state);
            arrivals.iter().map(|port| port.stub.distance(at) + port.cost).fold(f64::INFINITY, f64::min)
        };
        let mut reached = vec![(f64::INFINITY, None); self.tolls.len()];
        let mut queue = BinaryHeap::new();
        for (state, port) in departures.iter().filter_map(|port| Some((self.state_at(port)?, port))) {
            reached[state].0 = port.cost;
            queue.push(Reverse(((port.cost + estimate(state)) as u64, state)));
        }
        let mut best = None;
        while let Some(Reverse((_, state))) =
            queue.pop().filter(|Reverse((least, _))| (*least as f64) < limit)
        {
            let cost = reached[state].0;
            if let Some(&(_, port)) =
                goals.iter().find(|(goal, port)| *goal == state && cost + port.cost < limit)
            {
                (limit, best) = (cost + port.cost, Some((state, port.at)));
            }
            for (next, step) in self.moves(state) {
                if cost + step < reached[next].0 {
                    reached[next] = (cost + step, Some(state));
                    queue.push(Reverse(((cost + step + estimate(next)) as u64, next)));
                }
            }
        }
        let (last, tip) = best?;
        let states: Vec<_> = std::iter::successors(Some(last), |&state| reached[state].1).collect();
        let start = departures.iter().find(|port| self.state_at(port).as_ref() == states.last())?;
        Some(
            [start.at]
                .into_iter()
                .chain(states.iter().rev().map(|&state| self.point(state)))
                .chain([tip])
                .collect(),
        )
    }
}
