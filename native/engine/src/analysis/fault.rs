//! A violation and its cause, before it is put into words.

use crate::diagram::{Element, FlowId, NodeId};
use crate::property::Property;
use crate::trace::Step;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// Where the finding sits: a flow for safeness, else a node.
    pub element: Element,
    pub cause: Cause,
    /// Flows that only inherit a doubling, or nodes that only wait for the blamed one.
    pub related: Vec<Element>,
    /// The ignored, ill-formed sequence flow that is behind the fault.
    pub loose_flow: Option<FlowId>,
    /// A dead activity has none.
    pub trace: Option<Vec<Step>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// `merge` passes on each of the tokens that `split` made.
    DoubleToken {
        merge: NodeId,
        split: Option<NodeId>,
    },
    /// The end event takes each of the tokens that `split` made. `merge` is where their paths meet, which
    /// may be the end event itself.
    DoubleEnd {
        merge: NodeId,
        split: Option<NodeId>,
    },
    /// A join waits on the `missing` flows. `choice` is the gateway, activity, boundary event or start
    /// event at which the token for them can go another way.
    BlockedJoin {
        missing: Vec<FlowId>,
        choice: Option<NodeId>,
    },
    /// A receiver, or an event-based gateway before receivers, has no message flow to wait for.
    NoMessageFlow,
    /// The sender may not send. `choice` is where it can be bypassed.
    MessageNotSent {
        sender: NodeId,
        choice: Option<NodeId>,
    },
    /// The node waits for `other`, which waits for it in turn.
    CircularWait {
        other: NodeId,
    },
    MissedSignal {
        thrower: NodeId,
    },
    /// A link throw event has no catch.
    BrokenLink,
    EndlessLoop,
    /// A dead activity, because no sequence flow leads to `origin`, which is it or a node before it.
    Unconnected {
        origin: NodeId,
    },
    /// A dead activity, because `receiver`, which is it or a node before it, is never triggered.
    NeverTriggered {
        receiver: NodeId,
    },
    /// A dead activity, because `blocker` is reached but never passes a token towards it.
    NeverReached {
        blocker: Option<NodeId>,
    },
    /// A dead compensation handler.
    NeverCompensated,
    /// A dead compensation handler, because no throw comes after `host` has completed, and the subprocess
    /// `around` it that lies between the two.
    NeverCompletedFirst {
        host: NodeId,
        around: Option<NodeId>,
    },
}

impl Cause {
    pub fn property(&self) -> Property {
        match self {
            Self::DoubleToken { .. } => Property::Safeness,
            Self::DoubleEnd { .. } => Property::ProperCompletion,
            Self::BlockedJoin { .. }
            | Self::NoMessageFlow
            | Self::MessageNotSent { .. }
            | Self::CircularWait { .. }
            | Self::MissedSignal { .. }
            | Self::BrokenLink
            | Self::EndlessLoop => Property::OptionToComplete,
            Self::Unconnected { .. }
            | Self::NeverTriggered { .. }
            | Self::NeverReached { .. }
            | Self::NeverCompletedFirst { .. }
            | Self::NeverCompensated => Property::NoDeadActivities,
        }
    }
}
