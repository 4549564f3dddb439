//! All that is worked out about a model before it runs.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::exchanges::Exchanges;
use super::paths::{Paths, ways_on};

use super::state::{Phase, Token};

use crate::budget::{Budget, Exhausted};
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::graphs::{Lists, groups};
use crate::model::{Behaviour, Choices, Memory, Model};
use crate::platform::Engine;
use crate::variables::Variables;

pub struct Plan<'m> {
    pub model: &'m Model<'m>,
    pub engine: &'static Engine,

    pub paths: Paths<'m>,
    pub blocks: Blocks,
    pub exchanges: Exchanges,
    /// Empty until [`Plan::remember`], since most diagrams need no run.
    pub(super) memory: Memory,
    /// Of the splits that remember nothing.
    pub(super) choices: RefCell<FxHashMap<NodeId, Rc<Choices>>>,
    /// The current search has come to a split of which only some choices are listed.
    pub(super) has_left_out_choices: Cell<bool>,
    /// The events that listen while a token rests in a node.
    listeners: Lists,
    /// Those that are left once an event subprocess has interrupted it.
    listeners_after_interruption: Lists,
}

impl<'m> Plan<'m> {
    pub fn new(model: &'m Model<'m>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let paths = Paths::new(model);
        Ok(Self {
            model,
            engine: model.platform.engine(),
            blocks: Blocks::new(model, &paths, budget)?,
            exchanges: Exchanges::new(model, &paths, budget)?,
            memory: Memory::default(),
            choices: RefCell::default(),
            has_left_out_choices: Cell::new(false),
            listeners: listeners(model),
            listeners_after_interruption: listeners_after_interruption(model),
            paths,
        })
    }

    /// Makes runs keep the answers that their splits get.
    pub fn remember(self, variables: &Variables, budget: &mut Budget) -> Result<Self, Exhausted> {
        Ok(Self { memory: variables.memory(budget)?, ..self })
    }

    /// The executable processes, grouped by who sends messages or signals to whom.
    pub fn groups(&self) -> Vec<Vec<NodeId>> {
        let (model, nodes) = (self.model, &self.model.diagram.nodes);
        let processes: Vec<_> = (0..nodes.len()).filter(|&node| nodes[node].executable).collect();
        let index_of = |node: NodeId| processes.binary_search(&model.root[node]).ok();
        let mut pairs: Vec<_> = self.exchanges.deliveries.iter().map(|d| (d.sender, d.receiver)).collect();
        for listener in 0..nodes.len() {
            let throwers =
                model.signals.received.of(listener).iter().flat_map(|&s| model.signals.senders.of(s));
            pairs.extend(throwers.map(|&thrower| (thrower, listener)));
        }
        let links = pairs.into_iter().filter_map(|(from, to)| index_of(from).zip(index_of(to)));
        let named = |group: Vec<usize>| group.into_iter().map(|index| processes[index]).collect();
        groups(processes.len(), links).into_iter().map(named).collect()
    }

    /// The outside may trigger the event whenever it listens.
    pub fn is_left_to_outside(&self, event: NodeId) -> bool {
        let model = self.model;
        let mut throwers = model.signals.received.of(event).iter().flat_map(|&s| model.signals.senders.of(s));
        model.outside[event]
            || (model.is_receiver(event) && self.exchanges.may_come_from_outside(event))
            || throwers.any(|&thrower| !model.diagram.is_executable(thrower))
    }

    pub fn listeners_at(&self, node: NodeId) -> &[NodeId] {
        self.listeners.of(node)
    }

    /// The events that listen for the resting token.
    pub fn listeners_of(&self, token: &Token) -> &[NodeId] {
        match token.phase {
            Phase::Unsent | Phase::Waiting | Phase::Open => self.listeners.of(token.node()),
            Phase::Interrupted => self.listeners_after_interruption.of(token.node()),
            _ => &[],
        }
    }
}

fn listeners(model: &Model) -> Lists {
    let mut pairs = Vec::new();
    for node in 0..model.diagram.nodes.len() {
        match model.kind(node) {
            NodeKind::CatchEvent | NodeKind::ReceiveTask => pairs.push((node, node)),
            NodeKind::EventBasedGateway => pairs.extend(ways_on(model, node).map(|arc| (node, arc.target))),
            _ => {}
        }
        pairs.extend(model.boundaries.of(node).iter().map(|&event| (node, event)));
        if model.behaviour[node] == Behaviour::EventSubprocess {
            pairs.extend(model.starts_of(node).map(|start| (model.scope_of(node), start)));
        }
    }
    Lists::from_pairs(model.diagram.nodes.len(), &pairs)
}

fn listeners_after_interruption(model: &Model) -> Lists {
    use EventDefinition::{Cancel, Error, Escalation};
    let count = model.diagram.nodes.len();
    let stays = |&event: &NodeId| {
        !model.platform.engine().interruption_removes_listeners
            || matches!(model.definitions(event), [Error(_) | Escalation(_) | Cancel])
    };
    let events = (0..count).filter(stays);
    Lists::new(count, events.filter_map(|event| Some((model.host_of(event)?, event))))
}
