//! Tries the candidates for all findings, each once, within a budget.

use rustc_hash::FxHashSet;

use super::change::{Candidate, Change};
use super::context::Context;
use super::draft::Draft;
use super::improvement::{Violations, is_improvement};
use super::intent::Evidence;
use super::kinds::{Impact, KINDS, Kind};
use super::safety::{caution, hang};
use super::support::{Support, support};
use super::trial::{Offer, Trial, Trials};
use crate::analysis::{Cause, Fault};
use crate::diagram::NodeKind;
use crate::sorting::Sorting;

use crate::property::Property;
use crate::rules::{Silencer, no_engine_hangs};

/// The whole search may cost this many checks like the first, and some states more for small diagrams.
const CHECKS: u64 = 12;
const EXTRA_STATES: u64 = 2_500;
/// Each flow that a fix leads elsewhere is routed around all the others, so the cost grows with the square.
const MOST_FLOWS: usize = 128;

/// A candidate that has passed.
pub struct Passed<'a> {
    pub trial: Trial<'a>,
    pub offer: Offer,
    /// Indices of the findings that it removes.
    pub removed: Vec<usize>,
    impact: Impact,
    evidence: Evidence,
    findings_left: usize,
}

pub struct FixSearch<'a> {
    context: &'a Context<'a>,
    findings: &'a [&'a Fault],
    trials: Trials<'a>,
    before: Violations,
    tried: FxHashSet<Vec<Change>>,
    passed: Vec<Passed<'a>>,
}

impl<'a> FixSearch<'a> {
    pub fn new(context: &'a Context<'a>, findings: &'a [&'a Fault]) -> Self {
        let (trials, before) = (Trials::new(context, CHECKS, EXTRA_STATES), Violations::of(context.analysis));
        Self { context, findings, trials, before, tried: FxHashSet::default(), passed: Vec::new() }
    }

    pub fn try_all(&mut self) {
        let mut seen: Vec<&Fault> = Vec::new();
        for (finding, fault) in self.findings.iter().enumerate() {
            if self.trials.allowance == 0 {
                return;
            }
            let root = self.root_of(fault);
            // Dead activities with one cause would all get the same candidates.
            let is_shared = matches!(root.cause, Cause::Unconnected { .. } | Cause::NeverTriggered { .. });
            let is_known =
                |other: &&Fault| other.cause == root.cause && (is_shared || other.element == root.element);
            if !seen.iter().any(is_known) {
                seen.push(root);
                // Looking for candidates walks the graph, which costs a fraction of an analysis.
                self.trials.allowance = self.trials.allowance.saturating_sub(self.trials.size / 4 + 1);
                KINDS.iter().for_each(|kind| self.try_kind(kind, root, finding));
            }
        }
    }

    /// What is dead behind a stuck node comes to life with that node's fix.
    fn root_of(&self, fault: &'a Fault) -> &'a Fault {
        let (Cause::NeverReached { blocker: Some(node) } | Cause::NeverTriggered { receiver: node }) =
            fault.cause
        else {
            return fault;
        };
        let faults = &self.context.analysis.faults;
        let first_of = |property| faults.partition_point(|other| other.cause.property() < property);
        let stalls = &faults[first_of(Property::OptionToComplete)..first_of(Property::ProperCompletion)];
        stalls.iter().find(|stall| stall.node() == Some(node)).unwrap_or(fault)
    }

    /// Whether the finding has fixes enough to do without this kind. A guess leaves room for one more.
    fn is_served(&self, kind: &Kind, finding: usize) -> bool {
        let serves = |trial: &&Passed| {
            kind.unless.contains(&trial.offer.kind) && trial.removed.binary_search(&finding).is_ok()
        };
        let serving = || self.passed.iter().filter(serves);
        self.trials.allowance == 0
            || serving().any(|trial| trial.evidence < Evidence::Guess)
            || serving().filter(|trial| trial.offer.kind == kind.name).count() > 1
    }

    fn try_kind(&mut self, kind: &'static Kind, fault: &Fault, finding: usize) {
        if self.is_served(kind, finding) {
            return;
        }
        for candidate in (kind.propose)(self.context, fault) {
            let is_modest = candidate.changes.iter().map(Change::breadth).sum::<usize>() <= MOST_FLOWS;
            if is_modest && !self.is_served(kind, finding) && self.tried.insert(candidate.changes.clone()) {
                let trial = self.try_candidate(kind, fault, candidate);
                self.passed.extend(trial);
            }
        }
    }

    fn try_candidate(
        &mut self,
        kind: &'static Kind,
        fault: &Fault,
        candidate: Candidate,
    ) -> Option<Passed<'a>> {
        let Candidate { title, changes, evidence } = candidate;
        let (context, platform) = (self.context, self.context.checked.model.platform);
        let draft = Draft::new(context, &changes)?;
        let sites = changes.iter().map(|change| context.node_of(change.site(context)));
        let changed: Vec<_> = sites.chain(draft.altered.iter().copied()).collect();
        let version_caution = match support(platform, context.diagram, &draft.diagram, &changed) {
            Support::Refused => return None,
            Support::From((major, minor)) => Some(format!(
                "It needs version {major}.{minor} of the engine, and the file names no version."
            )),
            Support::Given => None,
        };

        let is_executed = changed.iter().any(|&node| draft.diagram.is_executable(node));
        let may_hang = is_executed
            && draft.altered.iter().any(|&node| draft.diagram.nodes[node].kind == NodeKind::InclusiveGateway);
        let trial =
            self.trials.run(draft, Vec::from_iter(may_hang.then_some(&no_engine_hangs::RULE)).as_slice())?;

        let (analysis, after) = (&trial.analysis, Violations::of(&trial.analysis));
        let removed: Vec<_> =
            (0..self.findings.len()).filter(|&finding| !after.include(self.findings[finding])).collect();
        if removed.is_empty() || !is_improvement(context, &self.before, &trial.draft, analysis, &after) {
            return None;
        }
        let silencer = Silencer::new(context.checked.options);
        let findings_left =
            analysis.faults.iter().filter(|fault| silencer.shows_fault(&trial.draft.diagram, fault)).count();
        let on_engine = || caution(context, fault, &changes, analysis).or_else(|| hang(context, &trial));
        let caution = is_executed.then(on_engine).flatten().or(version_caution);
        let offer = Offer { kind: kind.name, title, site: changes.first()?.site(context), caution };
        Some(Passed { trial, offer, removed, impact: kind.impact, evidence, findings_left })
    }

    /// Best first. Safety has no part in this: the fix that was meant comes first even if it needs a look.
    pub fn ranked(mut self) -> Vec<Passed<'a>> {
        self.passed.order_by_key(|&Passed { ref trial, impact, evidence, findings_left, .. }| {
            let intent = (impact != Impact::Restores, evidence);
            (
                evidence == Evidence::Against,
                !trial.makes_sound,
                findings_left,
                intent,
                impact,
                trial.draft.edits.len(),
            )
        });
        self.passed
    }
}
