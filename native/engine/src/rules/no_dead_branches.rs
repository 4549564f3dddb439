//! `no-dead-branches`: a flow that its split can never take.

use rustc_hash::FxHashMap;

use super::words::{cases_in_words, flow_name, term_name, value_name};
use super::{Problem, Rule, Subject};
use crate::conditions::{
    Condition, Domains, Expression, Formula, Logic, Solver, TooManyCases, Unknown, Value,
};
use crate::diagram::Element;
use crate::model::{ArcId, Split, first_true};
use crate::property::Obstacle;
use crate::sorting::Sorting;
use crate::variables::Situation;

pub static RULE: Rule = Rule {
    name: "no-dead-branches",
    summary: "Every flow out of a split is taken for some values.",
    why: "A flow is never taken if its condition cannot hold, or an earlier flow takes all the \
        values that it would.",
    remedy: "Correct the condition, or put the narrower flow first.",
    in_file: Some(find),
    ..Rule::HAZARD
};

pub const SHADOWED: &str = "shadowed";

/// Keeps the report of a very wide split in line with its size.
const MOST_RELATED: usize = 16;

fn find(subject: &Subject) -> Vec<Problem> {
    let examine = |split: &Split| {
        let found = Situation::at(&subject.variables, split)
            .and_then(|situation| Examiner::new(subject, split, &situation).all());
        let is_open = found.is_err() || split.has_unread_condition();
        let open = || {
            subject.undecided(
                &RULE,
                Element::Node(split.node),
                "whether each flow can be taken",
                Obstacle::Conditions,
            )
        };
        found.unwrap_or_default().into_iter().chain(is_open.then(open))
    };
    subject.model.splits.iter().filter(|split| subject.may_execute(split.node)).flat_map(examine).collect()
}

struct Examiner<'e> {
    subject: &'e Subject<'e>,
    split: &'e Split,
    situation: &'e Situation,
    known: &'e Formula,
    negations: Vec<Formula>,
    domains: Domains,
}

impl<'e> Examiner<'e> {
    fn new(subject: &'e Subject<'e>, split: &'e Split, situation: &'e Situation) -> Self {
        let negations = situation.formulas.iter().map(Formula::negated).collect();
        Self {
            subject,
            split,
            situation,
            known: &situation.known,
            negations,
            domains: situation.logic.domains(),
        }
    }

    fn all(mut self) -> Result<Vec<Problem>, TooManyCases> {
        static NOTHING: Formula = Formula::TRUE;
        let formulas = &self.situation.formulas;
        let solver = &mut Solver::new(formulas.iter().chain([self.known]));
        // A split that lies behind a dead flow has that flow's hazard, and needs none of its own for it.
        if !solver.is_possible(&self.domains, &[self.known])? {
            self.known = &NOTHING;
        }
        let (mut hazards, mut live) = (Vec::new(), Vec::new());
        for (index, formula) in formulas.iter().enumerate() {
            if solver.is_possible(&self.domains, &[formula, self.known])? {
                live.push(index);
            } else if solver.is_possible(&self.domains, &[formula])? {
                hazards.push(self.ruled_out(index));
            } else {
                hazards.push(self.hazard(
                    self.arc(index),
                    "impossible-condition",
                    "its condition is never true".into(),
                ));
            }
        }
        if self.split.is_exclusive {
            let shadowed = self.shadowed(solver, &live)?;
            live.reverse();
            let is_order_certain = self.subject.model.platform_at(self.split.node).engine().keeps_flow_order;
            if !shadowed.is_empty() && (is_order_certain || !self.shadowed(solver, &live)?.is_empty()) {
                for index in shadowed {
                    if !self.takes_null(index)? {
                        hazards.extend(self.explain_shadow(solver, index)?);
                    }
                }
            }
        }
        if let Some((default, bare)) = self.split.default.zip(self.split.bare_branch()) {
            let reason =
                format!("{} has no condition, so the default flow is never needed", self.name(bare.arc));
            hazards
                .push(self.related_to(self.hazard(default, "default-beside-bare-flow", reason), [bare.arc]));
        }
        let arcs = self.subject.model.outgoing.of(self.split.node).iter().filter(|_| hazards.len() > 1);
        let places: FxHashMap<_, _> =
            arcs.map(|&arc| (self.subject.model.diagram.id_of(self.element(arc)), arc)).collect();
        hazards.order_by_key(|hazard| places.get(&*hazard.site.id).copied());
        Ok(hazards)
    }

    /// The branches for which those before them, in this order, leave nothing.
    fn shadowed(&self, solver: &mut Solver, order: &[usize]) -> Result<Vec<usize>, TooManyCases> {
        let (mut shadowed, mut demands) = (Vec::new(), vec![self.known, self.known]);
        for &index in order {
            demands[0] = &self.situation.formulas[index];
            if solver.is_possible(&self.domains, &demands)? {
                demands.push(&self.negations[index]);
            } else {
                shadowed.push(index);
            }
        }
        Ok(shadowed)
    }

    /// The flow is taken if its own variables are null, as `a != true` is after `a = true` and `a = false`.
    fn takes_null(&self, index: usize) -> Result<bool, TooManyCases> {
        let Some(own) = self.split.branches[index].condition.clone() else { return Ok(false) };
        let own = Condition { allows_null: true, ..own };
        let is_true_for_null = |logic: &Logic, formula: &Formula| {
            let mut domains = logic.domains();
            for number in
                own.terms().into_iter().filter_map(|term| logic.number_of(&Unknown::Term(term.clone())))
            {
                domains[number] = logic.ranges[number].cases(|value| *value == Value::Null);
            }
            Solver::new([formula]).is_possible(&domains, &[formula])
        };
        let alone = Logic::new([&own])?;
        if own.terms().is_empty() || !is_true_for_null(&alone, &alone.formula(&own))? {
            return Ok(false);
        }
        let logic = Logic::new(self.split.conditions().chain([&own]))?;
        is_true_for_null(&logic, &first_true(&self.split.formulas(&logic), index))
    }

    fn explain_shadow(&self, solver: &mut Solver, index: usize) -> Result<Option<Problem>, TooManyCases> {
        let formulas = &self.situation.formulas;
        let example =
            solver.example(&self.domains, &[&formulas[index], self.known])?.unwrap_or_default().to_vec();
        let mut is_possible = |all: &[&Formula]| solver.is_possible(&self.domains, all);
        for earlier in (0..index).filter(|&earlier| formulas[earlier].holds(&example)) {
            if is_possible(&[&formulas[index], &self.negations[earlier], self.known])? {
                continue;
            }
            let how = match () {
                () if self.split.branches[earlier].condition.is_none() => "has no condition".to_owned(),
                () if !is_possible(&[&self.negations[earlier]])? => "is always true".to_owned(),
                () if !is_possible(&[&formulas[earlier], &self.negations[index]])? => {
                    "takes the same cases".to_owned()
                }
                () => format!("takes {} too", cases_in_words(&self.situation.logic, &formulas[index])),
            };
            let reason = format!("{} comes first and {how}", self.name(self.arc(earlier)));
            return Ok(Some(
                self.related_to(self.hazard(self.arc(index), SHADOWED, reason), [self.arc(earlier)]),
            ));
        }
        // A last flow that is always true serves as a default, and may be as needless as one.
        if index + 1 == formulas.len() && !is_possible(&[&self.negations[index]])? {
            return Ok(None);
        }
        let hazard = self.hazard(
            self.arc(index),
            SHADOWED,
            "the flows before it take every case that it would".into(),
        );
        Ok(Some(self.related_to(hazard, (0..index).take(MOST_RELATED).map(|earlier| self.arc(earlier)))))
    }

    fn ruled_out(&self, index: usize) -> Problem {
        let own: Vec<_> =
            self.split.branches[index].condition.iter().flat_map(|condition| condition.terms()).collect();
        let informants = &self.situation.informants;
        let speaking =
            informants.iter().filter(|(_, said)| said.terms().iter().any(|term| own.contains(term)));
        let (node, said) = speaking.chain(informants).next().expect("something is known");
        let name = self.subject.names.node(*node);
        let reason = match &said.expression {
            Expression::Test(term, _, value)
                if self.subject.model.split_at(*node).is_none() || *node == self.split.node =>
            {
                format!("{name} has just set {} to {}", term_name(term), value_name(value))
            }
            _ => format!("{name} has already ruled this out"),
        };
        Problem { related: self.subject.ids([*node]), ..self.hazard(self.arc(index), "ruled-out", reason) }
    }

    fn arc(&self, index: usize) -> ArcId {
        self.split.branches[index].arc
    }

    fn element(&self, arc: ArcId) -> Element {
        self.subject.model.arcs[arc].flow.map_or(Element::Node(self.split.node), Element::Flow)
    }

    fn name(&self, arc: ArcId) -> String {
        flow_name(self.subject.model, &self.subject.names, arc)
    }

    fn hazard(&self, arc: ArcId, kind: &'static str, reason: String) -> Problem {
        self.subject.problem(&RULE, kind, self.element(arc), format!("Never taken: {reason}"))
    }

    fn related_to(&self, hazard: Problem, arcs: impl IntoIterator<Item = ArcId>) -> Problem {
        Problem {
            related: self.subject.model.diagram.ids(arcs.into_iter().map(|arc| self.element(arc))),
            ..hazard
        }
    }
}
