//! What a kind of fix proposes: changes to the model, with no ids and no geometry yet.

use super::context::Context;
use super::intent::Evidence;
use crate::diagram::{Element, FlowId, NodeId};
use crate::edit::{End, FlowType, NodeType};

/// A node that a change adds gets the next free [`NodeId`], by which later changes can name it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// Drops the conditions that the new type does not read.
    Retype {
        node: NodeId,
        to: NodeType,
    },
    /// Puts a new gateway between `node` and those `flows`, whose `end` it is.
    Interpose {
        node: NodeId,
        end: End,
        flows: Vec<FlowId>,
        gateway: NodeType,
    },
    /// Leads the flow to a new end event, which takes its name from `like`.
    OwnEnd {
        flow: FlowId,
        like: Option<NodeId>,
    },
    /// Adds a branch to a new end event, through a new timer event if `timed`.
    Exit {
        from: NodeId,
        timed: bool,
    },
    /// Adds a flow. It takes the name and route of the one that it `replaces`.
    Connect {
        flow_type: FlowType,
        source: NodeId,
        target: NodeId,
        replaces: Option<Element>,
    },
    Attach {
        flow: Element,
        end: End,
        node: NodeId,
    },
    Remove {
        flow: FlowId,
    },
    Interrupt {
        event: NodeId,
    },
    Terminate {
        event: NodeId,
    },
    /// Makes the event a boundary event of `host`.
    AttachEvent {
        event: NodeId,
        host: NodeId,
    },
    /// Adds an interrupting timer to `host`, with a flow to a new end event.
    BoundaryTimer {
        host: NodeId,
    },
    /// Puts a subprocess around a block with one flow in and one out. `nodes` include its split and join.
    Enclose {
        split: NodeId,
        join: NodeId,
        nodes: Vec<NodeId>,
    },
    /// Makes the flow the default of its source, and drops its condition.
    MakeDefault {
        flow: FlowId,
    },
    /// Moves the flow in the file, so that an engine tries it before an earlier one.
    PutBefore {
        flow: FlowId,
        earlier: FlowId,
    },
    /// Gives a link event the name of another.
    RenameLink {
        event: NodeId,
        like: NodeId,
    },
}

pub struct Candidate {
    pub title: String,
    pub changes: Vec<Change>,
    pub evidence: Evidence,
}

impl Candidate {
    pub fn new(title: String, changes: Vec<Change>) -> Self {
        Self { title, changes, evidence: Evidence::Neutral }
    }

    pub fn with(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }
}

impl Change {
    pub fn titled(self, title: String) -> Candidate {
        Candidate::new(title, vec![self])
    }

    /// How many flows it leads somewhere else or adds, counted as at least one.
    pub fn breadth(&self) -> usize {
        if let Self::Interpose { flows, .. } = self { flows.len() } else { 1 }
    }

    /// The element to point at when the change is shown.
    pub fn site(&self, context: &Context) -> Element {
        match *self {
            Self::Retype { node, .. } | Self::Interpose { node, .. } | Self::Attach { node, .. } => {
                Element::Node(node)
            }
            Self::Exit { from: node, .. }
            | Self::Connect { target: node, .. }
            | Self::Interrupt { event: node }
            | Self::Terminate { event: node }
            | Self::AttachEvent { event: node, .. }
            | Self::BoundaryTimer { host: node }
            | Self::Enclose { join: node, .. }
            | Self::RenameLink { event: node, .. } => Element::Node(node),
            Self::OwnEnd { flow, .. } => {
                context.diagram.flows[flow].target.map_or(Element::Flow(flow), Element::Node)
            }
            Self::Remove { flow } | Self::MakeDefault { flow } | Self::PutBefore { flow, .. } => {
                Element::Flow(flow)
            }
        }
    }
}
