//! Folds an escalation into the event that throws it.
//!
//! Precondition: it starts an event subprocess that interrupts nothing and in which all is folded, and it does
//! not matter how long the scope lives. Traces would lack the steps of that subprocess, so the search unfolds
//! it if there is anything to show.

use super::folder::Folder;
use super::{Part, Reduction};
use crate::diagram::NodeId;
use crate::model::{Behaviour, Raise};
use crate::sorting::Sorting;

impl Folder<'_> {
    /// True if an event subprocess was folded.
    pub(super) fn fold_escalations(&mut self) -> bool {
        let model = self.model;
        let mut handlers: Vec<_> = (0..self.nodes.len())
            .filter_map(|handler| Some((handler, self.only_start_of(handler)?)))
            .collect();
        handlers.order_by_key(|&(handler, _)| model.scope_of(handler));
        let mut has_folded = false;
        for siblings in handlers.chunk_by(|a, b| model.scope_of(a.0) == model.scope_of(b.0)) {
            let scope = model.scope_of(siblings[0].0);
            let parties: usize =
                siblings.iter().map(|&(_, start)| 1 + model.raises.throwers.of(start).len()).sum();
            let is_unnoticed = self.nodes[scope].interacting as usize == parties;
            if is_unnoticed && self.applies(Reduction::Escalation) {
                siblings.iter().for_each(|&(handler, start)| self.fold_handler(handler, start));
                self.pending.extend(model.children.of(scope));
                has_folded = true;
            }
        }
        has_folded
    }

    /// The start of a handler that meets the precondition.
    fn only_start_of(&self, handler: NodeId) -> Option<NodeId> {
        let (model, state) = (self.model, self.nodes[handler]);
        let is_folded =
            model.behaviour[handler] == Behaviour::EventSubprocess && state.obstacles == 0 && !state.is_gone;
        if !is_folded || state.interacting != 1 || self.kept[handler] || model.outgoing.has(handler) {
            return None;
        }
        let mut starts = model.starts_of(handler);
        let start = starts.next().filter(|_| starts.next().is_none())?;
        let is_silent = |node| {
            [&model.messages, &model.signals]
                .iter()
                .all(|channels| !channels.sent.has(node) && !channels.received.has(node))
        };
        let only_raises_this = |&thrower: &NodeId| {
            matches!(model.raises.of(thrower), [Raise::Caught { catchers, .. }] if catchers.len() == 1)
                && is_silent(thrower)
                && !model.memory.concerns(thrower)
        };
        let throwers = model.raises.throwers.of(start);
        let is_side_branch = !model.interrupts(start) && !model.outside[start] && is_silent(start);
        (is_side_branch && !throwers.is_empty() && throwers.iter().all(only_raises_this)).then_some(start)
    }

    fn fold_handler(&mut self, handler: NodeId, start: NodeId) {
        let model = self.model;
        let mut parts = vec![Part::Node(start)];
        for sink in self
            .sinks
            .remove(&handler)
            .unwrap_or_default()
            .into_iter()
            .filter(|&edge| self.is_live[edge])
            .collect::<Vec<_>>()
        {
            parts.push(Part::Route(self.edges[sink].route));
            self.remove_edge(sink);
        }
        self.set_aside(handler, parts);
        for &node in model.raises.throwers.of(start).iter().chain([&start]) {
            model.diagram.ancestry(node).for_each(|outer| self.nodes[outer].interacting -= 1);
        }
        for &thrower in model.raises.throwers.of(start) {
            self.set_aside(thrower, [Part::Node(handler)]);
            self.graph.quiet_throwers.set(thrower, true);
            self.pending.push(thrower);
        }
        self.nodes[start].is_gone = true;
        self.remove_node(handler);
        self.graph.handlers_left_out.push(handler);
    }
}
