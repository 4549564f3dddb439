//! A group of processes compiled to numbered places and transitions.
//!
//! Each scope is unfolded into slots, one for each instance that can run at a time. The places of a slot
//! and of all slots inside it are contiguous, and lower places lie further downstream.

mod answers;
mod builder;
mod elements;
mod firing;
mod inclusive;
mod layout;
mod marking;
pub mod state;

use std::ops::Range;

use smallvec::SmallVec;

pub use builder::SlotCounts;
pub use inclusive::InclusiveJoin;
pub use marking::{Excess, Marking};

use crate::diagram::{MessageFlowId, NodeId};
use crate::graphs::Lists;
use crate::reduce::EdgeId;

pub type PlaceId = usize;
pub type TransitionId = usize;
pub type SlotId = usize;
pub type Places = SmallVec<[PlaceId; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PlaceKind {
    Edge(EdgeId),
    Message(MessageFlowId),
    /// A receive task that waits for its message.
    Waiting(NodeId),
    /// A task with boundary events that is under way.
    Running(NodeId),
    /// The slot holds an instance of this scope.
    Active(NodeId),
    /// The middle of an atomic step: nothing else may fire while it holds a token.
    Urgent(NodeId, Urgency),
    /// The slot's event subprocesses can start.
    Listening,
    /// An ad-hoc entry that has not been used.
    MayStart(EdgeId),
    /// The outside has triggered this non-interrupting event.
    Triggered(NodeId),
    /// A catch that needs all its triggers has had this signal.
    Latch(NodeId, usize),
    /// Stays empty. A catch that nothing triggers needs it, which keeps what lies behind it connected.
    Never,
    /// Tokens that an end event has taken.
    Ends(NodeId),
    /// Tokens that the end events folded into an edge have taken.
    EdgeEnds(EdgeId),
    /// The instance of the process has got this answer to a question.
    Answer {
        question: usize,
        case: usize,
    },
    /// A split has found no flow for an answer. That is a hazard, so a stall for want of its token is no fault.
    Failed,
    /// An activity with a compensation handler has completed in the slot's instance.
    Completed {
        host: NodeId,
        slot: SlotId,
    },
}

/// In the order in which they are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Urgency {
    /// A node has yet to pick its outputs. `usize` tells its stages apart.
    Choosing(usize),
    Starting,
    /// A listener on `watched` has heard a signal and does not take that token.
    Overheard {
        signal: usize,
        watched: Option<PlaceId>,
    },
    /// The tokens on `watched` have heard a signal.
    Heard {
        signal: usize,
        watched: PlaceId,
    },
    Raised,
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub kind: PlaceKind,
    /// Messages belong to no slot.
    pub slot: Option<SlotId>,
}

#[derive(Clone, Debug, Default)]
pub struct Slot {
    pub scope: NodeId,
    pub parent: Option<SlotId>,
    pub active: PlaceId,
    /// What runs in the instance.
    pub body: Range<PlaceId>,
    /// The body, and what the instance remembers. `active` comes right after it.
    pub inside: Range<PlaceId>,
    pub has_joins: bool,
    /// The transitions that clear the slot.
    pub cancellers: Vec<TransitionId>,
    /// The transitions for which it matters whether something runs in the slot.
    pub handlers: Vec<TransitionId>,
}

/// How a transition shows in a trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Phase {
    /// The node runs, from its input to its outputs.
    #[default]
    Whole,
    /// The node begins to run, or a receive task gets its message.
    Begin,
    /// Some other step of the node, which does not count as running it.
    Step,
    /// More outputs of the step before.
    Continue,
}

#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// `None` for bookkeeping that no trace shows.
    pub node: Option<NodeId>,
    pub phase: Phase,
    /// The edge from an event-based gateway to `node`, crossed in the same step.
    pub via: Option<EdgeId>,
    pub takes: Places,
    pub reads: Places,
    /// Places that must be empty.
    pub zeros: Places,
    pub gives: Places,
    /// Places that are emptied, whatever they hold.
    pub resets: Places,
    /// A counter that goes up, as far as two.
    pub counts: Option<PlaceId>,
    /// Those who hear its signals.
    pub listeners: Vec<Listener>,
    /// Needs something to run in these slots: an instance with nothing left is over. No event reaches it,
    /// and it does not overlap with the next.
    pub busy: SmallVec<[SlotId; 2]>,
    /// Needs the slot's body to be empty.
    pub completes: Option<SlotId>,
    /// Empties the slot's inside before it gives anything.
    pub clears: Option<SlotId>,
    /// An index into [`Net::joins`]. The transition takes from those of `takes` that hold a token.
    pub join: Option<usize>,
    /// The transition stands for starting an instance of this scope when all its slots are in use.
    pub overflows: Option<NodeId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Listener {
    /// Gets as many tokens as `watched` has, or one if nothing is watched.
    pub heard: PlaceId,
    pub watched: Option<PlaceId>,
    /// It only listens while something runs in this slot.
    pub busy: Option<SlotId>,
}

impl Transition {
    pub fn needs(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.takes.iter().chain(&self.reads).copied()
    }

    /// The place by which the transition is found: the first that it takes, or else reads.
    pub fn anchor(&self) -> PlaceId {
        self.needs().next().unwrap_or_default()
    }

    /// The places that it can put a token on.
    pub fn fills(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.gives.iter().copied().chain(self.listeners.iter().map(|listener| listener.heard))
    }

    pub fn watches(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.listeners.iter().filter_map(|listener| listener.watched)
    }

    /// The slots for which it matters whether something runs in them.
    pub fn busy_slots(&self) -> impl Iterator<Item = SlotId> + Clone {
        self.listeners.iter().filter_map(|listener| listener.busy).chain(self.busy.iter().copied())
    }
}

pub struct Net {
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    pub slots: Vec<Slot>,
    pub joins: Vec<InclusiveJoin>,
    pub initial: Vec<u32>,
    pub masks: Masks,
    /// For each place, the transitions that take from it or reset it.
    pub consumers: Lists,
    pub producers: Lists,
    /// For each place, the transitions that need a token on it and leave it there.
    pub readers: Lists,
    /// For each place, the transitions that one more token on it can disable or change.
    pub watchers: Lists,
    /// For each place, the inclusive joins whose waiting changes with the way that its token goes.
    pub sways: Lists,
    /// Only where splits remember their answers.
    pub answers: Option<answers::Answers>,
    code: firing::Code,
}

/// Sets of places, laid out like a state, with the low bit of each member set.
#[derive(Default)]
pub struct Masks {
    pub urgent: Vec<u32>,
    /// Errors and escalations that interrupt. They wait until all else that their step throws is delivered.
    pub served_last: Vec<u32>,
    /// Inputs of joins and of links with no catch.
    pub jammable: Vec<u32>,
    /// All other places whose token means that something runs, or may start.
    pub live: Vec<u32>,
    /// Edges and end counters, on which two tokens are a violation.
    pub single: Vec<u32>,
    /// Those of `single` that the structure does not show to be safe.
    pub suspect: Vec<u32>,
    pub counters: Vec<u32>,
}

impl Net {
    pub fn width(&self) -> usize {
        self.initial.len()
    }

    pub fn is_urgent(&self, place: PlaceId) -> bool {
        state::count(&self.masks.urgent, place) > 0
    }

    /// The transition goes on with an atomic step that another one began.
    pub fn is_follow_up(&self, id: TransitionId) -> bool {
        self.is_urgent(self.transitions[id].anchor())
    }

    /// The slot, then each one around it.
    pub fn ancestry(&self, slot: Option<SlotId>) -> impl Iterator<Item = SlotId> + Clone {
        std::iter::successors(slot, |&inner| self.slots[inner].parent)
    }

    /// The transitions that clear a slot with the place inside.
    pub fn cancellers_of(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> + Clone {
        let slots = self.ancestry(self.places[place].slot).map(|slot| &self.slots[slot]);
        slots.filter(move |slot| slot.active != place).flat_map(|slot| slot.cancellers.iter().copied())
    }

    /// The `active` places of the slots that an overflowing transition finds in use. None for any other.
    pub fn full_slots(&self, transition: &Transition) -> impl Iterator<Item = PlaceId> {
        let active = transition.overflows.map(PlaceKind::Active);
        transition.reads.iter().copied().filter(move |&place| Some(self.places[place].kind) == active)
    }

    /// The slot that a token on the place keeps busy.
    pub fn holder_of(&self, place: PlaceId) -> Option<SlotId> {
        let slot = self.places[place].slot?;
        match self.places[place].kind {
            PlaceKind::Active(_) => self.slots[slot].parent,
            PlaceKind::Edge(_) | PlaceKind::Waiting(_) | PlaceKind::Running(_) => Some(slot),
            _ => None,
        }
    }

    /// The slot that the transition leaves with nothing to run, if it takes the last token there.
    pub fn drained_by(&self, transition: &Transition) -> Option<SlotId> {
        let slot = transition.clears.filter(|&slot| !transition.takes.contains(&self.slots[slot].active));
        let slot = slot.or_else(|| transition.takes.iter().find_map(|&place| self.holder_of(place)))?;
        let refills = |&place: &PlaceId| {
            self.holder_of(place) == Some(slot)
                || matches!(self.places[place].kind, PlaceKind::Urgent(_, Urgency::Choosing(_)))
        };
        (!transition.gives.iter().any(refills)).then_some(slot)
    }

    pub fn cleared_by(&self, transition: TransitionId) -> Range<PlaceId> {
        self.transitions[transition].clears.map_or(0..0, |slot| self.slots[slot].inside.clone())
    }
}
