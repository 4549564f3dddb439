//! Which engine runs a file, and all that differs between the engines.

mod features;

pub use features::Feature;

use serde::{Deserialize, Serialize};

use crate::diagram::{Diagram, EventDefinition, Node, NodeId, NodeKind, TaskType, Vendor};
use crate::options::PlatformChoice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Camunda7,
    Camunda8,
    #[default]
    None,
}

/// Major and minor.
pub type Version = (u32, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Juel,
    Feel,
}

/// One engine's row of the table.
pub struct Engine {
    pub name: &'static str,
    /// The language of a condition that names none. `None` if either may be meant.
    pub language: Option<Language>,
    /// An exclusive gateway is sure to try its flows in the order of the file.
    pub keeps_flow_order: bool,
    /// Conditions on the flows out of an event are evaluated.
    pub reads_conditions_of_events: bool,
    /// An inclusive split takes a flow with no condition, even if no flow has one.
    pub always_takes_bare_flows: bool,
    /// Every service or send task is a job for a worker, whatever its settings.
    pub has_only_workers: bool,
    /// It commits before or after a node that is marked as asynchronous, and goes on in a job.
    pub continues_asynchronously: bool,
    /// Each branch of a split runs on to its wait state before the next, in the order of the file.
    pub runs_branches_in_order: bool,
    /// A join counts tokens, whichever flows they came on, and takes all that it holds.
    pub joins_count_tokens: bool,
    /// An inclusive join waits for a token whose only path to it is through a boundary event.
    pub awaits_boundary_events: bool,
    /// A signal or conditional event runs within the call that causes it.
    pub fires_events_at_once: bool,
    /// An interrupting event subprocess removes the boundary events that listen on its scope.
    pub interruption_removes_listeners: bool,
    /// A signal from a scope's only token ends that scope, in place of starting its interrupting handler.
    pub own_signal_ends_scope: bool,
    /// It deploys, and ignores, conditions out of a parallel gateway and events that get no time to listen.
    pub ignores_idle_elements: bool,
    /// A message that comes before its receiver waits is kept.
    pub keeps_messages: bool,
    /// A receiver is known by its correlation key, besides the name of its message.
    pub correlates_by_key: bool,
    /// A receiver with no output mapping lets its message set any variable.
    pub merges_message_variables: bool,
    /// An error code may be an expression.
    pub evaluates_error_codes: bool,
    /// A call enters a process by a timer start, or by its only start event of any kind, where there is no
    /// plain one.
    pub calls_enter_triggered_starts: bool,
    /// What it does with an error that nothing catches, to follow its name in a message.
    pub on_uncaught_error: &'static str,
    /// The same where some step comes after it.
    pub on_uncaught_error_before_more: &'static str,
}

const STANDARD: Engine = Engine {
    name: "the engine",
    language: None,
    keeps_flow_order: true,
    reads_conditions_of_events: false,
    always_takes_bare_flows: false,
    has_only_workers: false,
    continues_asynchronously: false,
    runs_branches_in_order: false,
    joins_count_tokens: false,
    awaits_boundary_events: true,
    fires_events_at_once: false,
    interruption_removes_listeners: false,
    own_signal_ends_scope: false,
    ignores_idle_elements: false,
    keeps_messages: true,
    correlates_by_key: false,
    merges_message_variables: false,
    evaluates_error_codes: true,
    calls_enter_triggered_starts: true,
    on_uncaught_error: "may end the instance or fail",
    on_uncaught_error_before_more: "may end the instance or fail",
};

const CAMUNDA_7: Engine = Engine {
    name: "Camunda 7",
    language: Some(Language::Juel),
    reads_conditions_of_events: true,
    always_takes_bare_flows: true,
    continues_asynchronously: true,
    runs_branches_in_order: true,
    joins_count_tokens: true,
    awaits_boundary_events: false,
    fires_events_at_once: true,
    interruption_removes_listeners: true,
    own_signal_ends_scope: true,
    ignores_idle_elements: true,
    keeps_messages: false,
    evaluates_error_codes: false,
    on_uncaught_error: "takes it for a plain end, unless it is set to throw",
    on_uncaught_error_before_more: "takes it for a plain end and goes on, unless it is set to throw",
    ..STANDARD
};

const CAMUNDA_8: Engine = Engine {
    name: "Camunda 8",
    language: Some(Language::Feel),
    keeps_flow_order: false,
    has_only_workers: true,
    correlates_by_key: true,
    merges_message_variables: true,
    calls_enter_triggered_starts: false,
    on_uncaught_error: "raises an incident",
    on_uncaught_error_before_more: "raises an incident",
    ..STANDARD
};

impl Platform {
    /// That of the file's executable processes.
    pub fn of(diagram: &Diagram, choice: PlatformChoice) -> Self {
        let mut processes = diagram.nodes.iter().filter(|node| node.parent.is_none());
        match choice {
            PlatformChoice::Camunda7 => Self::Camunda7,
            PlatformChoice::Camunda8 => Self::Camunda8,
            PlatformChoice::None => Self::None,
            PlatformChoice::Auto if !processes.any(|process| process.executable) => Self::None,
            PlatformChoice::Auto => Self::named_by(diagram).unwrap_or(match diagram.vendor {
                // Files that were moved to Camunda 8 often keep some settings of Camunda 7.
                Vendor { uses_zeebe: true, .. } => Self::Camunda8,
                Vendor { uses_camunda: true, .. } => Self::Camunda7,
                _ => Self::None,
            }),
        }
    }

    fn named_by(diagram: &Diagram) -> Option<Self> {
        match &*diagram.vendor.platform {
            "Camunda Platform" => Some(Self::Camunda7),
            "Camunda Cloud" => Some(Self::Camunda8),
            _ => None,
        }
    }

    /// The version of this platform that the file names.
    pub fn version(self, diagram: &Diagram) -> Option<Version> {
        let mut numbers = diagram.vendor.version.split(['.', '-']).map(|number| number.parse().ok());
        Some((numbers.next()??, numbers.next()??)).filter(|_| Self::named_by(diagram) == Some(self))
    }

    /// The file's platform where the node's process is executable, else none.
    pub fn at(self, diagram: &Diagram, node: NodeId) -> Self {
        if self != Self::None && diagram.is_executable(node) { self } else { Self::None }
    }

    pub fn engine(self) -> &'static Engine {
        match self {
            Self::Camunda7 => &CAMUNDA_7,
            Self::Camunda8 => &CAMUNDA_8,
            Self::None => &STANDARD,
        }
    }
}

impl Engine {
    /// A token rests in the node itself until a person, a worker or an event moves it on. This leaves out
    /// asynchronous continuations, and what happens inside a subprocess or a called process.
    pub fn waits_in(&self, node: &Node) -> bool {
        let is_link = node.definitions.iter().any(|d| matches!(d, EventDefinition::Link(_)));
        node.settings().external
            || match (node.kind, node.task_type) {
                (NodeKind::ReceiveTask | NodeKind::EventBasedGateway, _) | (_, TaskType::User) => true,
                (NodeKind::CatchEvent, _) => !is_link,
                (NodeKind::SendTask, _) | (_, TaskType::Service) => self.has_only_workers,
                _ => false,
            }
    }
}
