//! Two splits that ask about the same variable get the same answer.
//!
//! The search lets each split choose freely. Where that may be all there is to a fault, the model is
//! checked again once for each value that the conditions tell apart, and the faults that no value shows are dropped.

mod pinned;

use std::collections::BTreeMap;

use crate::analysis::{Analysis, Fault};
use crate::budget::Budget;
use crate::diagram::NodeId;
use crate::model::Model;
use crate::property::Property;
use crate::reduce::Reductions;
use crate::variables::{Question, Variables};
use pinned::Pinned;

/// Gives the questions by which a fault has gone.
pub fn settle(
    model: &Model,
    analysis: &mut Analysis,
    allowed: Reductions,
    budget: &mut Budget,
) -> Vec<Question> {
    let mut assumed = Vec::new();
    if model.splits.len() < 2 || !analysis.faults.iter().any(is_about_a_run) {
        return assumed;
    }
    let mut singles = asked_twice(model);
    singles.retain(|question| may_explain(question, analysis));
    if singles.is_empty() {
        return assumed;
    }
    let writes = Variables::new(model);
    singles.retain(|question| writes.leave_alone(question, budget));
    let original = analysis.clone();
    for parts in asked_together(singles) {
        // One variable that must change, as a loop's does, leaves the others as they are.
        let mut try_out = |question: &Question| {
            let pinned = Pinned::check(model, question, &original, allowed, budget, &mut analysis.stats)?;
            assumed.extend(pinned.narrow(analysis, &original).then(|| question.clone()));
            Some(())
        };
        if try_out(&Question::of_all(&parts)).is_none() && parts.len() > 1 {
            let lasting: Vec<_> = parts.into_iter().filter(|part| try_out(part).is_some()).collect();
            if lasting.len() > 1 {
                try_out(&Question::of_all(&lasting));
            }
        }
    }
    assumed
}

fn is_about_a_run(fault: &Fault) -> bool {
    fault.cause.property() != Property::NoDeadActivities
}

fn asked_twice(model: &Model) -> Vec<Question> {
    let mut askers: BTreeMap<_, Vec<NodeId>> = BTreeMap::new();
    for split in &model.splits {
        for term in split.conditions().flat_map(|condition| condition.terms()) {
            let nodes = askers.entry((model.root[split.node], term)).or_default();
            nodes.extend(Some(split.node).filter(|node| nodes.last() != Some(node)));
        }
    }
    let shared = askers.into_iter().filter(|(_, askers)| askers.len() > 1);
    shared.map(|((_, term), askers)| Question { terms: vec![term.clone()], askers }).collect()
}

/// A run that asks only once is a run with one value.
fn may_explain(question: &Question, analysis: &Analysis) -> bool {
    analysis.faults.iter().filter(|fault| is_about_a_run(fault)).any(|fault| {
        let Some(trace) = &fault.trace else { return true };
        let mut asking =
            trace.iter().map(|step| step.node).filter(|node| question.askers.binary_search(node).is_ok());
        asking.next().is_some_and(|first| asking.any(|other| other != first))
    })
}

/// Groups the questions that share a split, since a condition may need all their answers.
fn asked_together(singles: Vec<Question>) -> Vec<Vec<Question>> {
    let mut groups: Vec<Vec<Question>> = Vec::new();
    for single in singles {
        let shares =
            |other: &Question| other.askers.iter().any(|node| single.askers.binary_search(node).is_ok());
        let mut joined: Vec<_> = groups.extract_if(.., |group| group.iter().any(shares)).flatten().collect();
        joined.push(single);
        groups.push(joined);
    }
    groups
}

impl Question {
    fn of_all(parts: &[Self]) -> Self {
        let mut askers: Vec<_> = parts.iter().flat_map(|part| part.askers.iter().copied()).collect();
        askers.sort_unstable();
        askers.dedup();
        Self { terms: parts.iter().flat_map(|part| part.terms.iter().cloned()).collect(), askers }
    }
}
