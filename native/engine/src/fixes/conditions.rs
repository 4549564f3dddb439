//! Mends a split by making a flow its default, or by putting the narrower flow first.

use super::change::Change;
use super::context::Context;
use super::drawing::Drawer;
use super::trial::{Offer, Trials};
use crate::conditions::{Logic, Solver};
use crate::diagram::{Element, FlowId, NodeId};
use crate::model::ArcId;

use crate::report::Fix;
use crate::rules::complete_conditions::{self, NO_FLOW_TAKEN};
use crate::rules::no_dead_branches::{self, SHADOWED};
use crate::rules::words::flow_name;
use crate::rules::{Problem, no_runaway_loops};

/// All trials together may cost this many checks, and some states more.
pub const CHECKS: u64 = 4;
pub const EXTRA_STATES: u64 = 3_000;
const MOST_DEFAULTS: usize = 3;

pub fn mends(problem: &Problem) -> bool {
    matches!(problem.kind, NO_FLOW_TAKEN | SHADOWED)
}

pub fn fixes<'a>(
    context: &'a Context,
    trials: &mut Trials<'a>,
    drawer: &mut Drawer,
    hazard: &Problem,
) -> Vec<Fix> {
    if !mends(hazard) || trials.allowance < trials.size {
        return Vec::new();
    }
    let related: Vec<_> = hazard.related.iter().filter_map(|id| context.element(id)).collect();
    let candidates = match (context.element(&hazard.site.id), &related[..]) {
        (Some(Element::Node(split)), _) => defaults_for(context, split),
        (Some(Element::Flow(flow)), &[Element::Flow(earlier)]) => ways_past(context, flow, earlier),
        _ => None,
    };
    let rules = [&no_dead_branches::RULE, &complete_conditions::RULE, &no_runaway_loops::RULE];
    let try_out = |(change, offer): (Change, Offer)| {
        let trial =
            trials.run_for_hazard(&[change], &rules).filter(|trial| trial.rest_of(hazard).is_none())?;

        Some(trial.to_fix(drawer, offer, vec![hazard.rule.name]))
    };
    candidates.into_iter().flatten().filter_map(try_out).collect()
}

/// Only a flow that would still take all its own cases, the last first.
fn defaults_for(context: &Context, node: NodeId) -> Option<Vec<(Change, Offer)>> {
    let split = context.checked.model.split_at(node).filter(|split| split.branches.len() > 1)?;
    let logic = Logic::new(split.conditions()).ok()?;
    let (formulas, domains) = (split.formulas(&logic), logic.domains());
    let mut solver = Solver::new(&formulas);
    let keeps_its_cases = |&index: &usize| {
        let mut rivals =
            (0..formulas.len()).filter(|&other| other > index || (other < index && !split.is_exclusive));
        rivals.all(|other| solver.is_possible(&domains, &[&formulas[index], &formulas[other]]) == Ok(false))
    };
    let indices = (0..formulas.len()).rev().take(MOST_DEFAULTS).filter(keeps_its_cases);
    Some(indices.filter_map(|index| make_default(context, split.branches[index].arc)).collect())
}

fn ways_past(context: &Context, flow: FlowId, earlier: FlowId) -> Option<Vec<(Change, Offer)>> {
    let model = &context.checked.model;
    let split = model.split_at(context.diagram.flows[flow].source?)?;
    let branch_of = |flow| split.branches.iter().find(|branch| model.arcs[branch.arc].flow == Some(flow));
    let (narrow, wide) = (name(context, branch_of(flow)?.arc), branch_of(earlier)?);
    let takes_all = wide.condition.as_ref().is_none_or(|condition| condition.terms().is_empty());
    let as_default = make_default(context, wide.arc).filter(|_| takes_all && split.default.is_none());
    let offer = Offer {
        kind: "put-flow-first",
        title: format!("Put {narrow} before {}", name(context, wide.arc)),
        site: Element::Flow(flow),
        caution: Some(format!("The engine would take {narrow}, which it never took.")),
    };
    Some(as_default.into_iter().chain([(Change::PutBefore { flow, earlier }, offer)]).collect())
}

fn make_default(context: &Context, arc: ArcId) -> Option<(Change, Offer)> {
    let (flow, name) = (context.checked.model.arcs[arc].flow?, name(context, arc));
    let (note, caution) = match context.diagram.flows[flow].conditional {
        true => (
            " (drops its condition)",
            format!("The condition of {name} is lost, and it takes every case that is left."),
        ),
        false => ("", "The engine would take flows that it never took.".to_owned()),
    };
    let title = format!("Make {name} the default{note}");
    let offer = Offer { kind: "make-flow-default", title, site: Element::Flow(flow), caution: Some(caution) };
    Some((Change::MakeDefault { flow }, offer))
}

fn name(context: &Context, arc: ArcId) -> String {
    flow_name(&context.checked.model, &context.names, arc)
}
