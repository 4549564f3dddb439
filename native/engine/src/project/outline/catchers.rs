//! The error catchers around each node of a file.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::{Catcher, Layer, error_codes, for_each_next};
use crate::diagram::{NodeId, NodeKind};
use crate::graphs::reachable;
use crate::model::{Behaviour, Model};
use crate::project::similar::{MOST_COMPARED, nearly_same};

pub struct Catchers<'m> {
    model: &'m Model<'m>,
    layers: Vec<Layer>,
    /// The first layer that an error out of each node meets.
    layer_at: Vec<Option<usize>>,
    /// By code, the catchers for which the file shows no source of errors.
    idle: FxHashMap<&'m str, Vec<NodeId>>,
    /// By code, the nodes that run after an error with it was caught.
    handling: FxHashMap<&'m str, BitVec>,
}

impl<'m> Catchers<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let count = model.diagram.nodes.len();
        let mut catchers = Self {
            model,
            layers: Vec::new(),
            layer_at: vec![None; count],
            idle: FxHashMap::default(),
            handling: FxHashMap::default(),
        };
        let mut layer_inside = vec![None; count];
        for node in 0..count {
            let scope = model.scope_of(node);
            // An event subprocess that interrupts has disabled the others of its scope.
            let outer = match model.behaviour[node] {
                Behaviour::Root => None,
                Behaviour::EventSubprocess if model.starts_of(node).any(|start| model.interrupts(start)) => {
                    catchers.layer_at[scope]
                }
                _ => layer_inside[scope],
            };
            catchers.layer_at[node] = catchers.add_layer(model.boundaries.of(node).iter().copied(), outer);
            let handlers = model.children.of(node).iter().copied();
            let handlers = handlers.filter(|&child| model.behaviour[child] == Behaviour::EventSubprocess);
            let starts = handlers.flat_map(|handler| model.starts_of(handler));
            layer_inside[node] = catchers.add_layer(starts, catchers.layer_at[node]);
        }
        catchers.find_idle();
        catchers
    }

    pub fn layer_at(&self, node: NodeId) -> Option<usize> {
        self.layer_at[node]
    }

    pub fn into_layers(self) -> Vec<Layer> {
        self.layers
    }

    /// One around the error end with nearly its code, or one with its code that the error cannot reach.
    pub fn meant_for(&mut self, end: NodeId, code: &'m str) -> Option<Catcher> {
        let diagram = self.model.diagram;
        let layers = std::iter::successors(self.layer_at[end], |&layer| self.layers[layer].outer);
        let mut around = layers.flat_map(|layer| &self.layers[layer].catchers).take(MOST_COMPARED);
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
            reachable(nodes, (0..nodes).filter(catches), |node, visit| for_each_next(model, node, visit)).1
        })[end]
    }

    fn add_layer(&mut self, events: impl Iterator<Item = NodeId>, outer: Option<usize>) -> Option<usize> {
        let model = self.model;
        let mut catchers = Vec::new();
        for event in events {
            let id = &model.diagram.nodes[event].id;
            catchers.extend(
                error_codes(model, event).map(|code| Catcher { id: id.to_string(), code: code.into() }),
            );
        }
        if catchers.is_empty() {
            return outer;
        }
        self.layers.push(Layer { catchers, outer });
        Some(self.layers.len() - 1)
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
