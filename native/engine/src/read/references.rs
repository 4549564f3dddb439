//! Ids, and the references to them, which can only be resolved once the whole file is read.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::vocabulary::Trigger;
use crate::diagram::{Diagram, EventDefinition, FlowId, MessageEnd, Named, Node, NodeId, PoolId, Text};
use crate::error::{Code, Error};
use crate::sorting::Sorting;

/// The element of the diagram that has an id.
#[derive(Clone, Copy)]
pub enum Owner {
    Node(NodeId),
    Flow(FlowId),
    MessageFlow,
    Pool(PoolId),
}

/// An event definition with the one attribute that its trigger needs, or a declaration with its key.
pub type Triggered<'a> = (Trigger, Text<'a>);
/// What `sourceRef` and `targetRef` say.
pub type Ends<'a> = [Text<'a>; 2];

#[derive(Default)]
pub struct References<'a> {
    pub owners: FxHashMap<Text<'a>, Owner>,
    pub declarations: FxHashMap<Text<'a>, Triggered<'a>>,
    pub shared_definitions: FxHashMap<Text<'a>, Triggered<'a>>,
    /// One entry for each sequence flow, message flow and pool of the diagram.
    pub flow_ends: Vec<Ends<'a>>,
    pub message_ends: Vec<Ends<'a>>,
    pub pool_processes: Vec<Text<'a>>,
    /// A sequence flow that is written once more, and the scope that holds the copy.
    pub repeated_flows: Vec<(FlowId, NodeId)>,
    pub association_ends: Vec<Ends<'a>>,
    pub hosts: Vec<(NodeId, Text<'a>)>,
    pub defaults: Vec<(NodeId, Text<'a>)>,
    pub messages: Vec<(NodeId, Text<'a>)>,
    pub definitions: Vec<(NodeId, Triggered<'a>)>,
    pub definition_refs: Vec<(NodeId, Text<'a>)>,
}

/// A reference may be a qualified name. The prefix then stands for the file's own namespace.
#[inline]
pub fn look_up<'map, 'a, T>(
    map: &'map FxHashMap<Text<'a>, T>,
    reference: &str,
) -> Option<(&'map Text<'a>, &'map T)> {
    map.get_key_value(reference).or_else(|| map.get_key_value(reference.split_once(':')?.1))
}

pub fn duplicate(id: &str) -> Error {
    Error::new(Code::DuplicateId, format!("Two elements have the id \"{id}\""))
}

/// Some exporters write a declaration once for each use. Only a repeat that differs is ambiguous.
pub fn declare<'a>(
    map: &mut FxHashMap<Text<'a>, Triggered<'a>>,
    id: Text<'a>,
    value: Triggered<'a>,
) -> Result<(), Error> {
    match map.entry(id) {
        Entry::Occupied(first) if *first.get() != value => return Err(duplicate(first.key())),
        Entry::Vacant(free) if !free.key().is_empty() => _ = free.insert(value),
        _ => {}
    }
    Ok(())
}

impl<'a> References<'a> {
    pub fn resolve(&self, diagram: &mut Diagram<'a>) {
        for (flow, [source, target]) in diagram.flows.iter_mut().zip(&self.flow_ends) {
            (flow.source, flow.target) =
                (self.flow_node(&diagram.nodes, source), self.flow_node(&diagram.nodes, target));
        }
        for &(flow, scope) in &self.repeated_flows {
            let flow = &mut diagram.flows[flow];
            if flow.source.is_some_and(|source| diagram.nodes[source].parent == Some(scope)) {
                flow.parent = scope;
            }
        }
        for (pool, process) in diagram.pools.iter_mut().zip(&self.pool_processes) {
            pool.process = self.node(process).filter(|&node| diagram.nodes[node].parent.is_none());
        }
        for (flow, [source, target]) in diagram.message_flows.iter_mut().zip(&self.message_ends) {
            (flow.source, flow.target) =
                (self.message_end(&diagram.nodes, source), self.message_end(&diagram.nodes, target));
        }
        let joined = |[source, target]: &Ends| {
            self.flow_node(&diagram.nodes, source).zip(self.flow_node(&diagram.nodes, target))
        };
        diagram.associations = self.association_ends.iter().filter_map(joined).collect();
        // bpmn-moddle keeps artifacts apart from flow elements, which loses their order in the file.
        diagram.associations.order();
        self.resolve_nodes(&mut diagram.nodes);
        let errors =
            self.all_definitions().filter(|(_, (trigger, id))| *trigger == Trigger::Error && !id.is_empty());
        let loose = errors.filter(|(_, (_, id))| self.declared(Trigger::Error, id).is_none());
        diagram.vendor.loose_errors = loose.map(|(node, (_, id))| (node, id.clone())).collect();
    }

    fn resolve_nodes(&self, nodes: &mut [Node<'a>]) {
        for (node, host) in &self.hosts {
            nodes[*node].attached_to = self.flow_node(nodes, host);
        }
        for (node, flow) in &self.defaults {
            if let Some(Owner::Flow(flow)) = self.owner(flow) {
                nodes[*node].default_flow = Some(flow);
            }
        }
        for (node, message) in &self.messages {
            nodes[*node].has_message_ref = self.declared(Trigger::Message, message).is_some();
        }
        for (node, definition) in self.all_definitions() {
            let definition = self.definition(nodes, definition);
            nodes[node].definitions.push(definition);
        }
    }

    fn all_definitions(&self) -> impl Iterator<Item = (NodeId, &Triggered<'a>)> {
        let written = self.definitions.iter().map(|(node, definition)| (*node, definition));
        let referred = self.definition_refs.iter();
        written
            .chain(referred.filter_map(|(node, id)| Some((*node, look_up(&self.shared_definitions, id)?.1))))
    }

    /// Each node with the id of a message that it names.
    pub fn message_refs(&self) -> impl Iterator<Item = (NodeId, &str)> {
        let of_events = self.all_definitions().filter(|(_, (trigger, _))| *trigger == Trigger::Message);
        let of_tasks = self.messages.iter().map(|(node, id)| (*node, &**id));
        of_tasks.chain(of_events.map(|(node, (_, id))| (node, &**id)))
    }

    fn definition(&self, nodes: &[Node], (trigger, detail): &Triggered<'a>) -> EventDefinition<'a> {
        let declared = || self.declared(*trigger, detail);
        match trigger {
            Trigger::Message => EventDefinition::Message { has_ref: declared().is_some() },
            Trigger::Timer => EventDefinition::Timer,
            Trigger::Conditional => EventDefinition::Conditional,
            Trigger::Signal => EventDefinition::Signal(declared()),
            Trigger::Error => EventDefinition::Error(declared()),
            Trigger::Escalation => EventDefinition::Escalation(declared()),
            Trigger::Link => EventDefinition::Link(detail.clone()),
            Trigger::Terminate => EventDefinition::Terminate,
            Trigger::Cancel => EventDefinition::Cancel,
            Trigger::Compensate => EventDefinition::Compensate(self.flow_node(nodes, detail)),
        }
    }

    fn declared(&self, trigger: Trigger, reference: &str) -> Option<Named<'a>> {
        let (id, (declared, key)) = look_up(&self.declarations, reference)?;
        (*declared == trigger).then(|| Named { id: id.clone(), key: key.clone() })
    }

    fn owner(&self, reference: &str) -> Option<Owner> {
        look_up(&self.owners, reference).map(|(_, &owner)| owner)
    }

    fn node(&self, reference: &str) -> Option<NodeId> {
        match self.owner(reference)? {
            Owner::Node(node) => Some(node),
            _ => None,
        }
    }

    fn flow_node(&self, nodes: &[Node], reference: &str) -> Option<NodeId> {
        self.node(reference).filter(|&node| nodes[node].parent.is_some())
    }

    fn message_end(&self, nodes: &[Node], reference: &str) -> MessageEnd {
        match self.owner(reference) {
            Some(Owner::Pool(pool)) => MessageEnd::Pool(pool),
            _ => self.flow_node(nodes, reference).map_or(MessageEnd::Loose, MessageEnd::Node),
        }
    }
}
