//! Collects a [`Diagram`] from the elements of a file or a moddle tree.

use std::collections::hash_map::Entry;

use super::references::{Ends, Owner, References, Triggered, declare, duplicate};
use super::settings::{Holder, Part, SettingsReader, read_attributes, read_code, read_platform};
use super::visitor::{Opened, Visit, Visitor, trim};
use super::vocabulary::{Tag, Trigger, task_type};
use crate::diagram::{
    Diagram, FlowId, MessageFlow, Node, NodeId, NodeKind, Pool, PoolId, SequenceFlow, TaskType, Text,
};
use crate::error::Error;

/// An element with no id gets one such as `flow#3`, which no valid id looks like. No edit can name it.
pub fn is_stand_in_id(id: &str) -> bool {
    id.contains('#')
}

/// The element whose children are being read.
#[derive(Clone, Copy)]
enum Within {
    Definitions,
    Collaboration,
    Pool(PoolId),
    Node(NodeId),
    Flow(FlowId),
    Documentation,
    DefinitionRef(NodeId),
    Settings(Holder, Part),
}

#[derive(Default)]
pub struct Builder<'a> {
    diagram: Diagram<'a>,
    references: References<'a>,
    settings: SettingsReader<'a>,
    within: Vec<Within>,
    collaborations: usize,
    /// The offset of each element that has no id, and the id that it got.
    pub stand_ins: Vec<(usize, String)>,
}

impl<'a> Builder<'a> {
    pub fn for_input_of(bytes: usize) -> Self {
        // An element takes about this much without layout. Capped, because most of a file may be text.
        let elements = (bytes / 64).min(4096);
        let mut builder = Self::default();
        builder.references.owners.reserve(elements);
        builder.references.flow_ends.reserve(elements / 2);
        builder.diagram.nodes.reserve(elements / 2);
        builder.diagram.flows.reserve(elements / 2);
        builder
    }

    pub fn finish(mut self) -> Diagram<'a> {
        self.references.resolve(&mut self.diagram);
        self.settings.resolve(&mut self.diagram, self.references.message_refs());
        self.diagram
    }

    /// Registers the element's id. Only the ids of the diagram's own elements have to be unique: real
    /// exports repeat others, which no verdict depends on.
    fn identify(&mut self, element: &Opened<'a, '_>, owner: Owner) -> Result<Text<'a>, Error> {
        let id = element.token("id");
        if id.is_empty() {
            let id = match owner {
                Owner::Node(node) => format!("node#{node}"),
                Owner::Flow(flow) => format!("flow#{flow}"),
                Owner::MessageFlow => format!("messageFlow#{}", self.diagram.message_flows.len()),
                Owner::Pool(pool) => format!("pool#{pool}"),
            };
            self.stand_ins.push((element.offset, id.clone()));
            return Ok(id.into());
        }
        match self.references.owners.entry(id.clone()) {
            Entry::Occupied(_) => return Err(duplicate(&id)),
            Entry::Vacant(free) => free.insert(owner),
        };
        Ok(id)
    }

    fn add_node(
        &mut self,
        element: &Opened<'a, '_>,
        kind: NodeKind,
        parent: Option<NodeId>,
    ) -> Result<Within, Error> {
        let index = self.diagram.nodes.len();
        let id = self.identify(element, Owner::Node(index))?;
        let mut node = Node { id, name: element.label("name"), kind, parent, ..Node::default() };
        let is_set = |name| element.flag(name) == Some(true);
        let refer = |list: &mut Vec<_>, name| {
            list.extend(Some(element.token(name)).filter(|id| !id.is_empty()).map(|id| (index, id)));
        };
        refer(&mut self.references.defaults, "default");
        node.for_compensation = kind.is_activity() && is_set("isForCompensation");
        node.triggered_by_event = kind.is_subprocess() && is_set("triggeredByEvent");
        node.waits_for_all = kind.is_event() && is_set("parallelMultiple");
        match kind {
            NodeKind::Process => {
                node.executable = is_set("isExecutable");
                node.leaves_executable_open = element.flag("isExecutable").is_none();
            }
            NodeKind::Task => node.task_type = task_type(element.local_name),
            NodeKind::StartEvent => node.non_interrupting = element.flag("isInterrupting") == Some(false),
            NodeKind::BoundaryEvent => {
                node.non_interrupting = element.flag("cancelActivity") == Some(false);
                refer(&mut self.references.hosts, "attachedToRef");
            }
            NodeKind::SendTask | NodeKind::ReceiveTask => {
                node.instantiate = kind == NodeKind::ReceiveTask && is_set("instantiate");
                refer(&mut self.references.messages, "messageRef");
            }
            NodeKind::EventBasedGateway => {
                node.instantiate = is_set("instantiate");
                node.waits_for_all = element.token("eventGatewayType") == "Parallel";
            }
            _ => {}
        }
        let names_code = kind == NodeKind::CallActivity || node.task_type == TaskType::Script;
        self.diagram.nodes.push(node);
        if names_code {
            read_code(&mut self.diagram, index, element);
        }
        read_attributes(&mut self.diagram, Holder::Node(index), Part::Plain, element);
        Ok(Within::Node(index))
    }

    fn add_flow(&mut self, element: &Opened<'a, '_>, parent: NodeId) -> Result<Within, Error> {
        let index = self.diagram.flows.len();
        let ends = ends(element);
        let id = match self.identify(element, Owner::Flow(index)) {
            Ok(id) => id,
            // Some exporters write a boundary event's flow both inside and beside the subprocess.
            Err(error) => match self.references.owners[&element.token("id")] {
                Owner::Flow(first) if self.references.flow_ends[first] == ends => {
                    self.references.repeated_flows.push((first, parent));
                    return Ok(Within::Flow(first));
                }
                _ => return Err(error),
            },
        };
        self.diagram.flows.push(SequenceFlow {
            id,
            name: element.label("name"),
            parent,
            ..Default::default()
        });
        self.references.flow_ends.push(ends);
        read_attributes(&mut self.diagram, Holder::Flow(index), Part::Plain, element);
        Ok(Within::Flow(index))
    }

    fn add_pool(&mut self, element: &Opened<'a, '_>) -> Result<Within, Error> {
        let index = self.diagram.pools.len();
        let id = self.identify(element, Owner::Pool(index))?;
        let collaboration = self.collaborations - 1;
        self.diagram.pools.push(Pool { id, name: element.label("name"), collaboration, ..Pool::default() });
        self.references.pool_processes.push(element.token("processRef"));
        Ok(Within::Pool(index))
    }

    /// Reads an element whose children matter, and says what they are within.
    fn enter(&mut self, element: &Opened<'a, '_>) -> Result<Option<Within>, Error> {
        let Some(&within) = self.within.last() else {
            read_platform(&mut self.diagram, element);
            return Ok(Some(Within::Definitions));
        };
        let is_scope = |node: NodeId| {
            let kind = self.diagram.nodes[node].kind;
            kind == NodeKind::Process || kind.is_subprocess()
        };
        Ok(Some(match (within, element.tag) {
            (Within::Definitions, Tag::Node(NodeKind::Process)) => {
                self.add_node(element, NodeKind::Process, None)?
            }
            (Within::Node(scope), Tag::Node(kind)) if kind != NodeKind::Process && is_scope(scope) => {
                self.add_node(element, kind, Some(scope))?
            }
            (Within::Node(scope), Tag::SequenceFlow) if is_scope(scope) => self.add_flow(element, scope)?,
            (Within::Definitions, Tag::Collaboration) => {
                self.collaborations += 1;
                Within::Collaboration
            }
            (Within::Collaboration, Tag::Participant) => self.add_pool(element)?,
            (Within::Node(_) | Within::Flow(_) | Within::Pool(_), Tag::Documentation) => {
                Within::Documentation
            }
            (Within::Node(node), Tag::DefinitionRef) if self.diagram.nodes[node].kind.is_event() => {
                Within::DefinitionRef(node)
            }
            _ => {
                self.add_leaf(within, element)?;
                return Ok(self.enter_settings(within, element));
            }
        }))
    }

    fn enter_settings(&mut self, within: Within, element: &Opened<'a, '_>) -> Option<Within> {
        let (holder, part) = match (within, element.tag) {
            (Within::Definitions, Tag::Declaration(Trigger::Message)) => {
                return Some(Within::Settings(self.settings.add_message(element), Part::Plain));
            }
            (Within::Node(node), _) => (Holder::Node(node), Part::Plain),
            (Within::Flow(flow), _) => (Holder::Flow(flow), Part::Plain),
            (Within::Settings(holder, part), _) => (holder, part),
            _ => return None,
        };
        Some(Within::Settings(holder, self.settings.open(&mut self.diagram, holder, part, element)?))
    }

    fn add_leaf(&mut self, within: Within, element: &Opened<'a, '_>) -> Result<(), Error> {
        let references = &mut self.references;
        match (within, element.tag) {
            (Within::Flow(flow), Tag::Condition) => self.diagram.flows[flow].conditional = true,
            (Within::Node(node), Tag::Definition(trigger)) if self.diagram.nodes[node].kind.is_event() => {
                references.definitions.push((node, definition(element, trigger)));
            }
            (Within::Node(_) | Within::Collaboration, Tag::Association) => {
                references.association_ends.push(ends(element));
            }
            (Within::Collaboration, Tag::MessageFlow) => {
                references.message_ends.push(ends(element));
                let id = self.identify(element, Owner::MessageFlow)?;
                let flow = MessageFlow { id, name: element.label("name"), ..MessageFlow::default() };
                self.diagram.message_flows.push(flow);
            }
            (Within::Definitions, Tag::Definition(trigger)) => {
                declare(
                    &mut references.shared_definitions,
                    element.token("id"),
                    definition(element, trigger),
                )?;
            }
            (Within::Definitions, Tag::Declaration(trigger)) => {
                let key = match trigger {
                    Trigger::Signal => element.label("name"),
                    Trigger::Error => element.label("errorCode"),
                    Trigger::Escalation => element.label("escalationCode"),
                    _ => Text::default(),
                };
                declare(&mut references.declarations, element.token("id"), (trigger, key))?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl<'a> Visitor<'a> for Builder<'a> {
    fn open(&mut self, element: &Opened<'a, '_>) -> Result<Visit, Error> {
        let Some(within) = self.enter(element)? else { return Ok(Visit::Skip) };
        self.within.push(within);
        Ok(match within {
            Within::Documentation | Within::DefinitionRef(_) => Visit::Text,
            Within::Settings(_, part) => part.visit(),
            _ => Visit::Children,
        })
    }

    fn close(&mut self, text: Text<'a>) {
        match (self.within.pop(), self.within.last()) {
            (Some(Within::DefinitionRef(node)), _) => {
                self.references.definition_refs.push((node, trim(text)))
            }
            (Some(Within::Settings(holder, part)), _) => {
                self.settings.close(&mut self.diagram, holder, part, text);
            }
            (Some(Within::Documentation), Some(&owner)) => match owner {
                Within::Node(node) => self.diagram.nodes[node].markers.read(&text),
                Within::Flow(flow) => self.diagram.flows[flow].markers.read(&text),
                Within::Pool(pool) => self.diagram.pools[pool].markers.read(&text),
                _ => {}
            },
            _ => {}
        }
    }
}

fn ends<'a>(element: &Opened<'a, '_>) -> Ends<'a> {
    [element.token("sourceRef"), element.token("targetRef")]
}

fn definition<'a>(element: &Opened<'a, '_>, trigger: Trigger) -> Triggered<'a> {
    let detail = match trigger {
        Trigger::Message => element.token("messageRef"),
        Trigger::Signal => element.token("signalRef"),
        Trigger::Error => element.token("errorRef"),
        Trigger::Escalation => element.token("escalationRef"),
        Trigger::Compensate => element.token("activityRef"),
        Trigger::Link => element.label("name"),
        Trigger::Timer | Trigger::Conditional | Trigger::Terminate | Trigger::Cancel => Text::default(),
    };
    (trigger, detail)
}
