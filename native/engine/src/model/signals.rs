//! Which throw events reach which signal listeners.

use rustc_hash::FxHashMap;

use super::{Channels, Model};
use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::sorting::Sorting;

impl<'d> Model<'d> {
    pub(super) fn connect_signals(&mut self) {
        let count = self.diagram.nodes.len();
        // A signal thrown in a compensation handler stays in it; everywhere else it comes from the outside.
        let realm = |model: &Self, node: NodeId| {
            Some(model.root[node]).filter(|&r| model.kind(r) != NodeKind::Process)
        };
        let mut thrown = FxHashMap::default();
        let mut thrown_in_handlers = Vec::new();
        let mut sent = Vec::new();
        for node in (0..count).filter(|&node| self.throws(node)) {
            for name in self.signal_names(node).flatten() {
                let next = thrown.len();
                sent.push((node, *thrown.entry((realm(self, node), name)).or_insert(next)));
                thrown_in_handlers.extend(realm(self, node).map(|_| name));
            }
        }
        thrown_in_handlers.order();

        let mut is_heard = vec![false; thrown.len()];
        let mut received = Vec::new();
        for node in 0..count {
            if !self.listens(node) {
                continue;
            }
            for name in self.signal_names(node) {
                let signal = name.and_then(|name| thrown.get(&(realm(self, node), name)));
                if let Some(&signal) = signal {
                    is_heard[signal] = true;
                    received.push((node, signal));
                }
                let from_handler = name.is_some_and(|name| thrown_in_handlers.binary_search(&name).is_ok());
                if signal.is_none() || (from_handler && realm(self, node).is_none()) {
                    self.trust_outside(node);
                }
            }
        }
        sent.retain(|&(_, signal)| is_heard[signal]);
        for pairs in [&mut sent, &mut received] {
            pairs.order();
            pairs.dedup();
        }
        self.signals = Channels::new(count, is_heard.len(), &sent, &received);
    }

    /// The name in each of the node's signal definitions. One that refers to no signal matches nothing.
    fn signal_names(&self, node: NodeId) -> impl Iterator<Item = Option<&'d str>> + use<'d> {
        self.definitions(node).iter().filter_map(|definition| match definition {
            EventDefinition::Signal(signal) => Some(
                signal.as_ref().map(|signal| if signal.key.is_empty() { &*signal.id } else { &*signal.key }),
            ),
            _ => None,
        })
    }
}
