//! Whether a write that the file shows can come between two askings of a question.

use bitvec::prelude::*;

use super::Variables;
use crate::budget::Budget;
use crate::conditions::Term;
use crate::diagram::NodeId;
use crate::graphs::reachable;
use crate::model::{Behaviour, Role};

/// Variables that are taken to keep their values, and the splits that ask about them.
#[derive(Clone)]
pub struct Question {
    pub terms: Vec<Term>,
    /// Ascending.
    pub askers: Vec<NodeId>,
}

impl Variables<'_> {
    /// Each write to the question's variables comes before all its splits, or after them all.
    pub fn leave_alone(&self, question: &Question, budget: &mut Budget) -> bool {
        let process = self.model.diagram.process_of(question.askers[0]);
        self.writers(process, question.terms.iter()).into_iter().all(|writer| {
            budget.charge(8 * self.model.arcs.len()).is_ok() && self.is_apart(writer, &question.askers)
        })
    }

    fn is_apart(&self, writer: NodeId, askers: &[NodeId]) -> bool {
        let (model, diagram) = (self.model, self.model.diagram);
        let holds_all = |&scope: &NodeId| {
            askers.iter().all(|&asker| diagram.ancestry(model.scope_of(asker)).any(|s| s == scope))
        };
        // The settings of a scope around them all act as it starts or ends.
        let Some(scope) = diagram.ancestry(writer).find(holds_all).filter(|&scope| scope != writer) else {
            return true;
        };
        let within_scope = |node: NodeId| {
            diagram.ancestry(node).find(|&outer| model.scope_of(outer) == scope).unwrap_or(node)
        };
        let holder = within_scope(writer);
        let is_inside_holder = |&asker: &NodeId| asker != writer && within_scope(asker) == holder;
        if askers.iter().any(is_inside_holder) || model.behaviour[holder] == Behaviour::EventSubprocess {
            return false;
        }
        let askers: Vec<_> = askers.iter().map(|&asker| within_scope(asker)).collect();
        let mut first_steps = Vec::new();
        askers.iter().for_each(|&asker| model.for_each_successor(asker, |next| first_steps.push(next)));
        let (after_asking, leads_to_writer) = (self.after(first_steps, None), self.before(holder));
        if after_asking[holder] {
            let after_writer = self.after([holder], None);
            return askers.iter().all(|&asker| leads_to_writer[asker] && !after_writer[asker]);
        }
        let is_first = |&node: &NodeId| {
            matches!(model.behaviour[node], Behaviour::Start | Behaviour::EventSubprocess)
                || model.incoming.of(node).iter().any(|&arc| model.arcs[arc].is_entry)
        };
        let firsts: Vec<_> = model.children.of(scope).iter().copied().filter(is_first).collect();
        let only_starts = firsts.iter().all(|&node| model.behaviour[node] == Behaviour::Start);
        let without_writer = self.after(firsts, Some(holder));
        askers.iter().all(|&asker| asker == holder || !without_writer[asker])
            || (only_starts && leads_to_writer.iter_ones().all(|node| node == holder || !self.forks(node)))
    }

    /// The nodes that a token can reach from these, if it never leaves `wall`.
    fn after(&self, from: impl IntoIterator<Item = NodeId>, wall: Option<NodeId>) -> BitVec {
        let model = self.model;
        reachable(model.diagram.nodes.len(), from, |node, visit| {
            if Some(node) != wall {
                model.for_each_successor(node, visit);
            }
        })
        .1
    }

    fn before(&self, node: NodeId) -> BitVec {
        let model = self.model;
        reachable(model.diagram.nodes.len(), [node], |node, visit| {
            if model.behaviour[node] != Behaviour::Start {
                model.for_each_predecessor(node, visit);
            }
        })
        .1
    }

    fn forks(&self, node: NodeId) -> bool {
        let model = self.model;
        model.outgoing.of(node).iter().filter(|&&arc| model.arcs[arc].role != Role::OneOf).count() > 1
            || model.boundaries.of(node).iter().any(|&event| !model.interrupts(event))
    }
}
