//! What the structure alone says about how many tokens can come to a node or an edge.

use bitvec::prelude::*;

use rustc_hash::FxHashMap;

use super::{EdgeId, Graph, Reduction, Reductions};
use crate::diagram::NodeId;
use crate::graphs::{Components, Lists, post_order, reachable};
use crate::model::{Behaviour, Model, Role};

/// Beyond this many steps per vertex, forks are no longer told apart.
const STEPS_PER_VERTEX: usize = 50;

/// Vertices are the nodes, then the edges.
pub struct Multiplicity {
    nodes: usize,
    /// Two branches of one fork lead here, so one instance may bring two tokens.
    may_double: BitVec,
    may_repeat: BitVec,
    /// Lower downstream, and one branch after the other.
    rank: Vec<u32>,
    /// For an edge, the interchangeable one that goes first.
    twin_before: FxHashMap<EdgeId, EdgeId>,
}

impl Multiplicity {
    /// Without its reduction, everything may double.
    pub fn new(model: &Model, graph: &Graph, allowed: Reductions) -> Self {
        let trusted = allowed.has(Reduction::Multiplicity);
        let nodes = model.diagram.nodes.len();
        let vertices = nodes + graph.edges.len();
        let mut links = Vec::with_capacity(graph.edges.len() * 2);
        let mut starts = Vec::new();
        let mut forks = Vec::new();
        let mut repeating = Vec::new();
        for scope in (0..nodes).filter(|&scope| graph.children.has(scope) || graph.edges_in.has(scope)) {
            let entries: Vec<_> = graph.entries(scope).map(|edge| nodes + edge).collect();
            starts.extend(graph.nodes_in(scope, Behaviour::Start).chain(entries.iter().copied()));
            forks.extend((entries.len() > 1).then_some(Fork { branches: entries, host: None }));
            for &node in graph.children.of(scope) {
                let (outputs, events) = (graph.outgoing.of(node), graph.boundaries.of(node));
                let branches = outputs.iter().map(|edge| nodes + edge).chain(events.iter().copied());
                links.extend(branches.clone().map(|branch| (node, branch)));
                links.extend(graph.incoming.of(node).iter().map(|edge| (nodes + edge, node)));
                let side_events = events.iter().filter(|&&event| !model.interrupts(event));
                repeating.extend(side_events.clone().filter(|&&event| model.is_triggered_in_file(event)));
                let together = outputs.iter().filter(|&&edge| graph.edges[edge].role != Role::OneOf).count();
                let host = (side_events.count() > 0).then_some(node);
                if together > 1 || host.is_some() || model.awaits_all_events(node) {
                    forks.push(Fork { branches: branches.collect(), host });
                }
            }
        }
        let successors = Lists::from_pairs(vertices, &links);
        let mut rank = vec![0; vertices];
        for (position, vertex) in
            post_order(vertices, &successors, starts.into_iter()).into_iter().enumerate()
        {
            rank[vertex] = position as u32 + 1;
        }
        let may_double =
            if trusted { doubled(vertices, &successors, &forks, repeating) } else { bitvec![1; vertices] };
        let mut may_repeat = may_double.clone();
        if (0..nodes).any(|node| graph.boundaries.of(node).iter().any(|&event| !model.interrupts(event))) {
            let components = Components::new(vertices, &links);
            (0..nodes)
                .filter(|&node| components.is_on_cycle(node))
                .for_each(|node| may_repeat.set(node, true));
        }
        let mut multiplicity =
            Self { nodes, may_double, may_repeat, rank, twin_before: FxHashMap::default() };
        if allowed.has(Reduction::BranchOrder) {
            multiplicity.order_twins(graph);
        }
        multiplicity
    }

    /// Safe edges that get their tokens together, and give them to one node that takes any token, can be
    /// swapped without anyone noticing. One order then stands for all, also when a bound holds them up.
    fn order_twins(&mut self, graph: &Graph) {
        let mut last = FxHashMap::default();
        for (id, edge) in graph.edges.iter().enumerate() {
            let takes_any =
                |&target: &NodeId| matches!(graph.behaviour[target], Behaviour::Pass | Behaviour::Subprocess);
            let merge = edge.target.filter(takes_any).filter(|&target| graph.incoming.of(target).len() > 1);
            if merge.is_some() && edge.role == Role::Always && !self.edge_may_double(id) {
                self.twin_before.extend(last.insert((edge.source, merge), id).map(|before| (id, before)));
            }
        }
    }

    pub fn twin_before(&self, edge: EdgeId) -> Option<EdgeId> {
        self.twin_before.get(&edge).copied()
    }

    pub fn used(&self) -> Reductions {
        let mut used = Reductions::NONE;
        used.set(Reduction::Multiplicity, self.may_double.not_all());
        used.set(Reduction::BranchOrder, !self.twin_before.is_empty());
        used
    }

    pub fn node_may_double(&self, node: NodeId) -> bool {
        self.may_double[node]
    }

    pub fn edge_may_double(&self, edge: EdgeId) -> bool {
        self.may_double[self.nodes + edge]
    }

    /// For a host of a non-interrupting event: one instance of its scope may run it more than once.
    pub fn host_may_repeat(&self, host: NodeId) -> bool {
        self.may_repeat[host]
    }

    pub fn rank(&self, node: NodeId) -> u32 {
        self.rank[node]
    }
}

/// Vertices that can get tokens together.
struct Fork {
    branches: Vec<usize>,
    /// An activity that keeps its token while a non-interrupting event gives another.
    host: Option<NodeId>,
}

fn doubled(vertices: usize, successors: &Lists, forks: &[Fork], repeating: Vec<usize>) -> BitVec {
    let follow =
        |vertex, visit: &mut dyn FnMut(usize)| successors.of(vertex).iter().for_each(|&next| visit(next));
    let (_, mut doubled) = reachable(vertices, repeating, follow);
    // For each vertex, the fork and the branch that came to it last.
    let mut owner = vec![(u32::MAX, 0); if forks.is_empty() { 0 } else { vertices }];
    let mut steps_left = vertices * STEPS_PER_VERTEX;
    let mut stack = Vec::new();
    for (fork, Fork { branches, host }) in (0..).zip(forks) {
        for (branch, &first) in (0u32..).zip(branches) {
            stack.push((first, false));
            while let Some((vertex, is_second)) = stack.pop() {
                if doubled[vertex] || (!is_second && owner[vertex] == (fork, branch)) {
                    continue;
                }
                steps_left = steps_left.saturating_sub(1);
                let is_second =
                    is_second || owner[vertex].0 == fork || *host == Some(vertex) || steps_left == 0;
                owner[vertex] = (fork, branch);
                doubled.set(vertex, is_second);
                stack.extend(successors.of(vertex).iter().map(|&next| (next, is_second)));
            }
        }
    }
    doubled
}
