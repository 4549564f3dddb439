//! All that differs between the engines, one row for each.

use super::{Language, Platform};
use crate::diagram::{EventDefinition, Node, NodeKind, TaskType};

/// How the branches of a split run on to their wait states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BranchOrder {
    Unknown,
    /// Each all the way, in the order of the file.
    OneByOne,
    /// A node of each in turn.
    InTurns,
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
    /// The continuation after a split is one job for each flow, and not one for all.
    pub has_job_per_flow: bool,
    pub branch_order: BranchOrder,
    /// A hang is reported only if it also comes about on that platform.
    pub also_run_as: Option<Platform>,
    /// A waiting inclusive join is looked at as each transaction ends, and not only when a token arrives.
    pub looks_at_joins_again: bool,
    /// An inclusive join with a token for each input waits for no more.
    pub full_count_fires_join: bool,
    /// The flows out of an activity are picked before its output mappings run.
    pub maps_outputs_last: bool,
    /// A called process gets only the variables that the call names, and to read another throws.
    pub passes_only_named_variables: bool,
    /// Two receivers of one message are no fault.
    pub senders_name_the_receiver: bool,
    /// With no plain start event, a call enters by the first.
    pub calls_enter_any_start: bool,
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
    /// An instance of a multi-instance never completes while an event subprocess in it has a timer, message or signal start.
    pub handlers_block_instances: bool,
    /// The job after an inclusive gateway comes twice, and that after an exclusive one in a subprocess throws.
    pub jobs_after_gateways_fail: bool,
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
    has_job_per_flow: false,
    branch_order: BranchOrder::Unknown,
    also_run_as: None,
    looks_at_joins_again: false,
    full_count_fires_join: true,
    maps_outputs_last: false,
    passes_only_named_variables: false,
    senders_name_the_receiver: false,
    calls_enter_any_start: false,
    joins_count_tokens: false,
    awaits_boundary_events: true,
    fires_events_at_once: false,
    interruption_removes_listeners: false,
    own_signal_ends_scope: false,
    handlers_block_instances: false,
    jobs_after_gateways_fail: false,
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
    has_job_per_flow: true,
    branch_order: BranchOrder::OneByOne,
    maps_outputs_last: true,
    passes_only_named_variables: true,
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

const FLOWABLE: Engine = Engine {
    name: "Flowable",
    language: Some(Language::Juel),
    reads_conditions_of_events: true,
    always_takes_bare_flows: true,
    continues_asynchronously: true,
    branch_order: BranchOrder::InTurns,
    joins_count_tokens: true,
    looks_at_joins_again: true,
    full_count_fires_join: false,
    handlers_block_instances: true,
    jobs_after_gateways_fail: true,
    awaits_boundary_events: false,
    ignores_idle_elements: true,
    keeps_messages: false,
    senders_name_the_receiver: true,
    passes_only_named_variables: true,
    calls_enter_any_start: true,
    on_uncaught_error: "throws",
    on_uncaught_error_before_more: "throws",
    ..STANDARD
};

/// Camunda 7 and Flowable both come from it, so only what holds on both is claimed.
const ACTIVITI: Engine = Engine {
    name: "Activiti",
    also_run_as: Some(Platform::Camunda7),
    on_uncaught_error: STANDARD.on_uncaught_error,
    on_uncaught_error_before_more: STANDARD.on_uncaught_error,
    ..FLOWABLE
};

impl Platform {
    pub fn engine(self) -> &'static Engine {
        match self {
            Self::Camunda7 => &CAMUNDA_7,
            Self::Operaton => &Engine { name: "Operaton", ..CAMUNDA_7 },
            Self::CibSeven => &Engine { name: "CIB seven", ..CAMUNDA_7 },
            Self::Fluxnova => &Engine { name: "Fluxnova", ..CAMUNDA_7 },
            Self::Camunda8 => &CAMUNDA_8,
            Self::Flowable => &FLOWABLE,
            Self::Activiti => &ACTIVITI,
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
