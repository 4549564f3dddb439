//! What a folded edge stands for, kept so that results can be told in real elements.

use crate::diagram::NodeId;
use crate::model::ArcId;

/// An index into [`Routes`]. The first routes are the model's arcs, in order.
pub type RouteId = usize;

#[derive(Clone, Copy, Debug)]
pub enum Route {
    Arc(ArcId),
    Through(RouteId, NodeId, RouteId),
    /// The node uses up the token.
    Into(RouteId, NodeId),
    /// A boundary event, and the route from it.
    From(NodeId, RouteId),
    Both(RouteId, RouteId),
    /// Traces follow the first. The second can be taken whenever the first can.
    Either(RouteId, RouteId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Node(NodeId),
    Route(RouteId),
}

pub struct Routes {
    arcs: usize,
    folded: Vec<Route>,
}

impl Routes {
    pub(super) fn new(arcs: usize) -> Self {
        Self { arcs, folded: Vec::with_capacity(arcs) }
    }

    pub(super) fn add(&mut self, route: Route) -> RouteId {
        self.folded.push(route);
        self.arcs + self.folded.len() - 1
    }

    pub fn get(&self, route: RouteId) -> Route {
        route.checked_sub(self.arcs).map_or(Route::Arc(route), |index| self.folded[index])
    }

    pub fn parts(&self, route: RouteId) -> impl Iterator<Item = Part> + use<> {
        let (first, node, second) = match self.get(route) {
            Route::Arc(_) => (None, None, None),
            Route::Through(first, node, second) => (Some(first), Some(node), Some(second)),
            Route::Into(first, node) | Route::From(node, first) => (Some(first), Some(node), None),
            Route::Both(first, second) | Route::Either(first, second) => (Some(first), None, Some(second)),
        };
        [first.map(Part::Route), node.map(Part::Node), second.map(Part::Route)].into_iter().flatten()
    }

    /// Every arc and node of the route, on all its branches.
    pub fn contents(&self, route: RouteId) -> (Vec<ArcId>, Vec<NodeId>) {
        let (mut arcs, mut nodes, mut parts) = (Vec::new(), Vec::new(), vec![Part::Route(route)]);
        while let Some(part) = parts.pop() {
            match part {
                Part::Node(node) => nodes.push(node),
                Part::Route(route) if route < self.arcs => arcs.push(route),
                Part::Route(route) => parts.extend(self.parts(route)),
            }
        }
        (arcs, nodes)
    }

    /// The one node that uses up the token, if all ways of the route lead to it.
    pub fn final_node(&self, mut route: RouteId) -> Option<NodeId> {
        while let Route::Through(.., rest) = self.get(route) {
            route = rest;
        }
        if let Route::Into(_, node) = self.get(route) { Some(node) } else { None }
    }

    /// The arcs on which a traced token sets out.
    pub fn first_arcs(&self, route: RouteId) -> Vec<ArcId> {
        self.outer_arcs(route, |first, _| Some(first))
    }

    /// The arcs on which a traced token arrives.
    pub fn last_arcs(&self, route: RouteId) -> Vec<ArcId> {
        self.outer_arcs(route, |_, last| last)
    }

    fn outer_arcs(
        &self,
        route: RouteId,
        pick: impl Fn(RouteId, Option<RouteId>) -> Option<RouteId>,
    ) -> Vec<ArcId> {
        let (mut arcs, mut pending, mut next) = (Vec::new(), Vec::new(), Some(route));
        while let Some(route) = next.or_else(|| pending.pop()) {
            next = match self.get(route) {
                Route::Arc(arc) => {
                    arcs.push(arc);
                    None
                }
                Route::Through(first, _, last) => pick(first, Some(last)),
                Route::Into(first, _) => pick(first, None),
                Route::Both(first, second) => {
                    pending.push(second);
                    Some(first)
                }
                Route::From(_, route) | Route::Either(route, _) => Some(route),
            };
        }
        arcs
    }
}
