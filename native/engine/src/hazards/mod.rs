//! The rules about what happens on an engine, a file each. None of them changes a verdict.

mod complete_conditions;
mod dead_branches;
mod engine_hangs;
mod example;
mod known;
mod message_races;
mod notices;
mod runaway_loops;
mod words;

pub use engine_hangs::{AWAITED_TOKEN_LEAVES, WAITS_ROUND_LOOP};

use std::collections::BTreeMap;

pub use complete_conditions::NO_FLOW_TAKEN;
pub use dead_branches::SHADOWED;
pub use words::flow_name;

use crate::analysis::Analysis;
use crate::diagram::{Element, NodeId};
use crate::findings::{self, Names};
use crate::model::Model;
use crate::options::Options;
use crate::report;
use crate::rules::HazardRule;
use crate::trace::Step;

type Finder = fn(&Subject, &mut Found);

/// The rules that look at one file. Those about calls are in `project`.
const RULES: [(HazardRule, Finder); 5] = [
    (HazardRule::NoDeadBranches, dead_branches::find),
    (HazardRule::CompleteConditions, complete_conditions::find),
    (HazardRule::NoRunawayLoops, runaway_loops::find),
    (HazardRule::NoMessageRaces, message_races::find),
    (HazardRule::NoEngineHangs, engine_hangs::find),
];

/// What a rule looks at.
pub struct Subject<'s> {
    pub model: &'s Model<'s>,
    pub analysis: &'s Analysis,
    pub options: &'s Options,
    pub names: &'s Names<'s>,
}

impl Subject<'_> {
    /// The node is in an executable process, and has not been shown to be dead.
    pub fn may_execute(&self, node: NodeId) -> bool {
        (self.analysis.ran[node] || !self.analysis.undecided.is_empty())
            && self.model.diagram.is_executable(node)
    }

    /// Nobody would see a hazard of that rule on the node, so it is no reason to search less.
    pub fn is_silenced(&self, rule: HazardRule, node: NodeId) -> bool {
        let node = &self.model.diagram.nodes[node];
        node.ignored.contains(rule) || self.options.ignore.iter().any(|id| *id == node.id)
    }
}

#[derive(Default)]
pub struct Found {
    pub hazards: Vec<Hazard>,
    /// What a rule could not decide.
    pub notices: Vec<(Element, String)>,
}

#[derive(Clone, Debug)]
pub struct Hazard {
    pub rule: HazardRule,
    pub kind: &'static str,
    pub element: Element,
    pub message: String,
    pub related: Vec<Element>,
    pub trace: Option<Vec<Step>>,
    pub values: BTreeMap<String, serde_json::Value>,
}

impl Hazard {
    pub fn new(rule: HazardRule, kind: &'static str, element: Element, message: String) -> Self {
        Self { rule, kind, element, message, related: Vec::new(), trace: None, values: BTreeMap::new() }
    }

    pub fn to_report(&self, model: &Model) -> report::Hazard {
        let diagram = model.diagram;
        report::Hazard {
            rule: self.rule,
            kind: self.kind,
            id: diagram.id_of(self.element).to_owned(),
            message: self.message.clone(),
            related: findings::ids(diagram, self.related.iter().copied()),
            trace: self.trace.as_ref().map(|steps| findings::trace(diagram, steps)),
            values: self.values.clone(),
            elsewhere: Vec::new(),
            fixes: Vec::new(),
        }
    }
}

/// Runs the rules that the options ask for.
pub fn find(subject: &Subject) -> Found {
    let mut found = Found::default();
    if subject.model.diagram.nodes.iter().any(|node| node.executable) {
        let asked = RULES.iter().filter(|(rule, _)| subject.options.hazards.contains(rule));
        asked.for_each(|(_, find)| find(subject, &mut found));
        found.add_limits(subject);
        found.notices.sort();
        found.notices.dedup();
    }
    found
}
