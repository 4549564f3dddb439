//! The names of the elements that the readers know.

use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;

use crate::diagram::{Maker, NodeKind, TaskType};
use crate::platform::{NAMESPACES, is_modeler_namespace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Model,
    /// BPMN's diagram interchange, and the two general namespaces that it builds on.
    Drawing,
    Engine(Maker),
    /// That of the Camunda Modeler, which names the platform.
    Modeler,
    Vendor,
}

pub const MODEL_URI: &str = "http://www.omg.org/spec/BPMN/20100524/MODEL";

impl Namespace {
    pub fn of(uri: &str) -> Self {
        match uri {
            MODEL_URI => Self::Model,
            "http://www.omg.org/spec/BPMN/20100524/DI"
            | "http://www.omg.org/spec/DD/20100524/DI"
            | "http://www.omg.org/spec/DD/20100524/DC" => Self::Drawing,
            _ if is_modeler_namespace(uri) => Self::Modeler,
            _ => NAMESPACES.iter().find(|row| row.1 == uri).map_or(Self::Vendor, |row| Self::Engine(row.2)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Definitions,
    Collaboration,
    Participant,
    MessageFlow,
    Node(NodeKind),
    SequenceFlow,
    Condition,
    Script,
    MultiInstance,
    Cardinality,
    TimeCycle,
    /// An engine's extension, known by its local name.
    Setting(Maker),
    Association,
    Group,
    Documentation,
    Extensions,
    Definition(Trigger),
    DefinitionRef,
    /// A message, signal, error or escalation that definitions refer to.
    Declaration(Trigger),
    LaneSet,
    Lane,
    FlowNodeRef,
    DataInputAssociation,
    DataOutputAssociation,
    SourceRef,
    TargetRef,
    Diagram,
    Plane,
    Shape,
    Edge,
    Label,
    Bounds,
    Waypoint,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Message,
    Timer,
    Conditional,
    Signal,
    Error,
    Escalation,
    Link,
    Terminate,
    Cancel,
    Compensate,
}

const MODEL_TAGS: &[(&str, Tag)] = &[
    ("definitions", Tag::Definitions),
    ("collaboration", Tag::Collaboration),
    ("participant", Tag::Participant),
    ("messageFlow", Tag::MessageFlow),
    ("process", Tag::Node(NodeKind::Process)),
    ("task", Tag::Node(NodeKind::Task)),
    ("userTask", Tag::Node(NodeKind::Task)),
    ("manualTask", Tag::Node(NodeKind::Task)),
    ("serviceTask", Tag::Node(NodeKind::Task)),
    ("scriptTask", Tag::Node(NodeKind::Task)),
    ("businessRuleTask", Tag::Node(NodeKind::Task)),
    ("sendTask", Tag::Node(NodeKind::SendTask)),
    ("receiveTask", Tag::Node(NodeKind::ReceiveTask)),
    ("callActivity", Tag::Node(NodeKind::CallActivity)),
    ("subProcess", Tag::Node(NodeKind::SubProcess)),
    ("transaction", Tag::Node(NodeKind::Transaction)),
    ("adHocSubProcess", Tag::Node(NodeKind::AdHocSubProcess)),
    ("startEvent", Tag::Node(NodeKind::StartEvent)),
    ("intermediateCatchEvent", Tag::Node(NodeKind::CatchEvent)),
    ("intermediateThrowEvent", Tag::Node(NodeKind::ThrowEvent)),
    ("implicitThrowEvent", Tag::Node(NodeKind::ThrowEvent)),
    ("boundaryEvent", Tag::Node(NodeKind::BoundaryEvent)),
    ("endEvent", Tag::Node(NodeKind::EndEvent)),
    ("exclusiveGateway", Tag::Node(NodeKind::ExclusiveGateway)),
    ("parallelGateway", Tag::Node(NodeKind::ParallelGateway)),
    ("inclusiveGateway", Tag::Node(NodeKind::InclusiveGateway)),
    ("complexGateway", Tag::Node(NodeKind::ComplexGateway)),
    ("eventBasedGateway", Tag::Node(NodeKind::EventBasedGateway)),
    ("sequenceFlow", Tag::SequenceFlow),
    ("conditionExpression", Tag::Condition),
    ("condition", Tag::Condition),
    ("script", Tag::Script),
    ("multiInstanceLoopCharacteristics", Tag::MultiInstance),
    ("loopCardinality", Tag::Cardinality),
    ("timeCycle", Tag::TimeCycle),
    ("association", Tag::Association),
    ("group", Tag::Group),
    ("documentation", Tag::Documentation),
    ("extensionElements", Tag::Extensions),
    ("messageEventDefinition", Tag::Definition(Trigger::Message)),
    ("timerEventDefinition", Tag::Definition(Trigger::Timer)),
    ("conditionalEventDefinition", Tag::Definition(Trigger::Conditional)),
    ("signalEventDefinition", Tag::Definition(Trigger::Signal)),
    ("errorEventDefinition", Tag::Definition(Trigger::Error)),
    ("escalationEventDefinition", Tag::Definition(Trigger::Escalation)),
    ("linkEventDefinition", Tag::Definition(Trigger::Link)),
    ("terminateEventDefinition", Tag::Definition(Trigger::Terminate)),
    ("cancelEventDefinition", Tag::Definition(Trigger::Cancel)),
    ("compensateEventDefinition", Tag::Definition(Trigger::Compensate)),
    ("eventDefinitionRef", Tag::DefinitionRef),
    ("message", Tag::Declaration(Trigger::Message)),
    ("signal", Tag::Declaration(Trigger::Signal)),
    ("error", Tag::Declaration(Trigger::Error)),
    ("escalation", Tag::Declaration(Trigger::Escalation)),
    ("laneSet", Tag::LaneSet),
    ("childLaneSet", Tag::LaneSet),
    ("lane", Tag::Lane),
    ("flowNodeRef", Tag::FlowNodeRef),
    ("dataInputAssociation", Tag::DataInputAssociation),
    ("dataOutputAssociation", Tag::DataOutputAssociation),
    ("sourceRef", Tag::SourceRef),
    ("targetRef", Tag::TargetRef),
];

/// Each name both as XML writes it and with a capital, as bpmn-moddle names its types.
static MODEL_NAMES: Lazy<FxHashMap<String, Tag>> = Lazy::new(|| {
    let capitalised = |name: &str| name[..1].to_ascii_uppercase() + &name[1..];
    MODEL_TAGS.iter().flat_map(|&(name, tag)| [(name.to_owned(), tag), (capitalised(name), tag)]).collect()
});

impl Tag {
    /// `None` for an element of any other vendor.
    #[inline]
    pub fn named(namespace: Namespace, local_name: &str) -> Option<Self> {
        match namespace {
            Namespace::Model => Some(MODEL_NAMES.get(local_name).copied().unwrap_or(Self::Other)),
            Namespace::Drawing => Some(match local_name {
                "BPMNDiagram" => Self::Diagram,
                "BPMNPlane" => Self::Plane,
                "BPMNShape" => Self::Shape,
                "BPMNEdge" => Self::Edge,
                "BPMNLabel" => Self::Label,
                "Bounds" => Self::Bounds,
                "waypoint" => Self::Waypoint,
                _ => Self::Other,
            }),
            Namespace::Engine(Maker::Other) | Namespace::Modeler | Namespace::Vendor => None,
            Namespace::Engine(maker) => Some(Self::Setting(maker)),
        }
    }
}

pub fn task_type(local_name: &str) -> TaskType {
    match local_name {
        "userTask" | "UserTask" => TaskType::User,
        "manualTask" | "ManualTask" => TaskType::Manual,
        "serviceTask" | "ServiceTask" => TaskType::Service,
        "scriptTask" | "ScriptTask" => TaskType::Script,
        "businessRuleTask" | "BusinessRuleTask" => TaskType::BusinessRule,
        _ => TaskType::Plain,
    }
}
