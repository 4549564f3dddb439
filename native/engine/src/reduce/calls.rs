//! Folds a call to another pool into the caller's flow.
//!
//! Precondition: the pool only ever starts for this one sender, always runs straight through, and does
//! nothing else that shows except, as its last step, to answer the node right after the sender. The answer
//! is then sure to come, so sender and receiver are plain steps.

use super::folder::Folder;
use super::{Call, EdgeId, Part, Reduction, Reply};
use crate::diagram::{MessageEnd, MessageFlowId, NodeId};
use crate::model::Behaviour;

impl Folder<'_> {
    /// True if a call was folded.
    pub fn fold_calls(&mut self) -> bool {
        let mut has_folded = false;
        for request in 0..self.model.messages.count {
            let Some((sender, edge, call)) = self.call_of(request) else { continue };
            if self.applies(Reduction::Call) {
                self.fold_call(sender, edge, call);
                has_folded = true;
            }
        }
        has_folded
    }

    fn target_of(&self, flow: MessageFlowId) -> Option<NodeId> {
        if let MessageEnd::Node(node) = self.model.diagram.message_flows[flow].target {
            Some(node)
        } else {
            None
        }
    }

    /// The one message that a plain step sends, if it does nothing else.
    fn only_message_of(&self, node: NodeId) -> Option<MessageFlowId> {
        let (model, state) = (self.model, self.nodes[node]);
        let is_plain = self.graph.behaviour[node] == Behaviour::Pass
            && state.boundaries == 0
            && state.incoming.count == 1;
        let is_quiet =
            !model.signals.sent.has(node) && model.raises.of(node).is_empty() && !model.memory.concerns(node);
        let &[flow] = model.messages.sent.of(node) else { return None };
        (is_plain && is_quiet && !state.is_gone).then_some(flow)
    }

    fn only_waits_for(&self, node: NodeId, flow: MessageFlowId) -> bool {
        let model = self.model;
        model.messages.received.of(node) == [flow]
            && !(model.outside[node]
                || model.signals.received.has(node)
                || model.has_effects(node)
                || model.lingers(node))
    }

    /// The step at `node` can be joined with the edge after it.
    fn can_pass_on(&self, node: NodeId) -> bool {
        let outgoing = self.nodes[node].outgoing;
        let listens = |edge: EdgeId| self.edges[edge].target.is_some_and(|next| self.hears_signals(next));
        !self.kept[node] && (outgoing.count == 0 || outgoing.only().is_some_and(|edge| !listens(edge)))
    }

    fn call_of(&self, request: MessageFlowId) -> Option<(NodeId, EdgeId, Call)> {
        let model = self.model;
        let (&sender, start) = (model.messages.senders.of(request).first()?, self.target_of(request)?);
        let pool = model.scope_of(start);
        let edge = self.nodes[start].outgoing.only()?;
        let is_service = model.behaviour[start] == Behaviour::Start
            && self.graph.behaviour[pool] == Behaviour::Root
            && model.root[sender] != pool
            && self.only_waits_for(start, request)
            && self.nodes[pool].obstacles == u32::from(self.edges[edge].target.is_some())
            && model.starts_of(pool).count() == 1;
        if !is_service || self.only_message_of(sender) != Some(request) || !self.can_pass_on(sender) {
            return None;
        }
        let mut call = Call { request, start, route: self.edges[edge].route, reply: None };
        if let Some(last) = self.edges[edge].target {
            let flow = self.only_message_of(last).filter(|_| self.nodes[last].outgoing.count == 0)?;
            let (receiver, between) =
                (self.target_of(flow)?, self.edges[self.nodes[sender].outgoing.only()?]);
            let is_next = between.target == Some(receiver)
                && !between.is_race
                && self.nodes[receiver].incoming.count == 1;
            if !is_next || !self.only_waits_for(receiver, flow) || !self.can_pass_on(receiver) {
                return None;
            }
            call.reply = Some(Reply { sender: last, flow, receiver });
        }
        // A ring of just these nodes has no edge to fold them into.
        let last = call.reply.map_or(sender, |reply| reply.receiver);
        (self.nodes[last].outgoing.only() != self.nodes[sender].incoming.only())
            .then_some((sender, edge, call))
    }

    fn fold_call(&mut self, sender: NodeId, edge: EdgeId, call: Call) {
        let pool = self.model.scope_of(call.start);
        let handlers = self.graph.asides.remove(&pool).unwrap_or_default();
        self.set_aside(sender, [Part::Node(call.start), Part::Route(call.route)].into_iter().chain(handlers));
        self.set_aside(sender, call.reply.map(|reply| Part::Node(reply.sender)));
        self.remove_edge(edge);
        self.graph.behaviour[pool] = Behaviour::Inert;
        self.nodes[call.start].is_gone = true;
        self.graph.calls.insert(sender, call);
        if let Some(reply) = call.reply {
            self.nodes[reply.sender].is_gone = true;
            self.graph.calls.insert(reply.receiver, call);
            self.absorb(reply.receiver);
        }
        self.absorb(sender);
    }
}
