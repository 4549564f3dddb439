//! What each element of a diagram means: how it behaves, where its tokens go and what triggers it.

mod arcs;
mod behaviour;
mod choices;
mod compensation;
mod groups;
mod memory;
mod messages;
mod raises;
mod signals;
mod splits;
mod waits;

use std::rc::Rc;

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

pub use arcs::{Arc, ArcId, Flaw, Role};
pub use behaviour::Behaviour;
pub use choices::Tie;
pub use compensation::Compensation;
pub use memory::{Arcs, Choice, Choices, Fact, Memory, Question};
pub use raises::{Guard, Raise, Raises};
pub use splits::{Branch, Split, first_true};

use crate::diagram::{Diagram, EventDefinition, FlowId, NodeId, NodeKind};
use crate::graphs::{Lists, reachable};
use crate::options::{Options, PlatformChoice, Receivers};
use crate::platform::Platform;

#[derive(Clone)]
pub struct Model<'d> {
    pub diagram: &'d Diagram<'d>,
    /// That of the executable processes; see [`Model::platform_at`].
    pub platform: Platform,
    pub behaviour: Vec<Behaviour>,
    pub arcs: Vec<Arc>,
    pub incoming: Lists,
    pub outgoing: Lists,
    pub children: Lists,
    pub boundaries: Lists,
    /// The process or compensation handler in whose instances each node runs.
    pub root: Vec<NodeId>,
    /// The sequence flows that are ignored.
    pub ill_formed: Vec<(FlowId, Flaw)>,
    /// Those by their target, or by their scope if they have none.
    loose_flows: FxHashMap<(Option<NodeId>, Option<NodeId>), FlowId>,
    /// Catching nodes that the outside can trigger.
    pub outside: BitVec,
    /// The message flows that a node of the file sends and another waits for.
    pub messages: Channels,
    /// The signals that are both thrown and caught in the file.
    pub signals: Channels,
    pub raises: Raises,
    /// Ascending by node.
    pub splits: Vec<Split>,
    /// What [`Role::Tied`] refers to.
    pub ties: Vec<Tie>,
    /// The splits whose conditions have too many cases to narrow their choice.
    pub intricate_splits: Vec<NodeId>,
    /// Empty where each split chooses freely.
    pub memory: Rc<Memory>,
}

/// The channels on which each node sends and receives.
#[derive(Clone, Default)]
pub struct Channels {
    pub sent: Lists,
    pub received: Lists,
    pub senders: Lists,
    pub count: usize,
}

impl Channels {
    fn new(nodes: usize, count: usize, sent: &[(NodeId, usize)], received: &[(NodeId, usize)]) -> Self {
        Self {
            sent: Lists::from_pairs(nodes, sent),
            received: Lists::from_pairs(nodes, received),
            senders: Lists::new(count, sent.iter().map(|&(node, channel)| (channel, node))),
            count,
        }
    }
}

impl<'d> Model<'d> {
    pub fn new(diagram: &'d Diagram<'d>, receivers: Receivers) -> Self {
        Self::on(Platform::of(diagram, PlatformChoice::Auto), diagram, receivers)
    }

    pub fn with_options(diagram: &'d Diagram<'d>, options: &Options) -> Self {
        Self::on(Platform::of(diagram, options.platform), diagram, options.receivers)
    }

    fn on(platform: Platform, diagram: &'d Diagram<'d>, receivers: Receivers) -> Self {
        let count = diagram.nodes.len();
        let parents = diagram.nodes.iter().enumerate().filter_map(|(id, node)| Some((node.parent?, id)));
        let mut model = Self {
            diagram,
            platform,
            behaviour: Vec::new(),
            arcs: Vec::new(),
            incoming: Lists::default(),
            outgoing: Lists::default(),
            children: Lists::new(count, parents),
            boundaries: Lists::default(),
            root: Vec::new(),
            ill_formed: Vec::new(),
            loose_flows: FxHashMap::default(),
            outside: bitvec![0; count],
            messages: Channels::default(),
            signals: Channels::default(),
            raises: Raises::default(),
            splits: Vec::new(),
            ties: Vec::new(),
            intricate_splits: Vec::new(),
            memory: Rc::default(),
        };
        model.connect_flows();
        model.read_splits();
        model.narrow_choices();
        model.assign_behaviours();
        model.connect_links_and_entries();
        model.trust_outside_events();
        model.connect_messages(receivers);
        model.connect_signals();
        model.connect_raises();
        model.skip_needless_waits();
        model
    }

    /// With the same reading of each element.
    pub fn run_on(&self, platform: Platform) -> Self {
        Self { platform, ..self.clone() }
    }

    pub fn platform_at(&self, node: NodeId) -> Platform {
        self.platform.at(self.diagram, node)
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        self.diagram.nodes[node].kind
    }

    /// The scope that holds the node; a process counts as its own.
    pub fn scope_of(&self, node: NodeId) -> NodeId {
        self.diagram.nodes[node].parent.unwrap_or(node)
    }

    pub fn definitions(&self, node: NodeId) -> &'d [EventDefinition<'d>] {
        &self.diagram.nodes[node].definitions
    }

    pub fn throws(&self, node: NodeId) -> bool {
        matches!(self.kind(node), NodeKind::ThrowEvent | NodeKind::EndEvent)
    }

    pub fn interrupts(&self, event: NodeId) -> bool {
        let always =
            |definition: &_| matches!(definition, EventDefinition::Error(_) | EventDefinition::Cancel);
        !self.diagram.nodes[event].non_interrupting || self.definitions(event).iter().any(always)
    }

    pub fn starts_of(&self, scope: NodeId) -> impl Iterator<Item = NodeId> {
        self.children.of(scope).iter().copied().filter(|&child| self.behaviour[child] == Behaviour::Start)
    }

    pub fn is_receiver(&self, node: NodeId) -> bool {
        self.kind(node) == NodeKind::ReceiveTask || (self.is_message_event(node) && !self.throws(node))
    }

    /// Something in the file can trigger the node.
    pub fn is_triggered_in_file(&self, node: NodeId) -> bool {
        self.messages.received.has(node) || self.signals.received.has(node) || self.raises.is_caught_by(node)
    }

    /// The node's step does something besides moving its token.
    pub fn has_effects(&self, node: NodeId) -> bool {
        self.messages.sent.has(node)
            || self.signals.sent.has(node)
            || !self.raises.of(node).is_empty()
            || self.memory.concerns(node)
    }

    /// The activity holds its token for a while, so it takes more than one step.
    pub fn lingers(&self, node: NodeId) -> bool {
        self.behaviour[node] == Behaviour::Subprocess || self.boundaries.has(node)
    }

    /// The arc leads from an event-based gateway to an event that has to wait for its trigger.
    pub fn is_race(&self, arc: &Arc) -> bool {
        self.kind(arc.source) == NodeKind::EventBasedGateway && self.behaviour[arc.target] == Behaviour::Catch
    }

    /// The gateway starts an instance on its first event and then waits for the others.
    pub fn awaits_all_events(&self, gateway: NodeId) -> bool {
        self.behaviour[gateway] == Behaviour::Start && self.diagram.nodes[gateway].waits_for_all
    }

    /// No token rests on the arc, because an event-based gateway and its event are one step.
    pub fn is_transient(&self, arc: &Arc) -> bool {
        self.kind(arc.source) == NodeKind::EventBasedGateway
            && matches!(self.kind(arc.target), NodeKind::CatchEvent | NodeKind::ReceiveTask)
            && !self.awaits_all_events(arc.source)
    }

    /// Calls `visit` with each node from which a token comes straight to `node`.
    pub fn for_each_predecessor(&self, node: NodeId, mut visit: impl FnMut(NodeId)) {
        self.incoming.of(node).iter().for_each(|&arc| visit(self.arcs[arc].source));
        match self.behaviour[node] {
            Behaviour::Boundary => self.diagram.nodes[node].attached_to.into_iter().for_each(visit),
            Behaviour::Start | Behaviour::EventSubprocess => visit(self.scope_of(node)),
            _ => {}
        }
    }

    /// The reverse of [`Self::for_each_predecessor`]: it leads into scopes too.
    pub fn followers(&self) -> Lists {
        let (count, mut links) = (self.diagram.nodes.len(), Vec::new());
        (0..count).for_each(|node| self.for_each_predecessor(node, |before| links.push((before, node))));
        Lists::from_pairs(count, &links)
    }

    /// The nodes that are these, or that some path leads to from them.
    pub fn reached_from(&self, nodes: impl IntoIterator<Item = NodeId>) -> BitVec {
        let followers = self.followers();
        reachable(self.diagram.nodes.len(), nodes, |node, visit| {
            followers.of(node).iter().copied().for_each(visit)
        })
        .1
    }

    /// The nodes that are these, or from which some path leads to them.
    pub fn leading_to(&self, nodes: impl IntoIterator<Item = NodeId>) -> BitVec {
        reachable(self.diagram.nodes.len(), nodes, |node, visit| self.for_each_predecessor(node, visit)).1
    }

    /// Calls `visit` with each node of the same scope to which a token goes straight from `node`.
    pub fn for_each_successor(&self, node: NodeId, visit: impl FnMut(NodeId)) {
        let targets = self.outgoing.of(node).iter().map(|&arc| self.arcs[arc].target);
        targets.chain(self.boundaries.of(node).iter().copied()).for_each(visit);
    }

    /// Calls `visit` with each node of the file whose step triggers `node`.
    pub fn for_each_trigger(&self, node: NodeId, mut visit: impl FnMut(NodeId)) {
        for channels in [&self.messages, &self.signals] {
            channels
                .received
                .of(node)
                .iter()
                .flat_map(|&channel| channels.senders.of(channel))
                .for_each(|&n| visit(n));
        }
        self.raises.throwers.of(node).iter().for_each(|&thrower| visit(thrower));
    }
}
