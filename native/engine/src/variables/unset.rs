//! The variables that an instance reads before anything in it could have set them.

use super::Variables;
use crate::conditions::{Effects, sure_reads};
use crate::diagram::{Code, NodeId, NodeKind};
use crate::model::{Behaviour, Role};

/// How many nodes are followed from the start.
const MOST_STEPS: usize = 64;

impl<'m> Variables<'m> {
    /// Each with the node that reads it. Only the way that every instance takes from `start` is followed.
    pub fn first_reads(&self, start: NodeId) -> Vec<(&'m str, NodeId)> {
        let model = self.model;
        let (mut reads, mut written) = (Vec::<(&str, NodeId)>::new(), Vec::new());
        // Another token rests somewhere, so the outside may act before a job runs.
        let (mut pending, mut has_parked_token) = (vec![start, model.scope_of(start)], false);
        for _ in 0..MOST_STEPS {
            let Some(node) = pending.pop() else { break };
            let (settings, effects) = (model.diagram.nodes[node].settings(), self.effects(node));
            let is_job_later = model.has_job(node) && (has_parked_token || !pending.is_empty());
            if is_job_later
                || settings.multi_instance.is_some()
                || !settings.listeners.is_empty()
                || effects.writes_any
            {
                break;
            }
            written.extend(&effects.written);
            let is_join = matches!(model.behaviour[node], Behaviour::ParallelJoin | Behaviour::InclusiveJoin);
            let inputs =
                settings.mappings.iter().filter(|mapping| !mapping.is_output).map(|mapping| &mapping.source);
            let mut names = reads_before_code(inputs.chain(&settings.implementation));
            let is_subprocess = model.behaviour[node] == Behaviour::Subprocess;
            let passes = !is_join && !is_subprocess && !model.waits_in(node) && !effects.runs_hidden_code;
            names.extend(self.condition_reads(node).into_iter().filter(|_| passes));
            for name in names {
                if !written.iter().any(|set| *set == name) && reads.iter().all(|read| read.0 != name) {
                    reads.push((name, node));
                }
            }
            if self.hides_writes(node)
                || model.has_effects(node)
                || model.kind(node) == NodeKind::CallActivity
            {
                break;
            }
            let arcs = model.outgoing.of(node).iter().rev().map(|&arc| &model.arcs[arc]);
            if is_subprocess {
                pending.extend(model.starts_of(node).take(1));
            } else if passes
                && model.split_at(node).is_none()
                && (arcs.len() == 1 || arcs.clone().all(|arc| arc.role == Role::Always))
            {
                pending.extend(arcs.map(|arc| arc.target));
            } else if passes {
                break;
            } else {
                has_parked_token = true;
            }
        }
        reads
    }

    /// An exclusive gateway may stop at its first condition.
    pub fn condition_reads(&self, node: NodeId) -> Vec<&'m str> {
        let model = self.model;
        let Some(split) = model.split_at(node) else { return Vec::new() };
        let branches = split.branches.iter().take(if split.is_exclusive { 1 } else { usize::MAX });
        let scripts = branches
            .filter_map(|branch| model.diagram.flows[model.arcs[branch.arc].flow?].condition.as_ref());
        scripts
            .filter(|script| script.language.is_empty())
            .flat_map(|script| sure_reads(&script.text))
            .collect()
    }
}

fn reads_before_code<'c>(codes: impl Iterator<Item = &'c Code<'c>>) -> Vec<&'c str> {
    let (mut reads, mut effects) = (Vec::new(), Effects::default());
    for code in codes {
        if let (Code::Expression(text), false) = (code, effects.runs_hidden_code) {
            reads.extend(sure_reads(text));
        }
        effects.add(code);
    }
    reads
}
