//! What is known of the variables as a token comes to a split.

use super::Variables;
use crate::conditions::{Comparison, Condition, Expression, Formula, Logic, Term, TooManyCases, constant};
use crate::diagram::{NodeId, NodeKind, Settings};
use crate::model::{ArcId, Behaviour, Split};
use crate::platform::Language;

/// How many flows are followed back from a split.
const MOST_STEPS: usize = 24;
/// Each split behind a very wide one would read all its conditions again.
const WIDEST_SPLIT: usize = 64;
/// Each is compared with all later ones, so only the last few are looked at.
const MOST_MAPPINGS: usize = 200;

struct Lookback<'l> {
    variables: &'l Variables<'l>,
    split: &'l Split,
    steps_left: usize,
}

enum Known<'m> {
    Nothing,
    /// The activity has just set these variables.
    Constants(NodeId, Vec<Condition>),
    /// The split has just taken the arc.
    Decided(&'m Split, ArcId, Box<Self>),
    /// One for each way that the token can have come.
    OneOf(Vec<Self>),
}

/// A split's conditions in one logic with what is known there.
pub struct Situation {
    pub logic: Logic,
    /// One for each branch.
    pub formulas: Vec<Formula>,
    pub known: Formula,
    /// The nodes from which something is known about the split's variables, each with what it says of them.
    pub informants: Vec<(NodeId, Condition)>,
}

impl Situation {
    pub fn at(variables: &Variables, split: &Split) -> Result<Self, TooManyCases> {
        let known = match variables.maps_after_choice(split.node) {
            true => Known::Nothing,
            false => Lookback { variables, split, steps_left: MOST_STEPS }.leaving(split.node),
        };
        let mut earlier = Vec::new();
        known.collect(&mut earlier);
        let own: Vec<_> =
            split.conditions().filter(|_| !earlier.is_empty()).flat_map(Condition::terms).collect();
        let is_relevant =
            |(_, condition): &&(_, &Condition)| condition.terms().iter().any(|term| own.contains(term));
        let informants: Vec<_> =
            earlier.iter().filter(is_relevant).map(|&(node, said)| (node, said.clone())).collect();
        let earlier = earlier.iter().filter(|_| !informants.is_empty()).map(|&(_, condition)| condition);
        let logic = Logic::new(split.conditions().chain(earlier))?;

        let known = if informants.is_empty() { Formula::TRUE } else { known.formula(&logic) };
        Ok(Self { formulas: split.formulas(&logic), known, informants, logic })
    }
}

impl<'l> Lookback<'l> {
    /// What is known as the node is about to pick its flows.
    fn leaving(&mut self, id: NodeId) -> Known<'l> {
        let model = self.variables.model;
        let node = &model.diagram.nodes[id];
        let settings = node.settings();
        if settings.async_after || !settings.listeners.is_empty() {
            return Known::Nothing;
        }
        if node.kind.is_activity() {
            let language =
                model.platform_at(id).engine().language.filter(|_| settings.multi_instance.is_none());
            return language.map_or(Known::Nothing, |language| {
                Known::Constants(id, constant_outputs(settings, language))
            });
        }
        if model.behaviour[id] == Behaviour::Start && !settings.async_before && settings.mappings.is_empty() {
            return self.entering(model.scope_of(id));
        }
        let is_plain_event = node.settings.is_none()
            && (model.link_name(id).is_some()
                || (node.kind == NodeKind::ThrowEvent && node.definitions.is_empty()));
        let is_gateway =
            node.kind.is_gateway() && node.kind != NodeKind::EventBasedGateway && !settings.async_before;
        if (is_gateway || is_plain_event) && model.behaviour[id] == Behaviour::Pass {
            self.arriving(id)
        } else {
            Known::Nothing
        }
    }

    fn entering(&mut self, scope: NodeId) -> Known<'l> {
        let (model, effects) = (self.variables.model, self.variables.effects(scope));
        let settings = model.diagram.nodes[scope].settings();
        let is_at_once = model.behaviour[scope] == Behaviour::Subprocess
            && !settings.async_before
            && settings.multi_instance.is_none();
        let mut terms = self.split.conditions().flat_map(Condition::terms);
        if is_at_once && !effects.runs_hidden_code && !terms.any(|term| effects.show_write_to(term)) {
            self.arriving(scope)
        } else {
            Known::Nothing
        }
    }

    fn arriving(&mut self, node: NodeId) -> Known<'l> {
        let arcs = self.variables.model.incoming.of(node);
        let Some(steps_left) = self.steps_left.checked_sub(arcs.len()) else { return Known::Nothing };
        self.steps_left = steps_left;
        Known::OneOf(arcs.iter().map(|&arc| self.along(arc)).collect())
    }

    fn along(&mut self, id: ArcId) -> Known<'l> {
        let model = self.variables.model;
        let arc = model.arcs[id];
        let has_listener =
            arc.flow.is_some_and(|flow| !model.diagram.flows[flow].settings().listeners.is_empty());
        if arc.is_entry || has_listener {
            return Known::Nothing;
        }
        let before = self.leaving(arc.source);
        match model.split_at(arc.source).filter(|split| split.branches.len() <= WIDEST_SPLIT) {
            Some(split)
                if !model.has_job_after(arc.source) && !self.variables.maps_after_choice(arc.source) =>
            {
                Known::Decided(split, id, Box::new(before))
            }
            _ => before,
        }
    }
}

/// For each constant that an activity leaves in a variable, that the variable has it.
fn constant_outputs(settings: &Settings, language: Language) -> Vec<Condition> {
    let outputs = settings.mappings.iter().filter(|mapping| mapping.is_output);
    let mut writes: Vec<_> = outputs.map(|mapping| (&mapping.target, &mapping.source)).collect();
    if let ([result], [code], []) = (&*settings.results, &*settings.implementation, &*settings.mappings) {
        writes.push((result, code));
    }
    let fact = |index: usize| {
        let term = Term::variable(writes[index].0);
        let is_lasting = !writes[index + 1..].iter().any(|(later, _)| term.depends_on(later));
        let value = constant(writes[index].1, language).filter(|_| is_lasting)?;
        let expression = Expression::Test(term, Comparison::Equal, value);
        Some(Condition::of(expression, language))
    };
    (writes.len().saturating_sub(MOST_MAPPINGS)..writes.len()).filter_map(fact).collect()
}

impl Known<'_> {
    fn collect<'k>(&'k self, all: &mut Vec<(NodeId, &'k Condition)>) {
        match self {
            Self::Nothing => {}
            Self::Constants(node, facts) => all.extend(facts.iter().map(|fact| (*node, fact))),
            Self::Decided(split, _, before) => {
                all.extend(split.conditions().map(|condition| (split.node, condition)));
                before.collect(all);
            }
            Self::OneOf(ways) => ways.iter().for_each(|way| way.collect(all)),
        }
    }

    fn formula(&self, logic: &Logic) -> Formula {
        match self {
            Self::Nothing => Formula::TRUE,
            Self::Constants(_, facts) => Formula::All(facts.iter().map(|fact| logic.formula(fact)).collect()),
            Self::Decided(split, arc, before) => {
                Formula::All(vec![split.taking(*arc, &split.formulas(logic)), before.formula(logic)])
            }
            Self::OneOf(ways) => Formula::Any(ways.iter().map(|way| way.formula(logic)).collect()),
        }
    }
}
