//! Where the tokens of all running instances are.

use crate::diagram::NodeId;
use crate::model::{ArcId, Fact, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Phase {
    /// A process that the outside has yet to start.
    Unstarted,
    /// The asynchronous continuation after the node before.
    JobAfterSource,
    JobBefore,
    /// That before a start or boundary event, which has happened already.
    JobBeforeLeaving,
    /// That after a node, where it is one job for all flows.
    JobAfter,
    /// That after a node with no way on.
    JobBeforeEnding,
    /// In a task whose worker has yet to send its message.
    Unsent,
    Waiting,
    /// An instance of a process or subprocess, in which other tokens run.
    Open,
    /// The same, once an event subprocess has interrupted it.
    Interrupted,
    Joining,

    // The phases of a token that runs.
    OnFlow,
    Arriving,
    /// In a task that does not wait.
    Working,
    Leaving,
    /// No token, but a note that the join is to be looked at.
    Looking,
}

const NO_ARC: u32 = u32::MAX;

/// Tokens sort by `via` last, so their order is the same whether or not that is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Token {
    pub(super) node: u32,
    pub phase: Phase,
    /// Which instance of the node's scope holds it.
    pub slot: u8,
    /// Which instance of its own node it is, if that is a scope.
    pub own_slot: u8,
    /// It came to rest in the current transaction, so nobody else can see it yet.
    pub is_new: bool,
    /// It is leaving its node, and the job after that has run.
    pub is_past_job: bool,
    /// How often the outside has triggered each of its non-interrupting events, in two bits each.
    pub triggered: u32,
    pub(super) via: u32,
}

impl Token {
    pub fn new(node: NodeId, slot: u8, phase: Phase) -> Self {
        Self {
            node: node as u32,
            phase,
            slot,
            own_slot: 0,
            is_new: false,
            is_past_job: false,
            triggered: 0,
            via: NO_ARC,
        }
    }

    pub fn node(&self) -> NodeId {
        self.node as usize
    }

    /// The arc on which it came.
    pub fn via(&self) -> Option<ArcId> {
        (self.via != NO_ARC).then_some(self.via as usize)
    }

    pub fn with_via(self, via: Option<ArcId>) -> Self {
        Self { via: via.map_or(NO_ARC, |arc| arc as u32), ..self }
    }

    pub fn with_phase(self, phase: Phase) -> Self {
        Self { phase, ..self }
    }

    pub fn is_scope(&self) -> bool {
        matches!(self.phase, Phase::Open | Phase::Interrupted)
    }

    pub fn is_directly_in(&self, model: &Model, scope: &Token) -> bool {
        self.slot == scope.own_slot
            && model.diagram.nodes[self.node()].parent == Some(scope.node())
            && self.phase != Phase::Looking
    }

    /// Both are in the same instance of one scope.
    pub fn is_beside(&self, model: &Model, other: &Token) -> bool {
        let parent = |token: &Token| model.diagram.nodes[token.node()].parent;
        self.slot == other.slot && parent(self) == parent(other)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// Sorted between moves.
    pub resting: Vec<Token>,
    /// The last runs first. Empty between transactions.
    pub running: Vec<Token>,
    /// Sorted: the message flows of the messages that the engine keeps.
    pub kept: Vec<u32>,
    /// Sorted by question.
    pub(super) known: Vec<Fact>,
}

impl State {
    pub fn tokens(&self) -> impl Iterator<Item = &Token> + Clone {
        self.resting.iter().chain(&self.running).filter(|token| token.phase != Phase::Looking)
    }

    /// The instances of the scopes around the token, ending with that of its process.
    pub fn around(&self, model: &Model, token: Token) -> impl Iterator<Item = Token> {
        let holder = move |inner: &Token| {
            self.resting.iter().copied().find(|scope| scope.is_scope() && inner.is_directly_in(model, scope))
        };
        std::iter::successors(holder(&token), holder)
    }

    /// The instance of the process that the token is in, or that it is.
    pub fn instance_of(&self, model: &Model, token: Token) -> Token {
        self.around(model, token).last().unwrap_or(token)
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        size_of::<Self>()
            + size_of::<Token>() * (self.resting.len() + self.running.len())
            + size_of::<Fact>() * self.known.len()
    }
}
