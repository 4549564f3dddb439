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
use crate::analysis::{Cause, Fault};
use crate::budget::Budget;
use crate::check::{Silencer, decide};
use crate::diagram::Element;
use crate::model::Model;
use crate::options::Options;
use crate::platform::Platform;
use crate::reduce::Reductions;
use crate::rules::{Property, Status};

// Work is counted in states, and an element of the diagram counts as one.
/// The whole search may cost this many analyses like the first, and a little more for small diagrams.
const ANALYSES: u64 = 12;
const BASE_ALLOWANCE: u64 = 2_500;
/// One candidate may have this many times the diagram's states, since a fix can open up a dead part.
const GROWTH: u64 = 8;
const BASE_STATES: u64 = 1_000;
/// Each flow that a fix leads elsewhere is routed around all the others, so the cost grows with the square.
const MOST_FLOWS: usize = 128;

/// A candidate that has passed.
pub struct Trial<'a> {
    pub kind: &'static Kind,
    pub title: String,
    pub site: Element,
    pub draft: Draft<'a>,
    /// Indices of the findings that it removes.
    pub removed: Vec<usize>,
    pub makes_sound: bool,
    /// Why it is unsafe.
    pub caution: Option<String>,
    evidence: Evidence,
    findings_left: usize,
}

pub struct FixSearch<'a> {
    context: &'a Context<'a>,
    options: &'a Options,
    platform: Platform,
    findings: &'a [Fault],
    before: Violations,
    tried: FxHashSet<Vec<Change>>,
    passed: Vec<Trial<'a>>,
    size: u64,
    states_per_trial: u64,
    allowance: u64,
}

impl<'a> FixSearch<'a> {
    pub fn new(context: &'a Context<'a>, options: &'a Options, findings: &'a [Fault], states: u64) -> Self {
        let size = (context.diagram.nodes.len() + context.diagram.flows.len()) as u64;
        Self {
            context,
            options,
            platform: Platform::of(context.diagram, options.platform),
            findings,
            before: Violations::of(context.analysis),
            tried: FxHashSet::default(),
            passed: Vec::new(),
            size,
            states_per_trial: (GROWTH * (size + states) + BASE_STATES).min(options.max_states),
            allowance: (ANALYSES * (size + states) + BASE_ALLOWANCE)
                .min(ANALYSES * size + options.max_states / 2),
        }
    }

    pub fn try_all(&mut self) {
        let mut seen: Vec<&Fault> = Vec::new();
        for (finding, fault) in self.findings.iter().enumerate() {
            if self.allowance == 0 {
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
                self.allowance = self.allowance.saturating_sub(self.size / 4 + 1);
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
        let serves = |trial: &&Trial| {
            kind.unless.contains(&trial.kind.name) && trial.removed.binary_search(&finding).is_ok()
        };
        let serving = || self.passed.iter().filter(serves);
        self.allowance == 0
            || serving().any(|trial| trial.evidence < Evidence::Guess)
            || serving().filter(|trial| trial.kind.name == kind.name).count() > 1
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
    ) -> Option<Trial<'a>> {
        let Candidate { title, changes, evidence } = candidate;
        let (context, platform) = (self.context, self.platform);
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

        let mut budget = Budget::new(self.states_per_trial.min(self.allowance.max(BASE_STATES)));
        // The reduced search gives the same faults sooner, whichever search the caller asked for.
        let analysis =
            decide(&Model::with_options(&draft.diagram, self.options), Reductions::ALL, &mut budget);
        self.allowance = self.allowance.saturating_sub(self.size + budget.spent());

        let after = Violations::of(&analysis);
        let removed: Vec<_> =
            (0..self.findings.len()).filter(|&finding| !after.include(&self.findings[finding])).collect();
        if removed.is_empty() || !is_improvement(context, &self.before, &draft, &analysis, &after) {
            return None;
        }
        let (asked, silencer) = (&self.options.properties, Silencer::new(&draft.diagram, self.options));
        let is_reported =
            |fault: &&Fault| asked.contains(&fault.cause.property()) && !silencer.silences(fault);
        let findings_left = analysis.faults.iter().filter(is_reported).count();
        let makes_sound = asked.iter().all(|&property| analysis.status(property) == Status::Holds);
        let is_executed = changed.iter().any(|&node| platform.at(&draft.diagram, node) != Platform::None);
        let on_engine = || {
            caution(context, fault, &changes, &analysis)
                .or_else(|| hang(&draft, self.options, self.states_per_trial))
        };
        let caution = is_executed.then(on_engine).flatten().or(version_caution);
        let site = changes.first()?.site(context);
        Some(Trial { kind, title, site, draft, removed, makes_sound, caution, evidence, findings_left })
    }

    /// Best first. Safety has no part in this: the fix that was meant comes first even if it needs a look.
    pub fn ranked(mut self) -> Vec<Trial<'a>> {
        self.passed.sort_by_key(|trial| {
            let Trial { kind: Kind { impact, .. }, evidence, makes_sound, findings_left, .. } = *trial;
            let intent = (*impact != Impact::Restores, evidence);
            (
                evidence == Evidence::Against,
                !makes_sound,
                findings_left,
                intent,
                *impact,
                trial.draft.edits.len(),
            )
        });
        self.passed
    }
}
