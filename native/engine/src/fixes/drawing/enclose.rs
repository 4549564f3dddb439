//! Draws a new subprocess around a block.

use super::PlaneDrawer;
use super::canvas::{Canvas, EdgeId, Form, ShapeId};
use super::geometry::{point, segments};
use super::space::Heading;
use crate::diagram::{Element, FlowId, NodeId};
use crate::edit::End;
use crate::read::Bounds;

const EVENT: f64 = 36.0;
/// Before and behind the block, for an event and its flow.
const END_ROOM: f64 = 110.0;
const SIDE_ROOM: f64 = 20.0;

/// Each pair is of the way in and the way out.
pub struct Enclosure {
    pub subprocess: NodeId,
    pub nodes: Vec<NodeId>,
    /// The split and the join.
    pub ends: [NodeId; 2],
    pub events: [NodeId; 2],
    /// The flows between those.
    pub links: [Element; 2],
    pub outer_flows: [FlowId; 2],
}

impl PlaneDrawer<'_> {
    pub(super) fn enclose(&mut self, enclosure: &Enclosure) -> Option<()> {
        let members: Vec<_> = enclosure.nodes.iter().filter_map(|&node| self.shape(node)).collect();
        let [split, join] = [self.shape(enclosure.ends[0])?, self.shape(enclosure.ends[1])?];
        let (id, event_ids) = (self.id(enclosure.subprocess), enclosure.events.map(|event| self.id(event)));
        let heading =
            Heading::of(self.canvas.shapes[split].bounds.centre(), self.canvas.shapes[join].bounds.centre());
        let across =
            if matches!(heading, Heading::Right | Heading::Left) { Heading::Down } else { Heading::Right };
        let mut bent = self.canvas.facing(across, |canvas| canvas.make_room_around(&members, SIDE_ROOM));
        let (frame, [start, end]) = self.canvas.facing(heading, |canvas| {
            bent.extend(canvas.make_room_around(&members, END_ROOM));
            let Bounds { x, y, width, height } = canvas.extent(&members);
            let bounds = Bounds {
                x: x - END_ROOM,
                y: y - SIDE_ROOM,
                width: width + 2.0 * END_ROOM,
                height: height + 2.0 * SIDE_ROOM,
            };
            let frame = canvas.add_shape(id, bounds);
            (canvas.shapes[frame].form, canvas.shapes[frame].is_subprocess) = (Form::Container, true);
            let places = [(bounds.x + 40.0, split), (bounds.right() - 40.0, join)].map(|(x, gateway)| {
                Bounds::around(point(x, canvas.shapes[gateway].bounds.centre().y), EVENT, EVENT)
            });
            (frame, [0, 1].map(|side| canvas.add_shape(event_ids[side], places[side])))
        });
        self.connect(enclosure.links[0], [start, split]);
        self.connect(enclosure.links[1], [join, end]);

        let bounds = self.canvas.shapes[frame].bounds;
        let is_outside = |shape: &Option<ShapeId>| {
            shape.is_some_and(|shape| {
                self.canvas.shapes[shape].bounds.distance(bounds.centre()) > 0.0
                    && !self.canvas.shapes[shape].bounds.overlaps(bounds)
            })
        };
        let crossing = self.canvas.edges.iter().enumerate().filter(|(_, edge)| {
            !edge.is_message
                && edge.ends.iter().all(is_outside)
                && segments(&edge.line).any(|line| line.overlaps(bounds))
        });
        bent.extend(crossing.map(|(edge, _)| edge).collect::<Vec<_>>());
        for (flow, end) in enclosure.outer_flows.into_iter().zip([End::Target, End::Source]) {
            if let Some(edge) = self.edge(Element::Flow(flow)) {
                bent.retain(|&other| other != edge);
                self.dock(edge, end, frame);
            }
        }
        bent.into_iter().for_each(|edge| self.canvas.route(edge, None));
        Some(())
    }
}

impl Canvas<'_> {
    /// The box around the shapes, the flows between them, and their labels.
    fn extent(&self, members: &[ShapeId]) -> Bounds {
        let is_member = |end: &Option<ShapeId>| end.is_some_and(|shape| members.contains(&shape));
        let shapes =
            members.iter().flat_map(|&shape| [Some(self.shapes[shape].bounds), self.shapes[shape].label]);
        let edges = self.edges.iter().filter(|edge| edge.ends.iter().all(is_member));
        let boxes = shapes.flatten().chain(edges.flat_map(|edge| segments(&edge.line).chain(edge.label)));
        let union = |a: Bounds, b: Bounds| {
            Bounds::between(
                point(a.x.min(b.x), a.y.min(b.y)),
                point(a.right().max(b.right()), a.bottom().max(b.bottom())),
            )
        };
        boxes.reduce(union).unwrap_or_default()
    }

    /// On their left and on their right.
    fn make_room_around(&mut self, members: &[ShapeId], amount: f64) -> Vec<EdgeId> {
        let extent = self.extent(members);
        let mut bent = self.make_room(extent.right() + 1.0, amount);
        bent.extend(self.make_room(extent.x - 1.0, amount));
        bent
    }
}
