//! Mends a split by making a flow its default, or by putting the narrower flow first.

use crate::check::{Checked, check_diagram};
use crate::conditions::{Logic, Solver};
use crate::diagram::{Diagram, Element, FlowId, NodeId};
use crate::edit::Edit;
use crate::findings::Names;
use crate::hazards::{Hazard, NO_FLOW_TAKEN, SHADOWED, flow_name};
use crate::model::{ArcId, Model, Split};
use crate::options::Options;
use crate::platform::Platform;
use crate::read::is_stand_in_id;
use crate::report::{Fix, Report, Safety};
use crate::rules::{HazardRule, Rule};

/// All tries together check this many elements, and the diagram this many times more.
const BASE_ALLOWANCE: usize = 3_000;
const CHECKS: usize = 4;
const MOST_DEFAULTS: usize = 3;

pub struct ConditionFixes<'c> {
    model: Model<'c>,
    names: Names<'c>,
    options: Options,
    before: &'c Checked,
    allowance: usize,
}

struct Candidate<'d> {
    kind: &'static str,
    title: String,
    caution: String,
    site: FlowId,
    diagram: Diagram<'d>,
    edits: Vec<Edit>,
}

fn size(diagram: &Diagram) -> usize {
    diagram.nodes.len() + diagram.flows.len()
}

impl<'c> ConditionFixes<'c> {
    pub fn new(diagram: &'c Diagram<'c>, options: &Options, before: &'c Checked) -> Self {
        let rules = [HazardRule::NoDeadBranches, HazardRule::CompleteConditions, HazardRule::NoRunawayLoops];
        let mut options = Options { reduce: true, ..options.clone() };
        options.hazards.retain(|rule| rules.contains(rule));
        let (model, names) = (Model::with_options(diagram, &options), Names::new(diagram));
        Self { model, names, options, before, allowance: BASE_ALLOWANCE + CHECKS * size(diagram) }
    }

    pub fn of(&mut self, hazard: &Hazard) -> Vec<Fix> {
        if self.allowance < size(self.model.diagram) {
            return Vec::new();
        }
        let candidates = match (hazard.kind, hazard.element, &hazard.related[..]) {
            (NO_FLOW_TAKEN, Element::Node(node), _) => self.defaults_for(node),
            (SHADOWED, Element::Flow(flow), &[Element::Flow(earlier)]) => self.ways_past(flow, earlier),
            _ => None,
        };
        candidates.into_iter().flatten().filter_map(|candidate| self.try_out(candidate, hazard)).collect()
    }

    /// Only a flow that would still take all its own cases, the last first.
    fn defaults_for(&self, node: NodeId) -> Option<Vec<Candidate<'c>>> {
        let split = self.model.split_at(node).filter(|split| split.branches.len() > 1)?;
        let logic = Logic::new(split.conditions()).ok()?;
        let (formulas, domains) = (split.formulas(&logic), logic.domains());
        let mut solver = Solver::new(&formulas);
        let keeps_its_cases = |&index: &usize| {
            let mut rivals =
                (0..formulas.len()).filter(|&other| other > index || (other < index && !split.is_exclusive));
            rivals
                .all(|other| solver.is_possible(&domains, &[&formulas[index], &formulas[other]]) == Ok(false))
        };
        let indices = (0..formulas.len()).rev().take(MOST_DEFAULTS).filter(keeps_its_cases);
        Some(indices.filter_map(|index| self.make_default(split, split.branches[index].arc)).collect())
    }

    fn ways_past(&self, flow: FlowId, earlier: FlowId) -> Option<Vec<Candidate<'c>>> {
        let model = &self.model;
        let split = model.split_at(model.diagram.flows[flow].source?)?;
        let branch_of = |flow| split.branches.iter().find(|branch| model.arcs[branch.arc].flow == Some(flow));
        let (narrow, wide) = (branch_of(flow)?, branch_of(earlier)?);
        let takes_all = wide.condition.as_ref().is_none_or(|condition| condition.terms().is_empty());
        let as_default = (takes_all && split.default.is_none()).then(|| self.make_default(split, wide.arc));
        Some(as_default.into_iter().chain([self.put_first(narrow.arc, wide.arc)]).flatten().collect())
    }

    fn make_default(&self, split: &Split, arc: ArcId) -> Option<Candidate<'c>> {
        let (mut diagram, flow, name) =
            (self.model.diagram.clone(), self.model.arcs[arc].flow?, self.name(arc));
        let id = self.id(Element::Flow(flow))?;
        let mut edits = vec![Edit::SetDefault { id: self.id(Element::Node(split.node))?, flow: id.clone() }];
        diagram.nodes[split.node].default_flow = Some(flow);
        let (note, caution) = if std::mem::take(&mut diagram.flows[flow].conditional) {
            edits.push(Edit::RemoveCondition { id });
            (
                " (drops its condition)",
                format!("The condition of {name} is lost, and it takes every case that is left."),
            )
        } else {
            ("", "The engine would take flows that it never took.".to_owned())
        };
        let title = format!("Make {name} the default{note}");
        Some(Candidate { kind: "make-flow-default", title, caution, site: flow, diagram, edits })
    }

    fn put_first(&self, narrow: ArcId, wide: ArcId) -> Option<Candidate<'c>> {
        let (flow, earlier) = (self.model.arcs[narrow].flow?, self.model.arcs[wide].flow?);
        let mut diagram = self.model.diagram.clone();
        (diagram.flows[flow].parent == diagram.flows[earlier].parent).then_some(())?;
        diagram.flows[earlier..=flow].rotate_right(1);
        for default in diagram.nodes.iter_mut().filter_map(|node| node.default_flow.as_mut()) {
            *default += usize::from((earlier..flow).contains(default));
        }
        Some(Candidate {
            kind: "put-flow-first",
            title: format!("Put {} before {}", self.name(narrow), self.name(wide)),
            caution: format!("The engine would take {}, which it never took.", self.name(narrow)),
            site: flow,
            edits: vec![Edit::MoveFlowBefore {
                id: self.id(Element::Flow(flow))?,
                before: self.id(Element::Flow(earlier))?,
            }],
            diagram,
        })
    }

    /// The hazard must be gone, and nothing new reported or left undecided.
    fn try_out(&mut self, candidate: Candidate, hazard: &Hazard) -> Option<Fix> {
        let (diagram, before) = (self.model.diagram, &self.before.report);
        self.allowance = self.allowance.checked_sub(size(diagram))?;
        let after = check_diagram(&candidate.diagram, &self.options).report;
        let (old, new) = (problems(before), problems(&after));
        let is_better = !new.contains(&(hazard.rule.into(), diagram.id_of(hazard.element)))
            && new.iter().all(|problem| old.binary_search(problem).is_ok())
            && after.undecided.len() <= before.undecided.len()
            && after.notices.len() <= before.notices.len();
        let is_unsafe = self.model.platform != Platform::None;
        is_better.then(|| Fix {
            kind: candidate.kind.into(),
            title: candidate.title,
            id: diagram.flows[candidate.site].id.to_string(),
            edits: candidate.edits,
            resolves: vec![hazard.rule.into()],
            makes_sound: after.sound,
            safety: if is_unsafe { Safety::Unsafe } else { Safety::Safe },
            caution: is_unsafe.then_some(candidate.caution),
        })
    }

    fn name(&self, arc: ArcId) -> String {
        flow_name(&self.model, &self.names, arc)
    }

    fn id(&self, element: Element) -> Option<String> {
        Some(self.model.diagram.id_of(element)).filter(|id| !is_stand_in_id(id)).map(String::from)
    }
}

/// Sorted.
fn problems(report: &Report) -> Vec<(Rule, &str)> {
    let findings = report.findings.iter().map(|finding| (finding.property.into(), &*finding.id));
    let mut all: Vec<_> =
        findings.chain(report.hazards.iter().map(|hazard| (hazard.rule.into(), &*hazard.id))).collect();
    all.sort_unstable();
    all
}
