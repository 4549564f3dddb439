//! Where things are drawn. No verdict depends on it; fixes use it to choose partners and to make room.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::visitor::{Opened, Visit, Visitor, trim};
use super::vocabulary::Tag;
use crate::diagram::Text;
use crate::error::Error;
use crate::sorting::Sorting;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// Every id here is that of a model element, with no prefix. All numbers are finite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout<'a> {
    /// The collaboration, process or subprocess that each plane shows.
    pub planes: Vec<Text<'a>>,
    /// Flow nodes, pools, lanes, data and artifacts, in document order.
    pub shapes: Vec<Shape<'a>>,
    pub edges: Vec<Edge<'a>>,
    /// Sorted by id.
    pub lanes: Vec<Lane<'a>>,
    /// The ids of groups, sorted.
    pub groups: Vec<Text<'a>>,
    /// Associations and data associations, sorted by id.
    pub connections: Vec<Connection<'a>>,
    shape_index: FxHashMap<Text<'a>, usize>,
    edge_index: FxHashMap<Text<'a>, usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape<'a> {
    pub id: Text<'a>,
    /// An index into [`Layout::planes`].
    pub plane: usize,
    pub bounds: Bounds,
    pub label: Option<Bounds>,
    pub expanded: bool,
    /// `isHorizontal="false"`, on a pool or lane.
    pub vertical: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge<'a> {
    pub id: Text<'a>,
    pub plane: usize,
    /// As the file has them, so there may be fewer than two.
    pub waypoints: Vec<Point>,
    pub label: Option<Bounds>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lane<'a> {
    pub id: Text<'a>,
    /// The lane, process or subprocess that holds it.
    pub parent: Text<'a>,
    pub nodes: Vec<Text<'a>>,
}

/// A data association's end at an activity or event is the id of that node.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Connection<'a> {
    pub id: Text<'a>,
    pub source: Text<'a>,
    pub target: Text<'a>,
}

impl<'a> Layout<'a> {
    /// The first shape that shows the element.
    pub fn shape(&self, id: &str) -> Option<&Shape<'a>> {
        self.shape_index.get(id).map(|&index| &self.shapes[index])
    }

    pub fn edge(&self, id: &str) -> Option<&Edge<'a>> {
        self.edge_index.get(id).map(|&index| &self.edges[index])
    }
}

/// An open element, with what has been read of it.
enum Open<'a> {
    /// It only leads to others, and may be the owner of lanes or data associations.
    Holder(Text<'a>),
    LaneSet(Text<'a>),
    Lane(Lane<'a>),
    Connection(Connection<'a>),
    Reference(Tag),
    Plane,
    Shape(Shape<'a>, Option<Bounds>),
    Edge(Edge<'a>),
    Label(Option<Bounds>),
}

#[derive(Default)]
pub(super) struct LayoutBuilder<'a> {
    layout: Layout<'a>,
    open: Vec<Open<'a>>,
}

impl<'a> LayoutBuilder<'a> {
    pub fn finish(mut self) -> Layout<'a> {
        // A moddle tree does not keep the order of the file between children of different kinds.
        self.layout.lanes.order_by(|a, b| a.id.cmp(&b.id));
        self.layout.groups.order();
        self.layout.connections.order_by(|a, b| a.id.cmp(&b.id));
        self.layout
    }

    fn enter(&mut self, element: &Opened<'a, '_>) -> Option<Open<'a>> {
        let id = || element.token("id");
        let reference = |name| unprefixed(element.token(name));
        let plane = self.layout.planes.len().saturating_sub(1);
        Some(match (self.open.last_mut(), element.tag) {
            (None, _) | (Some(Open::Holder(_)), Tag::Collaboration | Tag::Node(_) | Tag::Diagram) => {
                Open::Holder(id())
            }
            (Some(Open::Holder(owner) | Open::Lane(Lane { id: owner, .. })), Tag::LaneSet) => {
                Open::LaneSet(owner.clone())
            }
            (Some(Open::LaneSet(owner)), Tag::Lane) => {
                Open::Lane(Lane { id: id(), parent: owner.clone(), nodes: Vec::new() })
            }
            (Some(Open::Holder(_)), Tag::Association) => Open::Connection(Connection {
                id: id(),
                source: reference("sourceRef"),
                target: reference("targetRef"),
            }),
            (Some(Open::Holder(owner)), Tag::DataInputAssociation) => {
                Open::Connection(Connection { id: id(), source: Text::default(), target: owner.clone() })
            }
            (Some(Open::Holder(owner)), Tag::DataOutputAssociation) => {
                Open::Connection(Connection { id: id(), source: owner.clone(), target: Text::default() })
            }
            (Some(Open::Lane(_)), Tag::FlowNodeRef)
            | (Some(Open::Connection(_)), Tag::SourceRef | Tag::TargetRef) => Open::Reference(element.tag),
            (Some(Open::Holder(_)), Tag::Group) => {
                self.layout.groups.push(id());
                return None;
            }
            (Some(Open::Holder(_)), Tag::Plane) => {
                self.layout.planes.push(reference("bpmnElement"));
                Open::Plane
            }
            (Some(Open::Plane), Tag::Shape) => {
                let expanded = element.flag("isExpanded") == Some(true);
                let vertical = element.flag("isHorizontal") == Some(false);
                Open::Shape(
                    Shape { id: reference("bpmnElement"), plane, expanded, vertical, ..Shape::default() },
                    None,
                )
            }
            (Some(Open::Plane), Tag::Edge) => {
                Open::Edge(Edge { id: reference("bpmnElement"), plane, ..Edge::default() })
            }
            (Some(Open::Shape(..) | Open::Edge(_)), Tag::Label) => Open::Label(None),
            (Some(Open::Shape(_, slot) | Open::Label(slot)), Tag::Bounds) => {
                *slot = bounds(element);
                return None;
            }
            (Some(Open::Edge(edge)), Tag::Waypoint) => {
                edge.waypoints.extend(point(element));
                return None;
            }
            _ => return None,
        })
    }
}

impl<'a> Visitor<'a> for LayoutBuilder<'a> {
    fn open(&mut self, element: &Opened<'a, '_>) -> Result<Visit, Error> {
        let Some(open) = self.enter(element) else { return Ok(Visit::Skip) };
        let visit = if matches!(open, Open::Reference(_)) { Visit::Text } else { Visit::Children };
        self.open.push(open);
        Ok(visit)
    }

    fn close(&mut self, text: Text<'a>) {
        let layout = &mut self.layout;
        let Some(closed) = self.open.pop() else { return };
        match (closed, self.open.last_mut()) {
            (Open::Reference(_), Some(Open::Lane(lane))) => lane.nodes.push(unprefixed(trim(text))),
            (Open::Reference(tag), Some(Open::Connection(connection))) => {
                let end = if tag == Tag::SourceRef { &mut connection.source } else { &mut connection.target };
                if end.is_empty() {
                    *end = unprefixed(trim(text));
                }
            }
            (
                Open::Label(bounds),
                Some(Open::Shape(Shape { label, .. }, _) | Open::Edge(Edge { label, .. })),
            ) => *label = bounds,
            (Open::Lane(lane), _) if !lane.id.is_empty() => layout.lanes.push(lane),
            (Open::Connection(connection), _) if !connection.id.is_empty() => {
                layout.connections.push(connection)
            }
            (Open::Shape(shape, Some(bounds)), _) if !shape.id.is_empty() => {
                layout.shape_index.entry(shape.id.clone()).or_insert(layout.shapes.len());
                layout.shapes.push(Shape { bounds, ..shape });
            }
            (Open::Edge(edge), _) if !edge.id.is_empty() => {
                layout.edge_index.entry(edge.id.clone()).or_insert(layout.edges.len());
                layout.edges.push(edge);
            }
            _ => {}
        }
    }
}

fn point(element: &Opened) -> Option<Point> {
    Some(Point { x: element.coordinate("x")?, y: element.coordinate("y")? })
}

fn bounds(element: &Opened) -> Option<Bounds> {
    let Point { x, y } = point(element)?;
    Some(Bounds { x, y, width: element.coordinate("width")?, height: element.coordinate("height")? })
}

fn unprefixed(reference: Text<'_>) -> Text<'_> {
    match reference.split_once(':') {
        Some((_, id)) => id.to_owned().into(),
        None => reference,
    }
}
