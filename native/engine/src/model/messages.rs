//! Who waits for a message, and from whom.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use super::{Behaviour, Channels, Model};
use crate::diagram::{EventDefinition, MessageEnd, NodeId, NodeKind};
use crate::graphs::Lists;
use crate::options::Receivers;

impl Model<'_> {
    pub(super) fn connect_messages(&mut self, receivers: Receivers) {
        let (count, flows) = (self.diagram.nodes.len(), &self.diagram.message_flows);
        let node_at = |end| if let MessageEnd::Node(node) = end { Some(node) } else { None };
        let arriving =
            Lists::new(count, flows.iter().enumerate().filter_map(|(id, f)| Some((node_at(f.target)?, id))));
        let mut has_sent_flow = bitvec![0; count];
        flows.iter().filter_map(|flow| node_at(flow.source)).for_each(|node| has_sent_flow.set(node, true));
        let expects_forgotten_flow = self.processes_facing_a_lone_sender(&has_sent_flow);

        let (mut sent, mut received) = (Vec::new(), Vec::new());
        for node in 0..count {
            if !self.listens(node)
                || !(self.kind(node) == NodeKind::ReceiveTask || self.is_message_event(node))
            {
                continue;
            }
            let sender_of =
                |flow: usize| node_at(flows[flow].source).filter(|&sender| self.can_reach(sender, node));
            let inner: Vec<_> =
                arriving.of(node).iter().filter_map(|&flow| Some((sender_of(flow)?, flow))).collect();
            let from_outside = if arriving.has(node) {
                inner.len() < arriving.of(node).len()
            } else {
                !self.waits_without_flow(node, receivers, &expects_forgotten_flow)
            };
            if from_outside {
                self.trust_outside(node);
            }
            // What the outside can send at any time need not be tracked, unless each message starts something.
            let is_covered = self.behaviour[node] == Behaviour::Catch || self.needs_all_triggers(node);
            if !(from_outside && is_covered) {
                received.extend(inner.iter().map(|&(_, flow)| (node, flow)));
                sent.extend(inner);
            }
        }
        self.messages = Channels::new(count, flows.len(), &sent, &received);
    }

    pub fn is_message_event(&self, node: NodeId) -> bool {
        self.definitions(node).iter().any(|definition| matches!(definition, EventDefinition::Message { .. }))
    }

    /// Compensation handlers are checked on their own, so the rest of the file is their outside.
    pub(super) fn can_reach(&self, sender: NodeId, receiver: NodeId) -> bool {
        let in_process = |node: NodeId| self.kind(self.root[node]) == NodeKind::Process;
        self.behaviour[sender] != Behaviour::Root
            && (self.root[sender] == self.root[receiver] || (in_process(sender) && in_process(receiver)))
    }

    fn waits_without_flow(
        &self,
        node: NodeId,
        receivers: Receivers,
        expects_forgotten_flow: &[NodeId],
    ) -> bool {
        let follows_instantiating_gateway = self.incoming.of(node).iter().any(|&arc| {
            let source = self.arcs[arc].source;
            self.kind(source) == NodeKind::EventBasedGateway && self.behaviour[source] == Behaviour::Start
        });
        let names_message = self.diagram.nodes[node].has_message_ref
            || self.definitions(node).contains(&EventDefinition::Message { has_ref: true });
        self.behaviour[node] == Behaviour::Catch
            && !follows_instantiating_gateway
            && match receivers {
                Receivers::Open => false,
                Receivers::Closed => true,
                Receivers::Auto => {
                    !names_message
                        && expects_forgotten_flow.binary_search(&self.diagram.process_of(node)).is_ok()
                }
            }
    }

    /// Sorted: the processes whose collaboration has another pool with a sender that has no message flow.
    fn processes_facing_a_lone_sender(&self, has_sent_flow: &BitSlice) -> Vec<NodeId> {
        let mut has_lone_sender = bitvec![0; self.diagram.nodes.len()];
        for node in has_sent_flow.iter_zeros() {
            if self.kind(node) == NodeKind::SendTask || (self.throws(node) && self.is_message_event(node)) {
                has_lone_sender.set(self.diagram.process_of(node), true);
            }
        }
        let pools = self.diagram.pools.iter().filter_map(|pool| Some((pool.collaboration, pool.process?)));
        let mut senders: FxHashMap<usize, Vec<NodeId>> = FxHashMap::default();
        for (collaboration, process) in pools.clone().filter(|&(_, process)| has_lone_sender[process]) {
            senders.entry(collaboration).or_default().push(process);
        }
        let faces_one = |(collaboration, process): &(usize, NodeId)| {
            senders.get(collaboration).is_some_and(|others| others.iter().any(|other| other != process))
        };
        let mut processes: Vec<_> = pools.filter(faces_one).map(|(_, process)| process).collect();
        processes.sort_unstable();
        processes
    }
}
