//! The sets of flows that a node can take, and what each says about the answers to its questions.

use crate::budget::Budget;
use crate::conditions::{Formula, Logic, Solver};
use crate::diagram::NodeId;
use crate::graphs::subsets;
use crate::model::{ArcId, Arcs, Choice, Choices, Fact, Model, Role, Split};
use crate::property::Obstacle;

/// How many sets of an intricate split's flows are tried, besides each flow alone.
const MOST_SETS: usize = 256;

/// A logic that was made with a split's conditions, and the question that each of its unknowns is, if any.
pub struct Asked<'a> {
    pub logic: &'a Logic,
    pub questions: &'a [Option<usize>],
}

pub fn choices(
    model: &Model,
    node: NodeId,
    asked: Option<Asked>,
    budget: &mut Budget,
) -> Result<Choices, Obstacle> {
    let arcs = model.outgoing.of(node);
    let arcs_where = |fits: &dyn Fn(Role) -> bool| -> Arcs {
        arcs.iter().copied().filter(|&arc| fits(model.arcs[arc].role)).collect()
    };
    let one_of = arcs_where(&|role| role == Role::OneOf || arcs.len() == 1);
    let (is_exclusive, is_partial) =
        (!one_of.is_empty(), model.intricate_splits.binary_search(&node).is_ok());
    let sets: Vec<Vec<Arcs>> = if is_exclusive {
        vec![one_of.iter().map(|&arc| Arcs::from_slice(&[arc])).collect()]
    } else if is_partial {
        let optional = arcs_where(&|role| role == Role::Optional);
        let sets = subsets(optional.len()).take(optional.len() + MOST_SETS);
        vec![sets.map(|set| set.iter().map(|&index| optional[index]).collect()).collect()]
    } else {
        arcs.iter().filter_map(|&arc| part_from(model, arc)).collect()
    };
    // The roles of an inclusive choice say what some values allow. Those of an exclusive one do not.
    let parts = match (model.split_at(node), asked) {
        (Some(split), Some(asked)) => allowed(split, is_exclusive, sets, &asked, budget)?,
        (Some(split), None) if is_exclusive || is_partial => {
            let logic = &Logic::new(split.conditions()).or(Err(Obstacle::Conditions))?;
            allowed(
                split,
                is_exclusive,
                sets,
                &Asked { logic, questions: &vec![None; logic.ranges.len()] },
                budget,
            )?
        }
        _ => sets
            .into_iter()
            .map(|sets| sets.into_iter().map(|arcs| Choice { arcs, facts: Vec::new() }).collect())
            .collect(),
    };
    let always = arcs_where(&|role| role.is_sure() && arcs.len() > 1);
    Ok(Choices { always, otherwise: arcs_where(&|role| role == Role::Otherwise), parts, is_partial })
}

/// The sets of an optional arc, or of the tie that starts with it.
fn part_from(model: &Model, arc: ArcId) -> Option<Vec<Arcs>> {
    match model.arcs[arc].role {
        Role::Optional => Some(vec![Arcs::new(), Arcs::from_slice(&[arc])]),
        Role::Tied(tie) => {
            let tie = Some(&model.ties[tie as usize]).filter(|tie| tie.arcs[0] == arc)?;
            Some(
                tie.may_take_none
                    .then(Arcs::new)
                    .into_iter()
                    .chain(tie.outcomes.iter().map(|set| set[..].into()))
                    .collect(),
            )
        }
        _ => None,
    }
}

/// Gives each set once for each way in which the answers can lead to it. An answer that leads to none of
/// them gets the empty set.
fn allowed(
    split: &Split,
    is_exclusive: bool,
    parts: Vec<Vec<Arcs>>,
    asked: &Asked,
    budget: &mut Budget,
) -> Result<Vec<Vec<Choice>>, Obstacle> {
    let (formulas, domains) = (split.formulas(asked.logic), asked.logic.domains());
    let is_asked = |unknown: usize| asked.questions[unknown].is_some();
    let mut solver = Solver::new(&formulas);
    let allowed_in = |sets: Vec<Arcs>| {
        let mut members: Vec<_> = sets.iter().flatten().copied().collect();
        members.sort_unstable();
        members.dedup();
        let when = |arcs: &Arcs| {
            let tested = members.iter().filter(|arc| !is_exclusive || arcs.is_empty() || arcs.contains(arc));
            let test = |arc: &ArcId| match split.taking(*arc, &formulas) {
                taken if arcs.contains(arc) => taken,
                taken => taken.negated(),
            };
            Formula::All(tested.map(test).collect())
        };
        let mut sets: Vec<_> = sets.into_iter().map(|arcs| (when(&arcs), arcs)).collect();
        let lacks_empty_set = sets.iter().all(|(_, arcs)| !arcs.is_empty());
        if lacks_empty_set && !(is_exclusive && split.default.is_some()) && (0..domains.len()).any(is_asked) {
            let others = || Formula::All(sets.iter().map(|(formula, _)| formula.negated()).collect());
            sets.push((if is_exclusive { when(&Arcs::new()) } else { others() }, Arcs::new()));
        }
        let mut choices = Vec::new();
        for (formula, arcs) in sets {
            let mut ways = Vec::new();
            let keep = |way: Vec<_>, _| ways.extend((formula.settled(&way) != Some(false)).then_some(way));
            solver.divide(&domains, &[&formula], &is_asked, keep).or(Err(Obstacle::Conditions))?;
            for way in ways {
                budget.charge(4 * (formula.size() + way.len()))?;
                if solver.is_possible(&way, &[&formula]).or(Err(Obstacle::Conditions))? {
                    let learnt = way
                        .into_iter()
                        .zip(&domains)
                        .zip(asked.questions)
                        .filter(|((left, all), _)| left != *all);
                    let facts = learnt
                        .filter_map(|((cases, _), &question)| Some(Fact { question: question?, cases }));
                    choices.push(Choice { arcs: arcs.clone(), facts: facts.collect() });
                }
            }
        }
        Ok(choices)
    };
    parts.into_iter().map(allowed_in).collect()
}
