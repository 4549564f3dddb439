//! Which steps can follow each other within one call of the engine, with no wait between.

use bitvec::prelude::*;

use super::overlap::holder_of;
use crate::diagram::{Code, EventDefinition, NodeId, NodeKind};
use crate::graphs::Components;
use crate::model::{Behaviour, Model, Raise};

pub struct AtOnce {
    /// The token goes on by the node's flows. For a subprocess, that is so of all inside.
    pub passes: BitVec,
    steps: Vec<(NodeId, NodeId)>,
}

impl AtOnce {
    pub fn new(model: &Model) -> Self {
        let count = model.diagram.nodes.len();
        let (mut passes, mut is_plain) = (bitvec![0; count], bitvec![1; count]);
        for node in (0..count).rev() {
            let goes_on = is_plain[node] && goes_on(model, node);
            passes.set(node, goes_on);
            let only_jumps =
                model.definitions(node).iter().all(|event| matches!(event, EventDefinition::Link(_)));
            if !goes_on || !only_jumps {
                is_plain.set(model.scope_of(node), false);
            }
        }
        let arcs = model.arcs.iter().filter(|arc| !arc.is_entry && passes[arc.source]);
        let mut steps: Vec<_> = arcs.map(|arc| (arc.source, arc.target)).collect();
        (0..count).for_each(|node| for_each_cause(model, node, |cause| steps.push((cause, node))));
        steps.retain(|&(node, _)| {
            !model.has_job_before(node) && model.diagram.nodes[node].settings().multi_instance.is_none()
        });
        Self { passes, steps }
    }

    /// The largest loops among these nodes, each in ascending order.
    pub fn loops(&self, nodes: &BitSlice) -> Vec<Vec<NodeId>> {
        let steps: Vec<_> =
            self.steps.iter().copied().filter(|&(from, to)| nodes[from] && nodes[to]).collect();
        let components = Components::new(nodes.len(), &steps);
        components.members(nodes.iter_ones().filter(|&node| components.is_on_cycle(node)))
    }
}

/// The token leaves the node within the same call. A conditional event lets it while its condition holds.
pub fn goes_on(model: &Model, node: NodeId) -> bool {
    let settings = model.diagram.nodes[node].settings();
    let is_open = settings.condition.is_some() && model.platform.engine().fires_events_at_once;
    let is_other_throw =
        model.throws(node) && model.link_name(node).is_none() && !model.definitions(node).is_empty();
    let is_plain = !is_other_throw && !matches!(model.kind(node), NodeKind::SendTask | NodeKind::Process);
    is_plain
        && (is_open || !model.waits_in(node))
        && !model.has_job(node)
        && settings.multi_instance.is_none()
        && !model.names_no_code(node)
}

/// Calls `visit` with each node whose step is sure to start the event.
fn for_each_cause(model: &Model, event: NodeId, mut visit: impl FnMut(NodeId)) {
    let (diagram, scope) = (model.diagram, model.scope_of(event));
    match model.behaviour[event] {
        // Beside a second token, more would run than the loop shows.
        Behaviour::Start if model.behaviour[scope] == Behaviour::Subprocess => {
            if !model.children.of(scope).iter().any(|&node| model.adds_token(node)) {
                visit(scope);
            }
            return;
        }
        Behaviour::Start if model.behaviour[scope] == Behaviour::EventSubprocess => {}
        Behaviour::Boundary => {}
        _ => return,
    }
    let is_only_catcher = |&thrower: &NodeId| matches!(model.raises.of(thrower), [Raise::Caught { catchers, .. }] if catchers.len() == 1);
    model.raises.throwers.of(event).iter().copied().filter(is_only_catcher).for_each(&mut visit);
    let (holder, is_boundary) = (holder_of(model, event), model.behaviour[event] == Behaviour::Boundary);
    if !model.platform.engine().fires_events_at_once || (!is_boundary && model.interrupts(event)) {
        return;
    }
    let throwers =
        model.signals.received.of(event).iter().flat_map(|&signal| model.signals.senders.of(signal));
    let is_heard = |&thrower: &NodeId| {
        diagram.ancestry(thrower).any(|outer| outer == holder)
            || (!model.interrupts(event) && model.scope_of(thrower) == scope)
    };
    throwers.copied().filter(is_heard).for_each(&mut visit);
    let settings = diagram.nodes[event].settings();
    if settings.condition.is_some() {
        if is_boundary {
            visit(holder);
        }
        if !model.interrupts(event) && !settings.watches_one_variable {
            model
                .children
                .of(scope)
                .iter()
                .copied()
                .filter(|&node| sets_a_variable(model, node))
                .for_each(visit);
        }
    }
}

fn sets_a_variable(model: &Model, node: NodeId) -> bool {
    let settings = model.diagram.nodes[node].settings();
    let calls_setter = |code: &Code| matches!(code, Code::Expression(text) if text.contains("setVariable("));
    model.kind(node) == NodeKind::Task
        && goes_on(model, node)
        && (!settings.results.is_empty()
            || settings.mappings.iter().any(|mapping| mapping.is_output)
            || settings.implementation.iter().any(calls_setter))
}
