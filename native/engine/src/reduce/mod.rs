//! Structural reduction: sound fragments are folded into single edges before the search.
//!
//! A token on a folded edge stands for a token anywhere along its route. Every step of a route is
//! invisible to the rest of the diagram and can be put off, so the route's flows hold two tokens exactly
//! when the edge does, and its nodes run exactly when the edge gets a token.

mod activities;
mod branches;
mod calls;
mod choices;
mod escalations;
mod folder;
mod multiplicity;
mod routes;
mod rules;
mod ways_out;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

pub use multiplicity::Multiplicity;
pub use routes::{Part, Route, RouteId, Routes};

use crate::diagram::{MessageFlowId, NodeId, NodeKind};
use crate::graphs::Lists;
use crate::model::{Behaviour, Model, Role};

/// Something that makes the search smaller without changing its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Sequence,
    Sink,
    ExclusiveBranches,
    ParallelBranches,
    InclusiveBranches,
    TiedBranches,
    SurplusBranches,
    Loop,
    Shortcut,
    Termination,
    Escalation,
    BoundaryBranch,
    SideBranch,
    Subprocess,
    Call,
    /// Skips watching what the structure shows to happen at most once.
    Multiplicity,
    /// Lets interchangeable branches into a merge arrive in one order only.
    BranchOrder,
    StubbornSets,
    /// Leaves a cancellation out of a stubborn set whose steps it would wipe out.
    Absorption,
    /// Ends the search when nothing is left to find.
    EarlyStop,
}

impl Reduction {
    pub const ALL: [Self; 20] = [
        Self::Sequence,
        Self::Sink,
        Self::ExclusiveBranches,
        Self::ParallelBranches,
        Self::InclusiveBranches,
        Self::TiedBranches,
        Self::SurplusBranches,
        Self::Loop,
        Self::Shortcut,
        Self::Termination,
        Self::Escalation,
        Self::BoundaryBranch,
        Self::SideBranch,
        Self::Subprocess,
        Self::Call,
        Self::Multiplicity,
        Self::BranchOrder,
        Self::StubbornSets,
        Self::Absorption,
        Self::EarlyStop,
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reductions(u32);

impl Reductions {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Reduction::ALL.len()) - 1);

    pub fn all_if(reduce: bool) -> Self {
        if reduce { Self::ALL } else { Self::NONE }
    }

    pub fn has(self, reduction: Reduction) -> bool {
        self.0 & (1 << reduction as u32) != 0
    }

    pub fn set(&mut self, reduction: Reduction, on: bool) {
        self.0 = self.0 & !(1 << reduction as u32) | u32::from(on) << reduction as u32;
    }

    pub fn add_all(&mut self, others: Self) {
        self.0 |= others.0;
    }
}

pub type EdgeId = usize;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub source: NodeId,
    /// `None` where the route itself uses up the token.
    pub target: Option<NodeId>,
    pub role: Role,
    pub is_entry: bool,
    /// See [`Model::is_race`].
    pub is_race: bool,
    pub route: RouteId,
}

pub struct Interior {
    pub start: Option<NodeId>,
    pub routes: Vec<RouteId>,
}

/// A pool that was folded into its caller.
#[derive(Clone, Copy)]
pub struct Call {
    pub request: MessageFlowId,
    pub start: NodeId,
    pub route: RouteId,
    pub reply: Option<Reply>,
}

#[derive(Clone, Copy)]
pub struct Reply {
    pub sender: NodeId,
    pub flow: MessageFlowId,
    pub receiver: NodeId,
}

/// What is left of a model for the search.
pub struct Graph {
    pub edges: Vec<Edge>,
    pub routes: Routes,
    pub incoming: Lists,
    pub outgoing: Lists,
    /// For each scope, the edges in it.
    pub edges_in: Lists,
    /// For each scope, the nodes left in it.
    pub children: Lists,
    pub boundaries: Lists,
    pub behaviour: Vec<Behaviour>,
    /// Parts that can run whenever their node does, and at most once per instance.
    pub asides: FxHashMap<NodeId, Vec<Part>>,
    /// For each folded subprocess, one way through it.
    pub interiors: FxHashMap<NodeId, Interior>,
    /// By the caller's sender, and by its receiver.
    pub calls: FxHashMap<NodeId, Call>,
    /// Inclusive joins whose branches were folded on the assumption that one token at a time is on them.
    pub assumed_safe: BitVec,
    /// Inclusive splits whose tokens into a merge were capped.
    pub capped: BitVec,
    /// Ends that cancel their scope, and were folded on the assumption that nothing stalls without them.
    pub ends_left_out: Vec<NodeId>,
    /// Event subprocesses that were folded into the events that start them, which then raise nothing.
    pub handlers_left_out: Vec<NodeId>,
    pub quiet_throwers: BitVec,
    pub used: Reductions,
}

impl Graph {
    /// Folds all that `allowed` permits, except at the `kept` joins and end events.
    pub fn new(model: &Model, allowed: Reductions, kept: &BitSlice) -> Self {
        let mut folder = folder::Folder::new(model, allowed, kept);
        folder.fold();
        folder.into_graph()
    }

    pub fn entries(&self, scope: NodeId) -> impl Iterator<Item = EdgeId> {
        self.edges_in.of(scope).iter().copied().filter(|&edge| self.edges[edge].is_entry)
    }

    pub fn nodes_in(&self, scope: NodeId, behaviour: Behaviour) -> impl Iterator<Item = NodeId> {
        self.children.of(scope).iter().copied().filter(move |&node| self.behaviour[node] == behaviour)
    }

    /// The end events that were folded into an edge, and can take two tokens.
    pub fn ends_on(&self, model: &Model, edge: EdgeId) -> Vec<NodeId> {
        let (_, mut nodes) = self.routes.contents(self.edges[edge].route);
        nodes.retain(|&node| {
            model.kind(node) == NodeKind::EndEvent
                && (model.raises.of(node).is_empty() || self.quiet_throwers[node])
        });
        nodes
    }

    /// Marks in `ran` the nodes of `parts`, and all that was folded into them.
    pub fn mark_run(&self, mut parts: Vec<Part>, ran: &mut BitSlice) {
        while let Some(part) = parts.pop() {
            match part {
                Part::Node(node) => {
                    if !ran.replace(node, true) {
                        parts.extend(self.asides.get(&node).into_iter().flatten());
                    }
                }
                Part::Route(route) => parts.extend(self.routes.parts(route)),
            }
        }
    }
}
