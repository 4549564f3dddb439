//! The steps of a fix. Their JSON form is public API, described in `js/edits.d.ts`.

use serde::{Deserialize, Serialize};

use crate::diagram::NodeKind;
use crate::read::{Bounds, Point};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "camelCase", rename_all_fields = "camelCase", deny_unknown_fields)]
pub enum Edit {
    AddNode {
        id: String,
        r#type: NodeType,
        beside: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        event_definition: Option<DefinitionType>,
        #[serde(skip_serializing_if = "Option::is_none")]
        bounds: Option<Bounds>,
    },
    ChangeType {
        id: String,
        from: NodeType,
        to: NodeType,
    },
    AddFlow {
        id: String,
        r#type: FlowType,
        source: String,
        target: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        waypoints: Option<Vec<Point>>,
    },
    Reconnect {
        id: String,
        end: End,
        from: Option<String>,
        to: String,
    },
    RemoveFlow {
        id: String,
    },
    RemoveCondition {
        id: String,
    },
    RemoveDefault {
        id: String,
    },
    SetDefault {
        id: String,
        flow: String,
    },
    MoveFlowBefore {
        id: String,
        before: String,
    },
    SetCalledElement {
        id: String,
        from: String,
        to: String,
    },
    RenameVariable {
        id: String,
        from: String,
        to: String,
    },
    MakeInterrupting {
        id: String,
    },
    MakeTerminating {
        id: String,
    },
    Enclose {
        id: String,
        ids: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        bounds: Option<Bounds>,
    },
    AttachEvent {
        id: String,
        host: String,
    },
    RenameLink {
        id: String,
        from: String,
        to: String,
    },
    Move {
        ids: Vec<String>,
        dx: f64,
        dy: f64,
    },
    Resize {
        id: String,
        from: Bounds,
        to: Bounds,
    },
    Route {
        id: String,
        waypoints: Vec<Point>,
    },
    PlaceLabel {
        id: String,
        bounds: Bounds,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    Source,
    Target,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Source, Self::Target];

    pub fn opposite(self) -> Self {
        match self {
            Self::Source => Self::Target,
            Self::Target => Self::Source,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FlowType {
    #[serde(rename = "bpmn:SequenceFlow")]
    Sequence,
    #[serde(rename = "bpmn:MessageFlow")]
    Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DefinitionType {
    #[serde(rename = "bpmn:TimerEventDefinition")]
    Timer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum NodeType {
    #[serde(rename = "bpmn:ExclusiveGateway")]
    Exclusive,
    #[serde(rename = "bpmn:ParallelGateway")]
    Parallel,
    #[serde(rename = "bpmn:InclusiveGateway")]
    Inclusive,
    #[serde(rename = "bpmn:ComplexGateway")]
    Complex,
    #[serde(rename = "bpmn:EventBasedGateway")]
    EventBased,
    #[serde(rename = "bpmn:StartEvent")]
    Start,
    #[serde(rename = "bpmn:IntermediateCatchEvent")]
    Catch,
    #[serde(rename = "bpmn:IntermediateThrowEvent")]
    Throw,
    #[serde(rename = "bpmn:EndEvent")]
    End,
}

impl NodeType {
    /// In the order of the variants.
    const TABLE: [(Self, NodeKind, &'static str); 9] = [
        (Self::Exclusive, NodeKind::ExclusiveGateway, "exclusiveGateway"),
        (Self::Parallel, NodeKind::ParallelGateway, "parallelGateway"),
        (Self::Inclusive, NodeKind::InclusiveGateway, "inclusiveGateway"),
        (Self::Complex, NodeKind::ComplexGateway, "complexGateway"),
        (Self::EventBased, NodeKind::EventBasedGateway, "eventBasedGateway"),
        (Self::Start, NodeKind::StartEvent, "startEvent"),
        (Self::Catch, NodeKind::CatchEvent, "intermediateCatchEvent"),
        (Self::Throw, NodeKind::ThrowEvent, "intermediateThrowEvent"),
        (Self::End, NodeKind::EndEvent, "endEvent"),
    ];

    pub fn of(kind: NodeKind) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.1 == kind).map(|row| row.0)
    }

    pub fn kind(self) -> NodeKind {
        Self::TABLE[self as usize].1
    }

    /// The local name of its XML element.
    pub fn tag(self) -> &'static str {
        Self::TABLE[self as usize].2
    }

    /// Whether conditions and a default flow decide where it sends a token.
    pub fn reads_conditions(self) -> bool {
        matches!(self, Self::Exclusive | Self::Inclusive | Self::Complex)
    }
}
