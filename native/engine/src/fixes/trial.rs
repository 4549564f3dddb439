//! The one trial of every fix: make the changes, check again, and compare.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::change::Change;
use super::context::Context;
use super::draft::Draft;
use super::drawing::Drawer;
use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagram::{Diagram, Element};
use crate::execution::decide_on_engine;
use crate::model::Model;
use crate::options::Options;
use crate::property::Status;
use crate::reduce::Reductions;
use crate::report::{Fix, Safety};
use crate::rules::{self, Problem, Rule, Subject};
use crate::variables::Variables;

// Work is counted in states, and an element of the diagram counts as one.
/// One trial may have this many times the diagram's states, since a fix can open up a dead part.
const GROWTH: u64 = 8;
const BASE_STATES: u64 = 1_000;

/// A series of trials that share one allowance.
pub struct Trials<'a> {
    context: &'a Context<'a>,
    options: Options,
    pub size: u64,
    pub allowance: u64,
}

/// The diagram with some changes made, in which all four properties are decided.
pub struct Trial<'a> {
    pub draft: Draft<'a>,
    pub analysis: Analysis,
    /// What the hazard rules of the trial report, or leave undecided.
    pub hazards: Vec<Problem>,
    /// The rule and element of each fault.
    faults: Vec<(&'static str, String)>,
    pub makes_sound: bool,
}

impl<'a> Trials<'a> {
    /// All trials together may cost so many `checks` like the first, and `extra` states more.
    pub fn new(context: &'a Context<'a>, checks: u64, extra: u64) -> Self {
        let (options, states) = (context.checked.options, context.analysis.stats.states);
        let size = (context.diagram.nodes.len() + context.diagram.flows.len()) as u64;
        let max_states = (GROWTH * (size + states) + BASE_STATES.max(extra / 4)).min(options.max_states);
        let allowance = (checks * (size + states) + extra).min(checks * size + options.max_states / 2);
        // The reduced search gives the same faults sooner, whichever search the caller asked for.
        Self { context, options: Options { reduce: true, max_states, ..options.clone() }, size, allowance }
    }

    /// `None` if a property is left undecided, which is no proof that the changes are good.
    pub fn run(&mut self, draft: Draft<'a>, hazard_rules: &[&Rule]) -> Option<Trial<'a>> {
        (self.allowance > 0).then_some(())?;
        let mut budget = Budget::new(self.options.max_states.min(self.allowance.max(BASE_STATES)));
        let diagram: Cow<Diagram> = draft.with_parents_first();
        let model = Model::with_options(&diagram, &self.options);
        let variables = Variables::new(&model, &self.options);
        let analysis = decide_on_engine(&variables, Reductions::ALL, &mut budget);
        self.allowance = self.allowance.saturating_sub(self.size + budget.spent());
        analysis.undecided.is_empty().then_some(())?;

        let subject = Subject::new(variables, &analysis, &self.options);
        let found = hazard_rules.iter().filter_map(|rule| rule.in_file).flat_map(|find| find(&subject));
        let hazards = rules::sift(found.collect(), &subject.silencer).problems;
        let faults = faults_of(&diagram, &analysis).map(|(rule, id)| (rule, id.to_owned())).collect();
        let makes_sound =
            self.options.properties.iter().all(|&asked| analysis.status(asked) == Status::Holds);
        Some(Trial { draft, analysis, hazards, faults, makes_sound })
    }

    /// For the fix of a hazard. `None` if the changes bring a new problem, or leave something new undecided.
    pub fn run_for_hazard(&mut self, changes: &[Change], hazard_rules: &[&Rule]) -> Option<Trial<'a>> {
        let (context, options) = (self.context, self.context.checked.options);
        let asked: Vec<_> = hazard_rules.iter().copied().filter(|rule| rule.is_asked(options)).collect();
        let trial = self.run(Draft::new(context, changes)?, &asked)?;
        let faults: FxHashSet<_> = faults_of(context.diagram, context.analysis).collect();
        let hazards: FxHashSet<_> = context.checked.found.problems.iter().map(identity).collect();
        let is_known = trial.faults.iter().all(|(rule, id)| faults.contains(&(rule, id)))
            && trial.hazards.iter().all(|hazard| hazards.contains(&identity(hazard)));
        is_known.then_some(trial)
    }
}

fn faults_of<'d>(
    diagram: &'d Diagram,
    analysis: &'d Analysis,
) -> impl Iterator<Item = (&'static str, &'d str)> {
    analysis.faults.iter().map(|fault| (fault.cause.property().name(), diagram.id_of(fault.element)))
}

fn identity(problem: &Problem) -> (&str, &str, bool) {
    (problem.rule.name, &problem.site.id, problem.obstacle.is_some())
}

impl Trial<'_> {
    /// What has become of a hazard, unless it is gone.
    pub fn rest_of(&self, hazard: &Problem) -> Option<&Problem> {
        self.hazards.iter().find(|left| left.is_of(hazard.rule) && left.site.id == hazard.site.id)
    }

    pub fn to_fix(&self, drawer: &mut Drawer, offer: Offer, resolves: Vec<&'static str>) -> Fix {
        Fix {
            kind: offer.kind.into(),
            title: offer.title,
            id: self.draft.context.diagram.id_of(offer.site).into(),
            edits: drawer.edits(&self.draft),
            resolves,
            makes_sound: self.makes_sound,
            safety: if offer.caution.is_some() { Safety::Unsafe } else { Safety::Safe },
            caution: offer.caution,
        }
    }
}

/// How a fix is put to the user.
pub struct Offer {
    pub kind: &'static str,
    pub title: String,
    pub site: Element,
    /// Why it is unsafe.
    pub caution: Option<String>,
}
