//! Finds a spot for new nodes, or makes one.

use super::canvas::{Canvas, EdgeId, Form, ShapeId};
use super::geometry::{point, segments};
use super::space::Heading;
use crate::edit::End;
use crate::read::{Bounds, Point};
use crate::sorting::Sorting;

const GATEWAY: f64 = 50.0;
const EVENT: f64 = 36.0;
const GAP: f64 = 50.0;
const LEAST_GAP: f64 = 25.0;
/// The strip of a pool or lane that holds its name.
const HEADER: f64 = 30.0;
const ROW: f64 = 90.0;

impl<'a> Canvas<'a> {
    /// The way that the edges at a node run, judged by the sides at which they dock. Most diagrams run right.
    pub fn heading_at(&self, node: ShapeId) -> Heading {
        let mut votes = [(Heading::Up, 0), (Heading::Down, 0), (Heading::Left, 0), (Heading::Right, 1)];
        for edge in self.edges.iter().filter(|edge| !edge.is_message && edge.line.len() > 1) {
            let tips = [&edge.line[..2], &edge.line[edge.line.len() - 2..]];
            for (_, tip) in edge.ends.iter().zip(tips).filter(|(end, _)| **end == Some(node)) {
                let heading = Heading::of(tip[0], tip[1]);
                let weight = if matches!(heading, Heading::Right | Heading::Left) { 4 } else { 1 };
                votes.iter_mut().filter(|vote| vote.0 == heading).for_each(|vote| vote.1 += weight);
            }
        }
        votes.iter().max_by_key(|vote| vote.1).map_or(Heading::Right, |vote| vote.0)
    }

    /// Adds a gateway in line with `node`, on the side where its `edges` have their `end`, and leads them to it.
    pub fn interpose(&mut self, id: &'a str, node: ShapeId, end: End, edges: &[EdgeId]) -> ShapeId {
        let heading = self.free_approach(node, end, edges);
        let (gateway, mut bent) =
            self.facing(heading, |canvas| canvas.add_gateway_before(id, node, end, edges));
        let covered = self.shapes[gateway].bounds;
        bent.extend(
            self.staying_at(node, edges)
                .filter(|&edge| segments(&self.edges[edge].line).any(|line| line.overlaps(covered))),
        );
        // The shortest goes first, and so gets the straight way in.
        let centre = self.shapes[gateway].bounds.centre();
        let far_end = |&edge: &EdgeId| {
            self.edges[edge].ends[end.opposite() as usize].map(|far| self.shapes[far].bounds.centre())
        };
        let detour = |edge: &EdgeId| {
            far_end(edge).map_or(0.0, |far| (far.x - centre.x).abs().min((far.y - centre.y).abs()))
        };
        let mut edges = edges.to_vec();
        edges.order_by(|a, b| detour(a).total_cmp(&detour(b)));
        let lines: Vec<_> = edges.iter().map(|&edge| std::mem::take(&mut self.edges[edge].line)).collect();
        // A stand-in keeps the side that faces the node free for the flow between the two.
        let link =
            self.add_edge("", if end == End::Target { [gateway, node] } else { [node, gateway] }, false);
        self.edges[link].line.extend([centre, self.shapes[node].bounds.centre()]);
        for (&edge, line) in edges.iter().zip(lines) {
            self.edges[edge].line = line;
            self.edges[edge].ends[end as usize] = Some(gateway);
            self.route(edge, Some(end.opposite()));
        }
        self.edges.pop();
        bent.into_iter().for_each(|edge| self.route(edge, None));
        gateway
    }

    /// The edges at a node that are not among `edges`.
    fn staying_at(&self, node: ShapeId, edges: &[EdgeId]) -> impl Iterator<Item = EdgeId> {
        (0..self.edges.len())
            .filter(move |edge| self.edges[*edge].ends.contains(&Some(node)) && !edges.contains(edge))
    }

    /// The way from a new gateway to the node: with the flow, or as one of the `edges` goes if that side is taken.
    fn free_approach(&self, node: ShapeId, end: End, edges: &[EdgeId]) -> Heading {
        let approach = |id: EdgeId| match (&self.edges[id].line[..], self.edges[id].ends[1] == Some(node)) {
            (&[.., before, tip], true) | (&[tip, before, ..], false) => Some(Heading::of(before, tip)),
            _ => None,
        };
        let taken: Vec<_> = self
            .staying_at(node, edges)
            .filter(|&edge| !self.edges[edge].is_message)
            .filter_map(approach)
            .collect();
        let usual = if end == End::Target { self.heading_at(node) } else { self.heading_at(node).reversed() };
        let mut options = [usual].into_iter().chain(edges.iter().copied().filter_map(approach));
        options.find(|heading| !taken.contains(heading)).unwrap_or(usual)
    }

    fn add_gateway_before(
        &mut self,
        id: &'a str,
        node: ShapeId,
        end: End,
        edges: &[EdgeId],
    ) -> (ShapeId, Vec<EdgeId>) {
        let bounds = self.shapes[node].bounds;
        let reach = GATEWAY + 2.0 * GAP;
        let strip =
            Bounds::around(point(bounds.x - reach / 2.0 - 2.0, bounds.centre().y), reach, GATEWAY + 10.0);
        let walls =
            self.obstacles(node, edges).filter(|obstacle| obstacle.overlaps(strip)).map(Bounds::right);
        let walls = walls.chain(self.home(node).map(|home| home.x + HEADER));
        // A branch from another row needs to pass its own last node before it turns.
        let branches = edges.iter().filter_map(|&edge| self.edges[edge].ends[end.opposite() as usize]);
        let branches = branches.map(|far| self.shapes[far].bounds).filter(|far| far.centre().x < bounds.x);
        let wall = walls.chain(branches.map(|far| far.right() - LEAST_GAP)).fold(bounds.x - reach, f64::max);
        let mut free = (bounds.x - wall).max(0.0);
        let mut bent = Vec::new();
        if free < GATEWAY + 2.0 * LEAST_GAP {
            bent = self.make_room(bounds.x - 5.0, reach - free);
            free = reach;
        }
        let x = self.shapes[node].bounds.x - ((free - GATEWAY) / 2.0).round() - GATEWAY / 2.0;
        (self.add_shape(id, Bounds::around(point(x, bounds.centre().y), GATEWAY, GATEWAY)), bent)
    }

    /// Adds a boundary event where the least is in its way, on a side that runs with the flow.
    pub fn add_on_border(&mut self, id: &'a str, host: ShapeId) {
        self.facing(self.heading_at(host), |canvas| {
            let bounds = canvas.shapes[host].bounds;
            let columns = [bounds.right() - LEAST_GAP, bounds.x + LEAST_GAP, bounds.centre().x];
            let spots = [bounds.bottom(), bounds.y]
                .into_iter()
                .flat_map(|y| columns.map(|x| Bounds::around(point(x, y), EVENT, EVENT)));
            let crowding = |spot: &Bounds| {
                canvas.obstacles(host, &[]).filter(|other| other.overlaps(spot.grown(2.0))).count()
            };
            let event = canvas.add_shape(id, spots.min_by_key(crowding).unwrap_or(bounds));
            canvas.shapes[event].host = Some(host);
        });
    }

    /// Adds a row of events that follows `from`, if possible in the column of `aligned`.
    pub fn add_events(
        &mut self,
        ids: &[&'a str],
        from: ShapeId,
        aligned: Option<ShapeId>,
        edges: &[EdgeId],
    ) -> Vec<ShapeId> {
        let heading = self.heading_at(self.shapes[from].host.unwrap_or(from));
        let mut bent = Vec::new();
        let events = self.facing(heading, |canvas| {
            let width = ids.len() as f64 * (EVENT + GAP) - GAP;
            let row = canvas
                .free_row(from, width, aligned, edges)
                .unwrap_or_else(|| canvas.new_row(from, width, &mut bent));
            if let Some(home) = canvas.home(from).filter(|home| row.right() + LEAST_GAP > home.right()) {
                bent.extend(canvas.make_room(home.right() - 5.0, row.right() + LEAST_GAP - home.right()));
            }
            let place = |(index, id): (usize, &&'a str)| {
                canvas.add_shape(id, Bounds { x: row.x + index as f64 * (EVENT + GAP), width: EVENT, ..row })
            };
            ids.iter().enumerate().map(place).collect()
        });
        bent.into_iter().for_each(|edge| self.route(edge, None));
        events
    }

    fn free_row(
        &self,
        from: ShapeId,
        width: f64,
        aligned: Option<ShapeId>,
        edges: &[EdgeId],
    ) -> Option<Bounds> {
        let (bounds, home) = (self.shapes[from].bounds, self.home(from));
        let next = bounds.right() + GAP;
        let column = aligned.map(|other| self.shapes[other].bounds.centre().x - EVENT / 2.0);
        let columns = column
            .filter(|&x| x > bounds.right() + LEAST_GAP && x < next + 4.0 * GAP)
            .into_iter()
            .chain([next, next + GAP]);
        let drawn = edges
            .iter()
            .flat_map(|&edge| segments(&self.edges[edge].line))
            .find(|segment| segment.width > segment.height);
        let (y, step) = (bounds.centre().y, ROW.max(bounds.height / 2.0 + GAP));
        let level = self.shapes[from].host.is_none().then_some(y);
        let rows = drawn.map(|segment| segment.y).into_iter().chain(level).chain([
            y + step,
            y - step,
            y + 2.0 * step,
        ]);
        let spots = rows.flat_map(|y| {
            columns.clone().map(move |x| Bounds { x, y: y - EVENT / 2.0, width, height: EVENT })
        });
        spots.into_iter().find(|&spot| {
            let way_in = Bounds::between(point(bounds.right() + 10.0, spot.centre().y), spot.centre());
            let needed = Bounds { height: EVENT + 15.0, ..spot }.grown(12.0);
            home.is_none_or(|home| home.y <= needed.y && needed.bottom() <= home.bottom())
                && self.obstacles(from, edges).all(|obstacle| !obstacle.overlaps(needed))
                && self.shapes.iter().all(|shape| !shape.is_rigid() || !shape.bounds.overlaps(way_in))
        })
    }

    fn new_row(&mut self, from: ShapeId, width: f64, bent: &mut Vec<EdgeId>) -> Bounds {
        let bounds = self.shapes[from].bounds;
        let at = bounds.bottom() + 5.0;
        // The lines that run down through the new row stay where they are, so the events step aside.
        let lines = self.edges.iter().flat_map(|edge| segments(&edge.line));
        let lines: Vec<_> = lines.filter(|line| line.y <= at && line.bottom() > at).collect();
        let is_clear = |&x: &f64| lines.iter().all(|line| line.x < x - 12.0 || line.x > x + width + 12.0);
        let mut columns = (0..12).map(|step| bounds.right() + GAP + f64::from(step) * LEAST_GAP);
        let x = columns.find(is_clear).unwrap_or(bounds.right() + GAP);
        let staying = self.shapes.iter().filter(|shape| shape.is_rigid() && shape.bounds.centre().y <= at);
        let staying = staying.flat_map(|shape| [Some(shape.bounds), shape.label]).flatten();
        let above = staying.filter(|other| other.right() > bounds.x && other.x < x + width);
        let y = above.map(Bounds::bottom).fold(at, f64::max) + LEAST_GAP;
        bent.extend(self.facing(Heading::Down, |canvas| canvas.make_room(at, y + EVENT + LEAST_GAP - at)));
        Bounds { x, y: y.round(), width, height: EVENT }
    }

    /// What a new neighbour of `node` must not cover. The `edges` will be led elsewhere.
    fn obstacles(&self, node: ShapeId, edges: &[EdgeId]) -> impl Iterator<Item = Bounds> {
        let centre: Point = self.shapes[self.shapes[node].host.unwrap_or(node)].bounds.centre();
        let solid = move |form, bounds: Bounds| {
            form != Form::Group && (form != Form::Container || bounds.distance(centre) > 0.0)
        };
        let shapes =
            self.shapes.iter().filter(move |shape| solid(shape.form, shape.bounds)).map(|shape| shape.bounds);
        let others = self
            .shapes
            .iter()
            .enumerate()
            .filter(move |&(id, shape)| id != node && shape.form == Form::Small);
        let lines = self.edges.iter().enumerate().filter(|(id, _)| !edges.contains(id));
        shapes
            .chain(others.filter_map(|(_, shape)| shape.label))
            .chain(lines.flat_map(|(_, edge)| segments(&edge.line)))
    }
}
