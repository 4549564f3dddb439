//! A working copy of the layout, and the edits that lead from the original to it.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::geometry::point;
use crate::diagram::{MessageEnd, NodeKind};
use crate::edit::Edit;
use crate::fixes::context::Context;
use crate::read::{Bounds, Point};

pub type Line = SmallVec<[Point; 6]>;
/// An index into [`Canvas::shapes`].
pub type ShapeId = usize;
/// An index into [`Canvas::edges`].
pub type EdgeId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A flow can dock anywhere on its sides.
    Box,
    /// An event or gateway, which flows meet at the middle of a side.
    Small,
    /// A pool, lane or expanded subprocess.
    Container,
    /// It grows like a container, but nothing has to stay inside it.
    Group,
}

#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub id: &'a str,
    pub bounds: Bounds,
    pub label: Option<Bounds>,
    pub form: Form,
    pub host: Option<ShapeId>,
    pub is_subprocess: bool,
}

impl Shape<'_> {
    pub fn is_rigid(&self) -> bool {
        matches!(self.form, Form::Box | Form::Small)
    }
}

#[derive(Clone)]
pub struct Edge<'a> {
    pub id: &'a str,
    pub line: Line,
    pub label: Option<Bounds>,
    pub ends: [Option<ShapeId>; 2],
    pub is_message: bool,
}

/// One plane. Every edge has two points or more, but for a new one that has no route yet.
#[derive(Clone, Default)]
pub struct Canvas<'a> {
    pub shapes: Vec<Shape<'a>>,
    pub edges: Vec<Edge<'a>>,
    /// How much wider [`Canvas::make_room`] has made the drawing.
    pub growth: f64,
    /// How many routes have needed the costly search for a detour.
    pub detours: usize,
}

impl<'a> Canvas<'a> {
    pub fn of_plane(context: &Context<'a>, plane: usize) -> Self {
        let (diagram, layout) = (context.diagram, context.layout);
        let shown = layout.shapes.iter().filter(|shape| shape.plane == plane);
        let shown =
            shown.filter(|&shape| layout.shape(&shape.id).is_some_and(|first| std::ptr::eq(first, shape)));
        let mut shapes: Vec<_> = shown
            .map(|shape| Shape {
                id: &shape.id,
                bounds: shape.bounds,
                label: shape.label,
                form: Form::Box,
                host: None,
                is_subprocess: false,
            })
            .collect();
        let index: FxHashMap<&str, ShapeId> =
            shapes.iter().enumerate().map(|(at, shape)| (shape.id, at)).collect();
        let find = |id: &Cow<str>| index.get(&**id).copied();
        let of_node: Vec<_> = diagram.nodes.iter().map(|node| find(&node.id)).collect();
        for (node, shape) in diagram.nodes.iter().zip(&of_node) {
            let Some(shape) = shape.map(|shape| &mut shapes[shape]) else { continue };
            shape.form = if node.kind.is_activity() { Form::Box } else { Form::Small };
            shape.is_subprocess = node.kind.is_subprocess();
            shape.host = node
                .attached_to
                .filter(|_| node.kind == NodeKind::BoundaryEvent)
                .and_then(|host| of_node[host]);
        }
        let parents =
            diagram.nodes.iter().zip(&of_node).filter_map(|(node, shape)| shape.and(of_node[node.parent?]));
        let bands = diagram.pools.iter().map(|pool| &pool.id).chain(layout.lanes.iter().map(|lane| &lane.id));
        for container in parents.chain(bands.filter_map(find)) {
            shapes[container].form = Form::Container;
        }
        layout.groups.iter().filter_map(find).for_each(|group| shapes[group].form = Form::Group);

        let message_end = |end| match end {
            MessageEnd::Node(node) => of_node[node],
            MessageEnd::Pool(pool) => find(&diagram.pools[pool].id),
            MessageEnd::Loose => None,
        };
        let flows = diagram
            .flows
            .iter()
            .map(|flow| (&flow.id, [flow.source, flow.target].map(|node| of_node[node?]), false));
        let messages = diagram
            .message_flows
            .iter()
            .map(|flow| (&flow.id, [flow.source, flow.target].map(message_end), true));
        let others = layout
            .connections
            .iter()
            .map(|other| (&other.id, [&other.source, &other.target].map(find), false));
        let mut seen = FxHashSet::default();
        let edges = flows.chain(messages).chain(others).filter_map(|(id, ends, is_message)| {
            let edge = layout.edge(id).filter(|edge| edge.plane == plane && edge.waypoints.len() > 1)?;
            let line = Line::from_slice(&edge.waypoints);
            // A loose end stays with the shape that it touches.
            let touched =
                |tip| shapes.iter().position(|shape| shape.is_rigid() && shape.bounds.distance(tip) < 20.0);
            let ends =
                [ends[0].or_else(|| touched(line[0])), ends[1].or_else(|| touched(line[line.len() - 1]))];
            seen.insert(id).then_some(Edge { id, line, label: edge.label, ends, is_message })
        });
        Self { edges: edges.collect(), shapes, growth: 0.0, detours: 0 }
    }

    pub fn shape(&self, id: &str) -> Option<ShapeId> {
        self.shapes.iter().position(|shape| shape.id == id)
    }

    pub fn edge(&self, id: &str) -> Option<EdgeId> {
        self.edges.iter().position(|edge| edge.id == id)
    }

    pub fn add_shape(&mut self, id: &'a str, bounds: Bounds) -> ShapeId {
        self.shapes.push(Shape {
            id,
            bounds,
            label: None,
            form: Form::Small,
            host: None,
            is_subprocess: false,
        });
        self.shapes.len() - 1
    }

    pub fn add_edge(&mut self, id: &'a str, ends: [ShapeId; 2], is_message: bool) -> EdgeId {
        self.edges.push(Edge { id, line: Line::new(), label: None, ends: ends.map(Some), is_message });
        self.edges.len() - 1
    }

    /// The containers around a shape. A boundary event is where its host is.
    pub fn containers(&self, shape: ShapeId) -> impl Iterator<Item = Bounds> {
        let shape = self.shapes[shape].host.unwrap_or(shape);
        let Bounds { width, .. } = self.shapes[shape].bounds;
        let centre = self.shapes[shape].bounds.centre();
        let containers =
            self.shapes.iter().filter(|other| other.form == Form::Container).map(|other| other.bounds);
        containers.filter(move |bounds| bounds.width > width && bounds.distance(centre) == 0.0)
    }

    /// The innermost container around a shape.
    pub fn home(&self, shape: ShapeId) -> Option<Bounds> {
        self.containers(shape).min_by(|a, b| (a.width * a.height).total_cmp(&(b.width * b.height)))
    }

    /// Fills in the geometry of what `edits` add, and appends the edits for what differs from `original`.
    pub fn write_changes(&self, original: &Canvas, edits: &mut Vec<Edit>) {
        for edit in edits.iter_mut() {
            match edit {
                Edit::AddNode { id, bounds, .. } | Edit::Enclose { id, bounds, .. } => {
                    *bounds = self.shape(id).map(|shape| tidy(self.shapes[shape].bounds))
                }
                Edit::AddFlow { id, waypoints, .. } => {
                    *waypoints = self.edge(id).map(|edge| tidy_line(&self.edges[edge].line))
                }
                _ => {}
            }
        }
        let mut changes = Changes::default();
        for (new, old) in self.shapes.iter().zip(&original.shapes) {
            let same_size = (new.bounds.width - old.bounds.width).abs()
                + (new.bounds.height - old.bounds.height).abs()
                < 0.01;
            let shift = same_size.then(|| offset(corner(old.bounds), corner(new.bounds)));
            if !same_size {
                changes.others.push(Edit::Resize {
                    id: old.id.into(),
                    from: old.bounds,
                    to: tidy(new.bounds),
                });
            }
            changes.record(old.id, shift, old.label.zip(new.label));
        }
        // An edge whose flow is removed has lost its line.
        for (new, old) in self.edges.iter().zip(&original.edges).filter(|(new, _)| !new.line.is_empty()) {
            let first = offset(old.line[0], new.line[0]);
            let same_form = old.line.len() == new.line.len()
                && old.line.iter().zip(&new.line).all(|(&old, &new)| offset(old, new) == first);
            if !same_form {
                changes.others.push(Edit::Route { id: old.id.into(), waypoints: tidy_line(&new.line) });
            }
            changes.record(old.id, same_form.then_some(first), old.label.zip(new.label));
        }
        edits.extend(changes.moves.into_iter().map(|(by, ids)| Edit::Move { ids, dx: by.x, dy: by.y }));
        edits.append(&mut changes.others);
    }
}

#[derive(Default)]
struct Changes {
    moves: Vec<(Point, Vec<String>)>,
    others: Vec<Edit>,
}

impl Changes {
    fn record(&mut self, id: &str, shift: Option<Point>, label: Option<(Bounds, Bounds)>) {
        let shift = shift.unwrap_or_default();
        if let Some((_, ids)) = self.moves.iter_mut().find(|(by, _)| *by == shift) {
            ids.push(id.into());
        } else if shift != Point::default() {
            self.moves.push((shift, vec![id.into()]));
        }
        if let Some((_, new)) = label.filter(|&(old, new)| offset(corner(old), corner(new)) != shift) {
            self.others.push(Edit::PlaceLabel { id: id.into(), bounds: tidy(new) });
        }
    }
}

fn corner(bounds: Bounds) -> Point {
    point(bounds.x, bounds.y)
}

fn offset(from: Point, to: Point) -> Point {
    point(round(to.x - from.x), round(to.y - from.y))
}

/// Adding zero turns -0 into 0. The clamp keeps absurd coordinates from overflowing.
fn round(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { (value.clamp(-1e12, 1e12) * 1000.0).round() / 1000.0 + 0.0 }
}

fn tidy(Bounds { x, y, width, height }: Bounds) -> Bounds {
    Bounds { x: round(x), y: round(y), width: round(width), height: round(height) }
}

fn tidy_line(line: &[Point]) -> Vec<Point> {
    line.iter().map(|&at| offset(Point::default(), at)).collect()
}
