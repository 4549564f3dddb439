//! Lays out what a fix adds, and moves the neighbours that are in the way.

mod canvas;
mod detour;
mod enclose;
mod geometry;
mod label;
mod place;
mod route;
mod space;

pub use self::enclose::Enclosure;

use self::canvas::{Canvas, EdgeId, Form, ShapeId};
use self::geometry::point;
use super::context::Context;
use super::draft::Draft;
use crate::diagram::{Diagram, Element, FlowId, NodeId};
use crate::edit::{Edit, End};
use crate::sorting::Sorting;

/// Something that a draft has added or changed and that has to be drawn.
pub enum Figure {
    /// A new gateway takes over that `end` of the `flows` from `node`. `link` joins the two.
    Gateway {
        gateway: NodeId,
        node: NodeId,
        end: End,
        flows: Vec<FlowId>,
        link: Element,
    },
    /// A flow leads to a new event in place of the `old` target.
    Redirect {
        flow: FlowId,
        source: NodeId,
        old: NodeId,
        event: NodeId,
    },
    /// New events in a row, each with the new flow that leads to it.
    Branch {
        from: NodeId,
        steps: Vec<(Element, NodeId)>,
    },
    Flow {
        flow: Element,
        ends: [NodeId; 2],
        replaces: Option<Element>,
    },
    OnBorder {
        event: NodeId,
        host: NodeId,
    },
    Enclosure(Enclosure),
    /// A loose end has been attached.
    Dock {
        flow: Element,
        end: End,
        node: NodeId,
    },
}

impl Figure {
    /// A node of the plane that it is drawn on.
    fn anchor(&self) -> NodeId {
        match *self {
            Self::Gateway { node, .. } | Self::Dock { node, .. } | Self::OnBorder { host: node, .. } => node,
            Self::Redirect { source, .. } | Self::Flow { ends: [source, _], .. } => source,
            Self::Branch { from, .. } | Self::Enclosure(Enclosure { ends: [from, _], .. }) => from,
        }
    }
}

/// Reads each plane once for all the fixes of a report.
pub struct Drawer<'a> {
    context: &'a Context<'a>,
    planes: Vec<Option<Canvas<'a>>>,
}

impl<'a> Drawer<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, planes: vec![None; context.layout.planes.len()] }
    }

    /// The draft's edits with their geometry. What concerns a node that is not drawn gets none.
    pub fn edits(&mut self, draft: &Draft) -> Vec<Edit> {
        let mut edits = draft.edits.clone();
        let plane_of = |figure: &Figure| {
            Some(self.context.layout.shape(&draft.diagram.nodes[figure.anchor()].id)?.plane)
        };
        let mut planes: Vec<usize> = draft.figures.iter().filter_map(plane_of).collect();
        planes.order();
        planes.dedup();
        for plane in planes {
            let original = self.planes[plane].get_or_insert_with(|| Canvas::of_plane(self.context, plane));
            let mut drawer = PlaneDrawer { canvas: original.clone(), diagram: &draft.diagram };
            for figure in &draft.figures {
                drawer.draw(figure);
            }
            drawer.canvas.write_changes(original, &mut edits);
        }
        edits
    }
}

struct PlaneDrawer<'a> {
    canvas: Canvas<'a>,
    diagram: &'a Diagram<'a>,
}

impl<'a> PlaneDrawer<'a> {
    fn draw(&mut self, figure: &Figure) -> Option<()> {
        let anchor = self.shape(figure.anchor())?;
        match *figure {
            Figure::Gateway { gateway, end, ref flows, link, .. } => {
                let edges: Vec<_> = flows.iter().filter_map(|&flow| self.edge(Element::Flow(flow))).collect();
                let gateway = self.canvas.interpose(self.id(gateway), anchor, end, &edges);
                self.connect(link, if end == End::Target { [gateway, anchor] } else { [anchor, gateway] });
            }
            Figure::Redirect { flow, old, event, .. } => {
                let edge = self.edge(Element::Flow(flow));
                let events =
                    self.canvas.add_events(&[self.id(event)], anchor, self.shape(old), edge.as_slice());
                self.canvas.edges[edge?].ends[1] = Some(events[0]);
                self.canvas.route(edge?, Some(End::Source));
            }
            Figure::Branch { ref steps, .. } => {
                let ids: Vec<_> = steps.iter().map(|&(_, event)| self.id(event)).collect();
                let mut source = anchor;
                for (&(flow, _), event) in steps.iter().zip(self.canvas.add_events(&ids, anchor, None, &[])) {
                    self.connect(flow, [std::mem::replace(&mut source, event), event]);
                }
            }
            Figure::Flow { flow, ends, replaces } => {
                let old = replaces.and_then(|old| self.edge(old));
                let line = old.map(|old| std::mem::take(&mut self.canvas.edges[old].line));
                let ends = [anchor, self.shape(ends[1])?];
                let edge = self.add_edge(flow, ends);
                match line {
                    Some(line) => self.canvas.edges[edge].line = line,
                    None => self.canvas.route(edge, None),
                }
            }
            Figure::Enclosure(ref enclosure) => self.enclose(enclosure)?,
            Figure::OnBorder { event, .. } => self.canvas.add_on_border(self.id(event), anchor),
            Figure::Dock { flow, end, .. } => self.dock(self.edge(flow)?, end, anchor),
        }
        Some(())
    }

    /// Lengthens or shortens the last segment where that meets the shape, and finds a new route otherwise.
    fn dock(&mut self, id: EdgeId, end: End, node: ShapeId) {
        let (shape, edge) = (self.canvas.shapes[node], &mut self.canvas.edges[id]);
        if edge.ends[end as usize].replace(node).is_some() {
            // Its line led to another shape.
            return self.canvas.route(id, None);
        }
        let last = edge.line.len() - 1;
        let (tip, before) = if end == End::Source { (0, edge.line[1]) } else { (last, edge.line[last - 1]) };
        let (at, bounds, centre) = (edge.line[tip], shape.bounds, shape.bounds.centre());
        let play = |side: f64| if shape.form == Form::Small { 6.0 } else { side / 2.0 - 5.0 };
        let level = (at.y - before.y).abs() < (at.x - before.x).abs();
        if bounds.distance(before) > 0.0 && level && (at.y - centre.y).abs() <= play(bounds.height) {
            edge.line[tip] = point(if before.x < centre.x { bounds.x } else { bounds.right() }, at.y);
        } else if bounds.distance(before) > 0.0 && !level && (at.x - centre.x).abs() <= play(bounds.width) {
            edge.line[tip] = point(at.x, if before.y < centre.y { bounds.y } else { bounds.bottom() });
        } else {
            self.canvas.route(id, Some(end.opposite()));
        }
    }

    fn connect(&mut self, flow: Element, ends: [ShapeId; 2]) {
        let edge = self.add_edge(flow, ends);
        self.canvas.route(edge, None);
    }

    fn add_edge(&mut self, flow: Element, ends: [ShapeId; 2]) -> EdgeId {
        self.canvas.add_edge(self.diagram.id_of(flow), ends, matches!(flow, Element::MessageFlow(_)))
    }

    fn id(&self, node: NodeId) -> &'a str {
        &self.diagram.nodes[node].id
    }

    fn shape(&self, node: NodeId) -> Option<ShapeId> {
        self.canvas.shape(self.id(node))
    }

    fn edge(&self, flow: Element) -> Option<EdgeId> {
        self.canvas.edge(self.diagram.id_of(flow))
    }
}
