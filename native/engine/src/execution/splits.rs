//! The sets of flows that a node can take, given what is known of the variables.

use std::rc::Rc;

use smallvec::SmallVec;

use super::plan::Plan;
use super::variables::Fact;
use crate::budget::{Budget, Exhausted};
use crate::conditions::{Formula, Solver};
use crate::diagram::NodeId;
use crate::model::{ArcId, Model, Role, Split};

pub type Arcs = SmallVec<[ArcId; 4]>;

/// Some arcs, and what taking just those says about the variables.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub arcs: Arcs,
    pub facts: Vec<Fact>,
}

/// The parts of a split that do not depend on each other, each with its choices, smallest first.
pub type Parts = Rc<[Vec<Choice>]>;

pub fn is_sure(role: Role) -> bool {
    matches!(role, Role::Always | Role::Usual)
}

fn arcs_where(model: &Model, node: NodeId, fits: impl Fn(Role) -> bool) -> Arcs {
    model.outgoing.of(node).iter().copied().filter(|&arc| fits(model.arcs[arc].role)).collect()
}

impl Plan<'_> {
    /// The arcs of a node that has no choice, and asks about nothing that is remembered.
    pub(super) fn fixed_arcs(&self, node: NodeId) -> Option<Arcs> {
        let is_open = |role| !is_sure(role) && !matches!(role, Role::Never | Role::Alone);
        (arcs_where(self.model, node, is_open).is_empty() && self.variables().asked_by(node).is_empty())
            .then(|| arcs_where(self.model, node, is_sure))
    }

    /// Small sets come first. With `are_alike`, one optional arc may stand for several.
    pub(super) fn choices(
        &self,
        node: NodeId,
        known: &[Fact],
        are_alike: bool,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = Choice> + use<>, Exhausted> {
        let (model, asked) = (self.model, self.variables().asked_by(node));
        let is_asked = |fact: &&Fact| fact.process == model.root[node] && asked.contains(&fact.unknown);
        let key = (node, known.iter().filter(is_asked).cloned().collect::<Vec<_>>());
        let cached = self.parts.borrow().get(&key).cloned();
        let parts = cached.map_or_else(|| self.parts(node, &key.1, budget), Ok)?;
        self.parts.borrow_mut().insert(key, parts.clone());

        let open: Vec<_> = (0..parts.len()).filter(|&part| parts[part].len() > 1).collect();
        let are_optional = open.iter().all(|&part| parts[part][0].arcs.is_empty());
        let most = if are_alike && are_optional { 1 } else { open.len() };
        let always = arcs_where(model, node, |role| is_sure(role) && model.outgoing.of(node).len() > 1);
        let otherwise = arcs_where(model, node, |role| role == Role::Otherwise);
        let lengths: Vec<_> = parts.iter().map(Vec::len).collect();
        let is_possible = !lengths.contains(&0);
        let picks = subsets(open.len()).take_while(move |set| is_possible && set.len() <= most);
        let picks =
            picks.flat_map(move |set| picks_beyond_first(set.iter().map(|&at| open[at]).collect(), &lengths));
        let choices = picks.map(move |picks| {
            let mut whole = Choice { arcs: always.clone(), facts: Vec::new() };
            for choice in parts.iter().zip(picks).map(|(choices, pick)| &choices[pick]) {
                whole.arcs.extend_from_slice(&choice.arcs);
                whole.facts.extend_from_slice(&choice.facts);
            }
            if whole.arcs.is_empty() {
                whole.arcs.extend_from_slice(&otherwise);
            }
            whole.arcs.sort_unstable();
            whole
        });
        Ok(choices)
    }

    fn parts(&self, node: NodeId, known: &[Fact], budget: &mut Budget) -> Result<Parts, Exhausted> {
        let (model, arcs) = (self.model, self.model.outgoing.of(node));
        if model.intricate_splits.contains(&node) {
            return Err(Exhausted);
        }
        let one_of = arcs_where(model, node, |role| role == Role::OneOf || arcs.len() == 1);
        let is_exclusive = !one_of.is_empty();
        let mut sets: Vec<Vec<Arcs>> = Vec::new();
        sets.extend(is_exclusive.then(|| one_of.iter().map(|&arc| Arcs::from_slice(&[arc])).collect()));
        for &arc in arcs.iter().filter(|_| !is_exclusive) {
            match model.arcs[arc].role {
                Role::Optional => sets.push(vec![Arcs::new(), Arcs::from_slice(&[arc])]),
                Role::Tied(tie) if model.ties[tie as usize].arcs[0] == arc => {
                    let tie = &model.ties[tie as usize];
                    let none = tie.may_take_none.then(Arcs::new);
                    sets.push(
                        none.into_iter().chain(tie.outcomes.iter().map(|set| set[..].into())).collect(),
                    );
                }
                _ => {}
            }
        }
        // The roles of an inclusive choice say what some values allow. Those of an exclusive one do not.
        let split =
            model.split_at(node).filter(|_| is_exclusive || !self.variables().asked_by(node).is_empty());
        match split {
            Some(split) => self.allowed(split, is_exclusive, sets, known, budget),
            None => {
                let unasked = |arcs| Choice { arcs, facts: Vec::new() };
                Ok(sets.into_iter().map(|sets| sets.into_iter().map(unasked).collect()).collect())
            }
        }
    }

    /// Gives each set once for each way in which the remembered variables can lead to it.
    fn allowed(
        &self,
        split: &Split,
        is_exclusive: bool,
        parts: Vec<Vec<Arcs>>,
        known: &[Fact],
        budget: &mut Budget,
    ) -> Result<Parts, Exhausted> {
        let (logic, asked) =
            (self.variables().logic.as_ref().ok_or(Exhausted)?, self.variables().asked_by(split.node));
        let (formulas, mut domains) = (split.formulas(logic), logic.domains());
        known.iter().for_each(|fact| domains[fact.unknown] = fact.cases.clone());
        let mut solver = Solver::new(&formulas);
        let allowed_in = |sets: Vec<Arcs>| {
            let mut members: Vec<_> = sets.iter().flatten().copied().collect();
            members.sort_unstable();
            members.dedup();
            let mut choices = Vec::new();
            for arcs in sets {
                let tested = members.iter().filter(|arc| !is_exclusive || arcs.contains(arc));
                let test = |arc: &ArcId| match split.taking(*arc, &formulas, true) {
                    taken if arcs.contains(arc) => taken,
                    taken => taken.negated(),
                };
                let formula = Formula::All(tested.map(test).collect());
                let mut ways = Vec::new();
                let is_remembered = |unknown| asked.contains(&unknown);
                solver
                    .divide(&domains, &[&formula], &is_remembered, |way, _| ways.push(way))
                    .or(Err(Exhausted))?;
                for way in ways {
                    budget.charge(4 * (formula.size() + way.len()))?;
                    if solver.is_possible(&way, &[&formula]).or(Err(Exhausted))? {
                        let process = self.model.root[split.node];
                        let learnt = asked.iter().filter(|&&unknown| way[unknown] != domains[unknown]);
                        let facts =
                            learnt.map(|&unknown| Fact { process, unknown, cases: way[unknown].clone() });
                        choices.push(Choice { arcs: arcs.clone(), facts: facts.collect() });
                    }
                }
            }
            Ok(choices)
        };
        parts.into_iter().map(allowed_in).collect()
    }
}

/// All subsets of `0..count`, by size.
fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(Vec::new()), move |set: &Vec<usize>| {
        let size = set.len();
        let Some(raised) = (0..size).rfind(|&place| set[place] + size - place < count) else {
            return (size < count).then(|| (0..=size).collect());
        };
        Some(set[..raised].iter().copied().chain((set[raised] + 1..).take(size - raised)).collect())
    })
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
