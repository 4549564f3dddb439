//! The facts of a BPMN file, with references resolved and no meaning attached.
//!
//! Every list is in document order, so that both readers give the same diagram.

mod markers;
mod settings;

use std::borrow::Cow;

pub use markers::{Markers, Site};
pub use settings::{Code, Maker, Mapping, Message, MultiInstance, Script, Settings, TaskType, Vendor};

pub type Text<'a> = Cow<'a, str>;
/// An index into [`Diagram::nodes`].
pub type NodeId = usize;
/// An index into [`Diagram::flows`].
pub type FlowId = usize;
/// An index into [`Diagram::message_flows`].
pub type MessageFlowId = usize;
/// An index into [`Diagram::pools`].
pub type PoolId = usize;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram<'a> {
    /// Processes and flow nodes. A parent comes before its children.
    pub nodes: Vec<Node<'a>>,
    pub flows: Vec<SequenceFlow<'a>>,
    pub message_flows: Vec<MessageFlow<'a>>,
    pub pools: Vec<Pool<'a>>,
    /// Source and target of each association that joins two nodes.
    pub associations: Vec<(NodeId, NodeId)>,
    pub vendor: Vendor<'a>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node<'a> {
    pub id: Text<'a>,
    /// Empty where there is no label.
    pub name: Text<'a>,
    pub kind: NodeKind,
    /// The process or subprocess that holds the node. Only a process has none.
    pub parent: Option<NodeId>,
    /// Those written inside the event, then those given by `eventDefinitionRef`.
    pub definitions: Vec<EventDefinition<'a>>,
    pub attached_to: Option<NodeId>,
    pub default_flow: Option<FlowId>,
    /// `cancelActivity="false"` on a boundary event, `isInterrupting="false"` on a start event.
    pub non_interrupting: bool,
    /// `parallelMultiple` on an event, `eventGatewayType="Parallel"` on an event-based gateway.
    pub waits_for_all: bool,
    pub instantiate: bool,
    pub triggered_by_event: bool,
    pub for_compensation: bool,
    /// A send or receive task's own `messageRef` names a message of the file.
    pub has_message_ref: bool,
    pub markers: Markers,
    pub task_type: TaskType,
    /// `isExecutable` on a process.
    pub executable: bool,
    /// The process has no such attribute.
    pub leaves_executable_open: bool,
    /// Most nodes have none; see [`Node::settings`].
    pub settings: Option<Box<Settings<'a>>>,
}

impl<'a> Node<'a> {
    /// That of its link, or its own where the link has none.
    pub fn link_name(&self) -> Option<&str> {
        self.definitions.iter().find_map(|definition| match definition {
            EventDefinition::Link(name) => {
                Some(if name.trim().is_empty() { &self.name } else { name }.trim())
            }
            _ => None,
        })
    }

    pub fn settings(&self) -> &Settings<'a> {
        self.settings.as_deref().unwrap_or(&settings::NO_SETTINGS)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum NodeKind {
    Process,
    /// Any task that neither sends nor receives by its type.
    #[default]
    Task,
    SendTask,
    ReceiveTask,
    CallActivity,
    SubProcess,
    Transaction,
    AdHocSubProcess,
    StartEvent,
    CatchEvent,
    ThrowEvent,
    BoundaryEvent,
    EndEvent,
    ExclusiveGateway,
    ParallelGateway,
    InclusiveGateway,
    ComplexGateway,
    EventBasedGateway,
}

impl NodeKind {
    pub fn is_subprocess(self) -> bool {
        matches!(self, Self::SubProcess | Self::Transaction | Self::AdHocSubProcess)
    }

    pub fn is_activity(self) -> bool {
        self.is_subprocess()
            || matches!(self, Self::Task | Self::SendTask | Self::ReceiveTask | Self::CallActivity)
    }

    pub fn is_event(self) -> bool {
        matches!(
            self,
            Self::StartEvent | Self::CatchEvent | Self::ThrowEvent | Self::BoundaryEvent | Self::EndEvent
        )
    }

    pub fn is_gateway(self) -> bool {
        !(self == Self::Process || self.is_activity() || self.is_event())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum EventDefinition<'a> {
    Message {
        /// Its `messageRef` names a message of the file.
        has_ref: bool,
    },
    Timer,
    Conditional,
    Signal(Option<Named<'a>>),
    Error(Option<Named<'a>>),
    Escalation(Option<Named<'a>>),
    /// The definition's own `name`, which may be empty.
    Link(Text<'a>),
    Terminate,
    Cancel,
    /// The activity that `activityRef` names.
    Compensate(Option<NodeId>),
}

/// The signal, error or escalation that a definition refers to.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<'a> {
    pub id: Text<'a>,
    /// A signal's `name`, or the `errorCode` or `escalationCode`. Empty where there is none.
    pub key: Text<'a>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SequenceFlow<'a> {
    pub id: Text<'a>,
    pub name: Text<'a>,
    /// The process or subprocess in which the flow is written.
    pub parent: NodeId,
    /// `None` where the reference is missing or names no flow node.
    pub source: Option<NodeId>,
    pub target: Option<NodeId>,
    /// It has a `conditionExpression` element, even an empty one.
    pub conditional: bool,
    /// What that element holds.
    pub condition: Option<Box<Script<'a>>>,
    pub markers: Markers,
    /// A flow can have listeners.
    pub settings: Option<Box<Settings<'a>>>,
}

impl<'a> SequenceFlow<'a> {
    pub fn settings(&self) -> &Settings<'a> {
        self.settings.as_deref().unwrap_or(&settings::NO_SETTINGS)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MessageFlow<'a> {
    pub id: Text<'a>,
    pub name: Text<'a>,
    pub source: MessageEnd,
    pub target: MessageEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MessageEnd {
    Node(NodeId),
    Pool(PoolId),
    #[default]
    Loose,
}

/// A participant. One without a process is a black box.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pool<'a> {
    pub id: Text<'a>,
    pub name: Text<'a>,
    pub process: Option<NodeId>,
    /// Which collaboration of the file holds it, counted from 0.
    pub collaboration: usize,
    pub markers: Markers,
}

/// Something that a finding can sit on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    Node(NodeId),
    Flow(FlowId),
    MessageFlow(MessageFlowId),
}

impl Diagram<'_> {
    pub fn id_of(&self, element: Element) -> &str {
        match element {
            Element::Node(node) => &self.nodes[node].id,
            Element::Flow(flow) => &self.flows[flow].id,
            Element::MessageFlow(flow) => &self.message_flows[flow].id,
        }
    }

    pub fn ids(&self, elements: impl IntoIterator<Item = Element>) -> Vec<String> {
        elements.into_iter().map(|element| self.id_of(element).to_owned()).collect()
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let nodes = (0..self.nodes.len()).map(Element::Node);
        let flows = (0..self.flows.len()).map(Element::Flow);
        nodes.chain(flows).chain((0..self.message_flows.len()).map(Element::MessageFlow))
    }

    pub fn site(&self, element: Element) -> Site {
        let (markers, node) = match element {
            Element::Node(node) => (&self.nodes[node].markers, node),
            Element::Flow(flow) => (&self.flows[flow].markers, self.flows[flow].parent),
            Element::MessageFlow(_) => return Site { id: self.id_of(element).to_owned(), ..Site::default() },
        };
        let process = self.nodes[self.process_of(node)].id.to_string();
        Site { id: self.id_of(element).to_owned(), process, markers: markers.clone() }
    }

    /// The node itself, then each scope around it, ending with its process.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        std::iter::successors(Some(node), |&inner| self.nodes[inner].parent)
    }

    pub fn process_of(&self, node: NodeId) -> NodeId {
        self.ancestry(node).last().unwrap_or(node)
    }

    /// The node's process is meant for an engine.
    pub fn is_executable(&self, node: NodeId) -> bool {
        self.nodes[self.process_of(node)].executable
    }

    pub fn pool_of(&self, process: NodeId) -> Option<&Pool<'_>> {
        self.pools.iter().find(|pool| pool.process == Some(process))
    }
}
