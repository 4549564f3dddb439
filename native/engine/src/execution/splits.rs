//! The sets of flows that a node can take, given what is known of the variables.

use std::rc::Rc;

use super::plan::Plan;
use crate::budget::Budget;
use crate::diagram::NodeId;
use crate::graphs::subsets;
use crate::model::{Arcs, Choice, Choices, Fact, Role};
use crate::property::Obstacle;
use crate::variables;

impl Plan<'_> {
    /// The arcs of a node that has no choice, and asks about nothing that is remembered.
    pub(super) fn fixed_arcs(&self, node: NodeId) -> Option<Arcs> {
        let roles = self.model.outgoing.of(node).iter().map(|&arc| (arc, self.model.arcs[arc].role));
        let is_fixed =
            roles.clone().all(|(_, role)| role.is_sure() || matches!(role, Role::Never | Role::Alone));
        (is_fixed && !self.memory.asked_by.has(node))
            .then(|| roles.filter(|(_, role)| role.is_sure()).map(|(arc, _)| arc).collect())
    }

    fn all_choices(&self, node: NodeId, budget: &mut Budget) -> Result<Rc<Choices>, Obstacle> {
        if self.memory.untied.contains(&node) {
            return Err(Obstacle::Conditions);
        }
        if let Some(choices) = self.memory.choices.get(&node).or(self.choices.borrow().get(&node)) {
            return Ok(Rc::clone(choices));
        }
        let choices = Rc::new(variables::choices(self.model, node, None, budget)?);
        self.choices.borrow_mut().insert(node, Rc::clone(&choices));
        Ok(choices)
    }

    /// Small sets come first. With `are_alike`, one optional arc may stand for several.
    pub(super) fn choices(
        &self,
        node: NodeId,
        known: &[Fact],
        are_alike: bool,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = Choice> + use<>, Obstacle> {
        let all = self.all_choices(node, budget)?;
        budget.charge(all.parts.iter().map(Vec::len).sum())?;
        let parts: Vec<Vec<_>> = all
            .parts
            .iter()
            .map(|part| part.iter().filter_map(|choice| given(known, choice)).collect())
            .collect();
        if all.is_partial && !(are_alike && parts[0].iter().any(|choice| !choice.arcs.is_empty())) {
            self.has_left_out_choices.set(true);
        }

        let open: Vec<_> = (0..parts.len()).filter(|&part| parts[part].len() > 1).collect();
        let are_optional = open.iter().all(|&part| parts[part][0].arcs.is_empty());
        let most = if are_alike && are_optional { 1 } else { open.len() };
        let lengths: Vec<_> = parts.iter().map(Vec::len).collect();
        let is_possible = !lengths.contains(&0);
        let picks = subsets(open.len()).take_while(move |set| is_possible && set.len() <= most);
        let picks =
            picks.flat_map(move |set| picks_beyond_first(set.iter().map(|&at| open[at]).collect(), &lengths));
        let choices = picks.map(move |picks| {
            let mut whole = Choice { arcs: all.always.clone(), facts: Vec::new() };
            for choice in parts.iter().zip(picks).map(|(choices, pick)| &choices[pick]) {
                whole.arcs.extend_from_slice(&choice.arcs);
                whole.facts.extend_from_slice(&choice.facts);
            }
            if whole.arcs.is_empty() {
                whole.arcs.extend_from_slice(&all.otherwise);
            }
            whole.arcs.sort_unstable();
            whole
        });
        Ok(choices)
    }
}

/// The choice with the answers that are left for it, if any are.
fn given(known: &[Fact], choice: &Choice) -> Option<Choice> {
    let mut choice = choice.clone();
    for fact in &mut choice.facts {
        if let Ok(place) = known.binary_search_by_key(&fact.question, |old| old.question) {
            fact.cases = fact.cases.intersection(&known[place].cases);
            fact.cases.first()?;
        }
    }
    Some(choice)
}

/// All ways to pick one of each part's choices, so that just the `varied` parts do not pick their first.
fn picks_beyond_first(varied: Vec<usize>, lengths: &[usize]) -> impl Iterator<Item = Vec<usize>> + use<> {
    let (mut first, lengths) = (vec![0; lengths.len()], lengths.to_vec());
    varied.iter().for_each(|&part| first[part] = 1);
    std::iter::successors(Some(first), move |picks| {
        let raised = varied.iter().position(|&part| picks[part] + 1 < lengths[part])?;
        let mut next = picks.clone();
        varied[..raised].iter().for_each(|&part| next[part] = 1);
        next[varied[raised]] += 1;
        Some(next)
    })
}
