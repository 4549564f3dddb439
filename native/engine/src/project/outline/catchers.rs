//! The error catchers around each node of a file.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::{Catcher, error_codes};
use crate::diagram::{NodeId, NodeKind};
use crate::graphs::reachable;
use crate::model::{Behaviour, Guard, Model};
use crate::project::similar::{MOST_COMPARED, nearly_same};

pub struct Catchers<'m> {
    model: &'m Model<'m>,
    pub layers: Vec<Vec<Catcher>>,
    layer_of: FxHashMap<Guard, usize>,
    /// By code, the catchers for which the file shows no source of errors.
    idle: FxHashMap<&'m str, Vec<NodeId>>,
    /// By code, the nodes that run after an error with it was caught.
    handling: FxHashMap<&'m str, BitVec>,
}

impl<'m> Catchers<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let (layers, layer_of, idle, handling) = Default::default();
        let mut catchers = Self { model, layers, layer_of, idle, handling };
        catchers.find_idle();
        catchers
    }

    /// The places in `layers` of the catchers that an error out of the node meets, nearest first.
    pub fn layers_around(&mut self, node: NodeId) -> Vec<usize> {
        let model = self.model;
        let catchers_at = |&event: &NodeId| {
            let id = &model.diagram.nodes[event].id;
            error_codes(model, event).map(|code| Catcher { id: id.to_string(), code: code.into() })
        };
        let layer = |guard| {
            let layer = *self.layer_of.entry(guard).or_insert_with(|| {
                self.layers.push(model.events_of(guard).iter().flat_map(catchers_at).collect());
                self.layers.len() - 1
            });
            (!self.layers[layer].is_empty()).then_some(layer)
        };
        model.guards_around(node).filter_map(layer).collect()
    }

    /// One around the error end with nearly its code, or one with its code that the error cannot reach.
    pub fn meant_for(&mut self, end: NodeId, code: &'m str) -> Option<Catcher> {
        let diagram = self.model.diagram;
        let layers = self.layers_around(end).into_iter();
        let mut around = layers.flat_map(|layer| &self.layers[layer]).take(MOST_COMPARED);
        let is_idle = |catcher: &Catcher| {
            let idle = self.idle.get(&*catcher.code).into_iter().flatten().take(MOST_COMPARED);
            idle.into_iter().any(|&node| diagram.nodes[node].id == catcher.id)
        };
        if let Some(near) = around.find(|catcher| nearly_same(&catcher.code, code) && is_idle(catcher)) {
            return Some(near.clone());
        }
        let mut same = self.idle.get(code)?.iter().copied().take(MOST_COMPARED);
        let beside = same.find(|&catcher| diagram.process_of(catcher) == diagram.process_of(end))?;
        let catcher = Catcher { id: diagram.nodes[beside].id.to_string(), code: code.to_owned() };
        (!self.may_rethrow(end, code)).then_some(catcher)
    }

    /// To catch an error, clean up and throw it again is no mistake.
    fn may_rethrow(&mut self, end: NodeId, code: &'m str) -> bool {
        let model = self.model;
        if self.handling.len() == MOST_COMPARED && !self.handling.contains_key(code) {
            return true;
        }
        self.handling.entry(code).or_insert_with(|| {
            let nodes = model.diagram.nodes.len();
            let catches = |&node: &NodeId| !model.throws(node) && error_codes(model, node).any(|c| c == code);
            model.reached_from((0..nodes).filter(catches))
        })[end]
    }

    /// A catcher has a purpose of its own if an error end reaches it, or if it stands around a call.
    fn find_idle(&mut self) {
        let model = self.model;
        let nodes = 0..model.diagram.nodes.len();
        let calls = nodes.clone().filter(|&node| model.kind(node) == NodeKind::CallActivity);
        let (_, holds_call) = reachable(nodes.len(), calls, |node, visit| visit(model.scope_of(node)));
        for event in nodes {
            let guarded = match model.behaviour[event] {
                Behaviour::Boundary => model.host_of(event),
                Behaviour::Start => Some(model.scope_of(model.scope_of(event))),
                _ => None,
            };
            if guarded.is_some_and(|guarded| !holds_call[guarded]) && !model.raises.is_caught_by(event) {
                for code in error_codes(model, event).filter(|code| !code.is_empty()) {
                    self.idle.entry(code).or_default().push(event);
                }
            }
        }
    }
}
