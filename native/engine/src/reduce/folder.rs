//! The graph while it is being folded. `rules.rs` applies the rules to it.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::{Edge, EdgeId, Graph, Part, Reduction, Reductions, Routes};
use crate::diagram::NodeId;
use crate::graphs::{Lists, reachable};
use crate::model::{Behaviour, Model, Role};

/// A changing set of edges that can tell its size, and its member when it has just one.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub count: u32,
    sum: u32,
}

impl Tally {
    fn update(&mut self, edge: EdgeId, change: i32) {
        self.count = self.count.wrapping_add_signed(change);
        self.sum ^= edge as u32;
    }

    pub fn only(self) -> Option<EdgeId> {
        (self.count == 1).then_some(self.sum as EdgeId)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct NodeState {
    pub incoming: Tally,
    pub outgoing: Tally,
    pub one_of: Tally,
    /// Outputs that a condition decides, less the default flow.
    pub optional: Tally,
    /// Outputs that are only taken without the optional ones.
    pub otherwise: Tally,
    /// Boundary events that are left on it.
    pub boundaries: u32,
    /// For a scope: what is left inside, besides start events that do nothing but start.
    pub obstacles: u32,
    /// For a scope: its boundary events and event subprocesses.
    pub handlers: u32,
    /// How many nodes in it, itself included, affect others or are affected by them.
    pub interacting: u32,
    /// For a scope: some way to start it gives a token, and some way gives none.
    pub has_first_token: bool,
    pub may_lack_token: bool,
    /// For an event-based gateway: one of its events has to wait, and one waits for a signal.
    pub has_race: bool,
    pub races_for_signal: bool,
    pub is_gone: bool,
}

/// Edges with the same key leave one node in one way and arrive at one node.
pub(super) type TwinKey = (NodeId, bool, Option<NodeId>, Role);

pub(super) struct Folder<'m> {
    pub model: &'m Model<'m>,
    pub kept: &'m BitSlice,
    /// The nodes that a non-interrupting boundary event leads to.
    pub follows_side_event: BitVec,
    allowed: Reductions,
    pub edges: Vec<Edge>,
    pub is_live: Vec<bool>,
    pub nodes: Vec<NodeState>,
    /// May hold edges that have changed since; see [`Folder::twin`].
    pub twins: FxHashMap<TwinKey, EdgeId>,
    /// For each scope, the edges that became sinks in it.
    pub sinks: FxHashMap<NodeId, Vec<EdgeId>>,
    pub pending: Vec<NodeId>,
    pub graph: Graph,
}

impl<'m> Folder<'m> {
    pub fn new(model: &'m Model<'m>, allowed: Reductions, kept: &'m BitSlice) -> Self {
        let count = model.diagram.nodes.len();
        let edges = model.arcs.iter().enumerate().map(|(route, arc)| Edge {
            source: arc.source,
            target: Some(arc.target),
            role: arc.role,
            is_entry: arc.is_entry,
            is_race: model.is_race(arc),
            route,
        });
        let side_events = (0..count)
            .filter(|&node| model.behaviour[node] == Behaviour::Boundary && !model.interrupts(node));
        let (_, follows_side_event) =
            reachable(count, side_events, |node, visit| model.for_each_successor(node, visit));
        let mut folder = Self {
            model,
            kept,
            follows_side_event,
            allowed,
            edges: edges.collect(),
            is_live: vec![false; model.arcs.len()],
            nodes: vec![NodeState::default(); count],
            twins: FxHashMap::default(),
            sinks: FxHashMap::default(),
            pending: (0..count).rev().collect(),
            graph: Graph {
                edges: Vec::new(),
                routes: Routes::new(model.arcs.len()),
                incoming: Lists::default(),
                outgoing: Lists::default(),
                edges_in: Lists::default(),
                children: Lists::default(),
                boundaries: Lists::default(),
                behaviour: model.behaviour.clone(),
                asides: FxHashMap::default(),
                interiors: FxHashMap::default(),
                calls: FxHashMap::default(),
                assumed_safe: bitvec![0; count],
                capped: bitvec![0; count],
                ends_left_out: Vec::new(),
                handlers_left_out: Vec::new(),
                quiet_throwers: bitvec![0; count],
                used: Reductions::NONE,
            },
        };
        (0..model.arcs.len()).for_each(|edge| folder.link(edge));
        for node in 0..count {
            folder.nodes[node].boundaries = model.boundaries.of(node).len() as u32;
            folder.nodes[node].handlers += folder.nodes[node].boundaries;
            let is_obstacle = folder.is_obstacle(node);
            let scope = &mut folder.nodes[model.scope_of(node)];
            scope.obstacles += u32::from(is_obstacle);
            scope.handlers += u32::from(model.behaviour[node] == Behaviour::EventSubprocess);

            if model.behaviour[node] == Behaviour::Start {
                scope.has_first_token |= model.outgoing.has(node);
                scope.may_lack_token |= !model.outgoing.has(node) || model.kind(node).is_gateway();
            }
        }
        for node in (0..count).rev() {
            folder.nodes[node].interacting +=
                u32::from(model.has_effects(node) || model.is_triggered_in_file(node));
            if let Some(scope) = model.diagram.nodes[node].parent {
                folder.nodes[scope].interacting += folder.nodes[node].interacting;
            }
        }
        for edge in &folder.edges {
            let source = &mut folder.nodes[edge.source];
            source.has_first_token |= edge.is_entry;
            source.has_race |= edge.is_race;
            source.races_for_signal |=
                edge.is_race && edge.target.is_some_and(|event| model.signals.received.has(event));
        }
        folder
    }

    fn is_obstacle(&self, node: NodeId) -> bool {
        match self.model.behaviour[node] {
            // No token ever comes to these, so what they lead to is dead.
            Behaviour::Root | Behaviour::Inert => self.model.outgoing.has(node),
            Behaviour::Start => {
                let chooses = |&arc: &usize| self.model.arcs[arc].role != Role::Always;
                let is_event = self.model.kind(node).is_event();
                self.model.has_effects(node) || (is_event && self.model.outgoing.of(node).iter().any(chooses))
            }
            _ => true,
        }
    }

    /// Whether a rule whose precondition holds may be applied; it then counts as used.
    pub fn applies(&mut self, reduction: Reduction) -> bool {
        let is_allowed = self.allowed.has(reduction);
        self.graph.used.set(reduction, is_allowed);
        is_allowed
    }

    fn tally(&mut self, id: EdgeId, change: i32) {
        let edge = self.edges[id];
        self.is_live[id] = change > 0;
        if let Some(target) = edge.target {
            self.nodes[target].incoming.update(id, change);
        }
        if !edge.is_entry {
            let source = &mut self.nodes[edge.source];
            source.outgoing.update(id, change);
            match edge.role {
                Role::OneOf => source.one_of.update(id, change),
                Role::Optional | Role::Tied(_) | Role::Usual => source.optional.update(id, change),
                Role::Otherwise => source.otherwise.update(id, change),
                Role::Alone => [&mut source.optional, &mut source.otherwise]
                    .into_iter()
                    .for_each(|t| t.update(id, change)),
                // Counted twice, so that no rule takes it for the node's only way on.
                Role::Never => source.outgoing.update(id, change),
                Role::Always => {}
            }
        }
    }

    fn link(&mut self, edge: EdgeId) {
        self.tally(edge, 1);
    }

    pub fn remove_edge(&mut self, edge: EdgeId) {
        self.tally(edge, -1);
    }

    pub fn replace_edge(&mut self, id: EdgeId, edge: Edge) {
        self.remove_edge(id);
        self.edges[id] = edge;
        self.link(id);
    }

    pub fn remove_node(&mut self, node: NodeId) {
        self.nodes[node].is_gone = true;
        let scope = self.model.scope_of(node);
        self.nodes[scope].obstacles -= 1;
        if self.nodes[scope].obstacles == 0 {
            self.pending.push(scope);
        }
        if let Some(host) = self.model.host_of(node) {
            self.nodes[host].boundaries -= 1;
            self.pending.push(host);
        }
    }

    pub fn set_aside(&mut self, owner: NodeId, parts: impl IntoIterator<Item = Part>) {
        self.graph.asides.entry(owner).or_default().extend(parts);
    }

    pub fn key(edge: &Edge) -> TwinKey {
        (edge.source, edge.is_entry, edge.target, edge.role)
    }

    pub fn twin(&self, key: TwinKey) -> Option<EdgeId> {
        self.twins
            .get(&key)
            .copied()
            .filter(|&edge| self.is_live[edge] && Self::key(&self.edges[edge]) == key)
    }

    pub fn into_graph(self) -> Graph {
        let (model, nodes, count) = (self.model, &self.nodes, self.nodes.len());
        let edges: Vec<Edge> =
            self.edges.iter().zip(&self.is_live).filter(|(_, live)| **live).map(|(e, _)| *e).collect();
        let indexed = edges.iter().enumerate();
        let left: Vec<_> =
            (0..count).filter(|&n| !nodes[n].is_gone && model.behaviour[n] != Behaviour::Root).collect();
        let attached = left.iter().filter(|&&node| model.behaviour[node] == Behaviour::Boundary);
        let scope_of = |edge: &Edge| if edge.is_entry { edge.source } else { model.scope_of(edge.source) };
        let mut graph = self.graph;
        graph.ends_left_out.sort_unstable();
        for &node in &left {
            let is_join = matches!(graph.behaviour[node], Behaviour::ParallelJoin | Behaviour::InclusiveJoin);
            if is_join && nodes[node].incoming.count == 1 {
                graph.behaviour[node] = Behaviour::Pass;
            }
        }
        Graph {
            incoming: Lists::new(count, indexed.clone().filter_map(|(id, edge)| Some((edge.target?, id)))),
            outgoing: Lists::new(
                count,
                indexed.clone().filter(|(_, e)| !e.is_entry).map(|(id, e)| (e.source, id)),
            ),
            edges_in: Lists::new(count, indexed.map(|(id, edge)| (scope_of(edge), id))),
            children: Lists::new(count, left.iter().map(|&node| (model.scope_of(node), node))),
            boundaries: Lists::new(count, attached.filter_map(|&event| Some((model.host_of(event)?, event)))),
            edges,
            ..graph
        }
    }
}
