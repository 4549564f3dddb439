//! The ways that a token can take: sequence flows, links, and the entries of a scope with no start event.

use rustc_hash::FxHashMap;

use super::{Behaviour, Model};
use crate::diagram::{FlowId, NodeId, NodeKind, SequenceFlow};
use crate::graphs::Lists;
use crate::sorting::Sorting;

pub type ArcId = usize;

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    /// A link or an entry has no flow.
    pub flow: Option<FlowId>,
    pub source: NodeId,
    pub target: NodeId,
    pub role: Role,
    /// `source` is the scope around `target`, which starts with it.
    pub is_entry: bool,
}

/// When a node that fires gives a token to one of its arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Always,
    /// Exactly one of these.
    OneOf,
    /// Any subset of these, as long as the node gives some token.
    Optional,
    /// When no optional arc gets one.
    Otherwise,
    /// When the outcome of this tie includes it. Otherwise a tie is like one optional arc.
    Tied(u32),
    /// Its condition cannot hold, or it is a default that is never needed. It is explored all the same, with
    /// no other arc but those that are always taken.
    Alone,
    /// Its condition always holds, so only an arc that is taken alone leaves it out.
    Usual,
    /// Such as the default flow of an inclusive gateway that always takes another flow.
    Never,
}

impl Role {
    pub fn is_sure(self) -> bool {
        matches!(self, Self::Always | Self::Usual)
    }
}

/// Why a sequence flow is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    LooseEnd,
    BetweenScopes,
    OutOfEnd,
    IntoStart,
    IntoBoundary,
}

impl Model<'_> {
    pub(super) fn connect_flows(&mut self) {
        self.arcs.reserve(self.diagram.flows.len());
        for (id, flow) in self.diagram.flows.iter().enumerate() {
            match self.ends_of(flow) {
                Ok((source, target)) => {
                    self.arcs.push(Arc {
                        flow: Some(id),
                        source,
                        target,
                        role: Role::Always,
                        is_entry: false,
                    });
                }
                Err(flaw) => self.ill_formed.push((id, flaw)),
            }
        }
        self.index_arcs();
        self.index_loose_flows();
        for node in 0..self.diagram.nodes.len() {
            if self.outgoing.of(node).len() > 1 {
                self.assign_roles(node);
            }
        }
    }

    fn index_loose_flows(&mut self) {
        let mut flows: Vec<_> =
            self.ill_formed.iter().map(|&(id, _)| (id, &self.diagram.flows[id])).collect();
        // Among several that point nowhere, one whose source has no other way on is the likeliest.
        flows.order_by_key(|(_, flow)| flow.source.is_none_or(|source| self.outgoing.has(source)));
        for (id, flow) in flows {
            let scope = flow.source.map_or(flow.parent, |source| self.scope_of(source));
            self.loose_flows.entry((flow.target, flow.target.is_none().then_some(scope))).or_insert(id);
        }
    }

    /// An ignored flow that names the node as its target, or else one in its scope that names none.
    pub fn loose_flow_into(&self, node: NodeId) -> Option<FlowId> {
        let keys = [(Some(node), None), (None, Some(self.scope_of(node)))];
        keys.iter().find_map(|key| self.loose_flows.get(key).copied())
    }

    fn ends_of(&self, flow: &SequenceFlow) -> Result<(NodeId, NodeId), Flaw> {
        let (source, target) = flow.source.zip(flow.target).ok_or(Flaw::LooseEnd)?;
        match (self.kind(source), self.kind(target)) {
            (NodeKind::Process, _) | (_, NodeKind::Process) => Err(Flaw::LooseEnd),
            _ if self.scope_of(source) != self.scope_of(target) => Err(Flaw::BetweenScopes),
            (NodeKind::EndEvent, _) => Err(Flaw::OutOfEnd),
            (_, NodeKind::StartEvent) => Err(Flaw::IntoStart),
            (_, NodeKind::BoundaryEvent) => Err(Flaw::IntoBoundary),
            _ => Ok((source, target)),
        }
    }

    fn index_arcs(&mut self) {
        let (nodes, arcs) = (self.diagram.nodes.len(), self.arcs.iter().enumerate());
        self.incoming = Lists::new(nodes, arcs.clone().map(|(id, arc)| (arc.target, id)));
        self.outgoing =
            Lists::new(nodes, arcs.filter(|(_, arc)| !arc.is_entry).map(|(id, arc)| (arc.source, id)));
    }

    fn assign_roles(&mut self, source: NodeId) {
        let node = &self.diagram.nodes[source];
        let is_conditional = |arc: &Arc| arc.flow.is_some_and(|flow| self.diagram.flows[flow].conditional);
        let others = self.outgoing.of(source).iter().map(|&arc| &self.arcs[arc]);
        let others = others.filter(|arc| arc.flow != node.default_flow);
        let (some_conditional, all_conditional) =
            (others.clone().any(is_conditional), others.clone().all(is_conditional));
        let like_a_task = some_conditional && self.chooses_like_a_task(source);
        for &id in self.outgoing.of(source) {
            let arc = &self.arcs[id];
            let is_default = arc.flow == node.default_flow;
            self.arcs[id].role = match node.kind {
                NodeKind::EventBasedGateway if node.waits_for_all && self.instantiates(source) => {
                    Role::Always
                }
                NodeKind::ExclusiveGateway | NodeKind::EventBasedGateway => Role::OneOf,
                NodeKind::InclusiveGateway | NodeKind::ComplexGateway => match is_default {
                    true if some_conditional && !all_conditional => Role::Never,
                    true => Role::Otherwise,
                    false if some_conditional && !is_conditional(arc) => Role::Always,
                    false => Role::Optional,
                },
                _ if like_a_task && is_default => Role::Otherwise,
                _ if like_a_task && is_conditional(arc) => Role::Optional,
                _ => Role::Always,
            };
        }
    }

    pub(super) fn connect_links_and_entries(&mut self) {
        let flows = self.arcs.len();
        self.connect_links();
        self.connect_entries();
        if self.arcs.len() > flows {
            self.index_arcs();
        }
    }

    pub fn link_name(&self, event: NodeId) -> Option<&str> {
        self.diagram.nodes[event].link_name()
    }

    fn connect_links(&mut self) {
        let mut catches: FxHashMap<_, Vec<NodeId>> = FxHashMap::default();
        let mut throws = Vec::new();
        for event in 0..self.diagram.nodes.len() {
            let Some(name) = self.link_name(event) else { continue };
            let key = (self.scope_of(event), name.to_owned());
            if self.kind(event) == NodeKind::CatchEvent {
                catches.entry(key).or_default().push(event);
            } else if self.kind(event) == NodeKind::ThrowEvent {
                throws.push((event, key));
            }
        }
        for (source, key) in throws {
            let Some(targets) = catches.get(&key) else {
                self.behaviour[source] = Behaviour::BrokenLink;
                continue;
            };
            // The token jumps, so a sequence flow out of the throw event gets none.
            for &arc in self.outgoing.of(source) {
                self.arcs[arc].role = Role::Never;
            }
            let link = |&target| Arc { flow: None, source, target, role: Role::OneOf, is_entry: false };
            self.arcs.extend(targets.iter().map(link));
        }
    }

    fn connect_entries(&mut self) {
        for scope in 0..self.diagram.nodes.len() {
            if !self.children.has(scope) || self.starts_of(scope).next().is_some() {
                continue;
            }
            let role =
                if self.kind(scope) == NodeKind::AdHocSubProcess { Role::Optional } else { Role::Always };
            for &target in self.children.of(scope) {
                let is_link_catch =
                    self.kind(target) == NodeKind::CatchEvent && self.link_name(target).is_some();
                if self.behaviour[target].takes_tokens() && !self.incoming.has(target) && !is_link_catch {
                    self.arcs.push(Arc { flow: None, source: scope, target, role, is_entry: true });
                }
            }
        }
    }
}
