//! Where a token could go, by the flows alone.

use std::cell::OnceCell;

use bitvec::prelude::*;

use super::state::Token;
use crate::diagram::{NodeId, NodeKind};
use crate::graphs::{Components, Lists, post_order, reachable};
use crate::model::{Arc, ArcId, Behaviour, Model};

/// Paths stay in their scope.
pub struct Paths<'m> {
    model: &'m Model<'m>,
    /// The targets of a node's arcs, and its boundary events.
    pub successors: Lists,
    /// Each node comes after those behind it, loops aside.
    pub last_to_first: Vec<NodeId>,
    rank: Vec<usize>,
    cycles: OnceCell<Components>,
    to_node: Vec<OnceCell<BitVec>>,
    by_flows_to_node: Vec<OnceCell<BitVec>>,
    to_arc: Vec<OnceCell<BitVec>>,
    ahead: Vec<OnceCell<Ahead>>,
}

impl<'m> Paths<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let count = model.diagram.nodes.len();
        let mut pairs = Vec::with_capacity(model.arcs.len());
        for node in 0..count {
            pairs.extend(ways_on(model, node).map(|arc| (node, arc.target)));
            pairs.extend(model.boundaries.of(node).iter().map(|&event| (node, event)));
        }
        let successors = Lists::from_pairs(count, &pairs);
        let starts = (0..count).filter(|&node| model.behaviour[node] == Behaviour::Start);
        let last_to_first = post_order(count, &successors, starts.chain(0..count));
        let mut rank = vec![0; count];
        last_to_first.iter().rev().enumerate().for_each(|(place, &node)| rank[node] = place);
        let unknown = |length| vec![OnceCell::new(); length];
        Self {
            model,
            successors,
            last_to_first,
            rank,
            cycles: OnceCell::new(),
            to_node: unknown(count),
            by_flows_to_node: unknown(count),
            to_arc: unknown(model.arcs.len()),
            ahead: vec![OnceCell::new(); count],
        }
    }

    /// Grows along every path, except where that goes back round a loop.
    pub fn rank(&self, node: NodeId) -> usize {
        self.rank[node]
    }

    /// Some path leads from one node to the other, which does not come before it.
    pub fn leads_forward(&self, from: NodeId, to: NodeId) -> bool {
        self.rank[from] < self.rank[to] && self.to(to)[from]
    }

    pub fn is_on_cycle(&self, node: NodeId) -> bool {
        self.cycles().is_on_cycle(node)
    }

    fn cycles(&self) -> &Components {
        let count = self.rank.len();
        let edges = (0..count).flat_map(|from| self.successors.of(from).iter().map(move |&to| (from, to)));
        self.cycles.get_or_init(|| Components::new(count, &edges.collect::<Vec<_>>()))
    }

    /// The nodes with a path to `node`, itself included.
    pub fn to(&self, node: NodeId) -> &BitSlice {
        self.to_node[node].get_or_init(|| self.before([node], true, None))
    }

    /// The same, but through no boundary event.
    pub fn by_flows_to(&self, node: NodeId) -> &BitSlice {
        self.by_flows_to_node[node].get_or_init(|| self.before([node], false, None))
    }

    /// The nodes with a path to the arc that does not pass the arc's target.
    pub fn to_arc(&self, arc: ArcId, through_boundaries: bool) -> &BitSlice {
        let Arc { source, target, .. } = self.model.arcs[arc];
        self.to_arc[arc].get_or_init(|| self.before([source], through_boundaries, Some(target)))
    }

    pub fn ahead(&self, node: NodeId) -> &Ahead {
        self.ahead[node].get_or_init(|| Ahead::new(self.model, [node]))
    }

    pub fn before(
        &self,
        nodes: impl IntoIterator<Item = NodeId>,
        through_boundaries: bool,
        avoided: Option<NodeId>,
    ) -> BitVec {
        let model = self.model;
        let expand = |node: NodeId, visit: &mut dyn FnMut(NodeId)| {
            let arcs = model.incoming.of(node).iter().map(|&arc| &model.arcs[arc]);
            let host = model.host_of(node).filter(|_| through_boundaries);
            let sources = arcs.filter(|arc| is_way_on(model, arc)).map(|arc| arc.source).chain(host);
            sources.filter(|&source| Some(source) != avoided).for_each(visit);
        };
        reachable(self.rank.len(), nodes, expand).1
    }
}

/// An engine knows no flow out of a link's throw event, and enters a scope only by a start event.
fn is_way_on(model: &Model, arc: &Arc) -> bool {
    let leaves_link =
        || model.kind(arc.source) == NodeKind::ThrowEvent && model.link_name(arc.source).is_some();
    !arc.is_entry && (arc.flow.is_none() || !leaves_link())
}

pub fn ways_on<'m>(model: &'m Model, node: NodeId) -> impl Iterator<Item = &'m Arc> + Clone {
    model.outgoing.of(node).iter().map(|&arc| &model.arcs[arc]).filter(move |arc| is_way_on(model, arc))
}

pub fn is_join(model: &Model, node: NodeId) -> bool {
    matches!(model.behaviour[node], Behaviour::ParallelJoin | Behaviour::InclusiveJoin)
}

/// Tells which tokens have one of some nodes ahead of them, in their own scope or in one that they enter.
#[derive(Clone)]
pub struct Ahead(BitVec);

impl Ahead {
    pub fn new(model: &Model, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self(model.leading_to(nodes))
    }

    pub fn of_node(&self, node: NodeId) -> bool {
        self.0[node]
    }

    /// A scope that is open will not pass its start event again.
    pub fn of_open_scope(&self, model: &Model, scope: NodeId) -> bool {
        let is_handler = |child: NodeId| model.behaviour[child] == Behaviour::EventSubprocess;
        let mut is_ahead = model.children.of(scope).iter().any(|&child| is_handler(child) && self.0[child]);
        model.for_each_successor(scope, |next| is_ahead |= self.0[next]);
        is_ahead
    }

    pub fn of(&self, model: &Model, token: &Token) -> bool {
        if token.is_scope() { self.of_open_scope(model, token.node()) } else { self.0[token.node()] }
    }
}
