//! Where an engine ends one transaction, so that the next goes on.

use super::{Model, Role};
use crate::diagram::{NodeId, NodeKind, TaskType};

impl Model<'_> {
    /// A called process is taken to wait somewhere, and so is a subprocess whose inside is not run.
    pub fn waits_in(&self, node: NodeId) -> bool {
        let (engine, facts) = (self.platform.engine(), &self.diagram.nodes[node]);
        let instances = facts.settings().multi_instance.as_ref().filter(|_| engine.continues_asynchronously);
        engine.waits_in(facts)
            || matches!(facts.kind, NodeKind::CallActivity | NodeKind::AdHocSubProcess)
            || instances.is_some_and(|instances| instances.async_before || instances.async_after)
    }

    pub fn has_job_before(&self, node: NodeId) -> bool {
        self.platform.engine().continues_asynchronously && self.diagram.nodes[node].settings().async_before
    }

    pub fn has_job_after(&self, node: NodeId) -> bool {
        self.platform.engine().continues_asynchronously && self.diagram.nodes[node].settings().async_after
    }

    pub fn has_job(&self, node: NodeId) -> bool {
        self.has_job_before(node) || self.has_job_after(node)
    }

    /// The task is not finished, so whether it will wait is open.
    pub fn names_no_code(&self, node: NodeId) -> bool {
        let facts = &self.diagram.nodes[node];
        let needs_code = facts.kind == NodeKind::SendTask
            || matches!(facts.task_type, TaskType::Service | TaskType::Script | TaskType::BusinessRule);
        needs_code && facts.settings().implementation.is_empty()
    }

    /// After the node there may be one more token than before.
    pub fn adds_token(&self, node: NodeId) -> bool {
        let arcs = self.outgoing.of(node);
        !self.interrupts(node)
            || (arcs.len() > 1 && arcs.iter().any(|&arc| self.arcs[arc].role != Role::OneOf))
    }
}
