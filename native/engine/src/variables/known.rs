//! What is known of the variables as a token comes to a split.

use crate::conditions::{Comparison, Condition, Expression, Formula, Logic, Term, TooManyCases, constant};
use crate::diagram::{NodeId, NodeKind, Settings};
use crate::model::{ArcId, Behaviour, Model, Split};
use crate::platform::Language;

/// How many flows are followed back from a split.
const MOST_STEPS: usize = 24;
/// Each split behind a very wide one would read all its conditions again.
const WIDEST_SPLIT: usize = 64;
/// Each is compared with all later ones, so only the last few are looked at.
const MOST_MAPPINGS: usize = 200;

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
    pub fn at(model: &Model, split: &Split) -> Result<Self, TooManyCases> {
        let known = leaving(model, split.node, &mut { MOST_STEPS });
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
        let in_file_order = model.platform_at(split.node).engine().keeps_flow_order;
        let known = if informants.is_empty() { Formula::TRUE } else { known.formula(&logic, in_file_order) };
        Ok(Self { formulas: split.formulas(&logic), known, informants, logic })
    }
}

/// What is known as the node is about to pick its flows.
fn leaving<'m>(model: &'m Model, id: NodeId, steps_left: &mut usize) -> Known<'m> {
    let node = &model.diagram.nodes[id];
    let settings = node.settings();
    if settings.async_after || !settings.listeners.is_empty() {
        return Known::Nothing;
    }
    if node.kind.is_activity() {
        let language = model.platform_at(id).engine().language.filter(|_| settings.multi_instance.is_none());
        return language
            .map_or(Known::Nothing, |language| Known::Constants(id, constant_outputs(settings, language)));
    }
    let is_plain_event = node.settings.is_none()
        && (model.link_name(id).is_some()
            || (node.kind == NodeKind::ThrowEvent && node.definitions.is_empty()));
    let is_gateway =
        node.kind.is_gateway() && node.kind != NodeKind::EventBasedGateway && !settings.async_before;
    let arcs = model.incoming.of(id);
    if !(is_gateway || is_plain_event) || model.behaviour[id] != Behaviour::Pass || arcs.len() > *steps_left {
        return Known::Nothing;
    }
    *steps_left -= arcs.len();
    Known::OneOf(arcs.iter().map(|&arc| along(model, arc, steps_left)).collect())
}

fn along<'m>(model: &'m Model, id: ArcId, steps_left: &mut usize) -> Known<'m> {
    let arc = model.arcs[id];
    let has_listener =
        arc.flow.is_some_and(|flow| !model.diagram.flows[flow].settings().listeners.is_empty());
    if arc.is_entry || has_listener {
        return Known::Nothing;
    }
    let before = leaving(model, arc.source, steps_left);
    match model.split_at(arc.source).filter(|split| split.branches.len() <= WIDEST_SPLIT) {
        Some(split) if !model.diagram.nodes[arc.source].settings().async_after => {
            Known::Decided(split, id, Box::new(before))
        }
        _ => before,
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

    fn formula(&self, logic: &Logic, in_file_order: bool) -> Formula {
        match self {
            Self::Nothing => Formula::TRUE,
            Self::Constants(_, facts) => Formula::All(facts.iter().map(|fact| logic.formula(fact)).collect()),
            Self::Decided(split, arc, before) => Formula::All(vec![
                split.taking(*arc, &split.formulas(logic), in_file_order),
                before.formula(logic, in_file_order),
            ]),
            Self::OneOf(ways) => {
                Formula::Any(ways.iter().map(|way| way.formula(logic, in_file_order)).collect())
            }
        }
    }
}
