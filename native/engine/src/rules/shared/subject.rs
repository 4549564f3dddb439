//! What a rule looks at, and how it points at what it finds.

use super::{Problem, Rule, Silencer};
use crate::analysis::{Analysis, Fault};
use crate::diagram::{Element, NodeId, Site};
use crate::model::Model;
use crate::options::Options;
use crate::property::Obstacle;
use crate::report::TraceStep;
use crate::rules::words::Names;
use crate::trace::Step;
use crate::variables::Variables;

pub struct Subject<'s> {
    pub model: &'s Model<'s>,
    pub analysis: &'s Analysis,
    pub options: &'s Options,
    pub variables: Variables<'s>,
    pub names: Names<'s>,
    pub silencer: Silencer<'s>,
}

impl<'s> Subject<'s> {
    pub fn new(variables: Variables<'s>, analysis: &'s Analysis, options: &'s Options) -> Self {
        let (model, names) = (variables.model, Names::new(variables.model.diagram));
        Self { model, analysis, options, variables, names, silencer: Silencer::new(options) }
    }

    /// The node is in an executable process, and has not been shown to be dead.
    pub fn may_execute(&self, node: NodeId) -> bool {
        (self.analysis.ran[node] || !self.analysis.undecided.is_empty())
            && self.model.diagram.is_executable(node)
    }

    pub fn problem(
        &self,
        rule: &'static Rule,
        kind: &'static str,
        element: Element,
        message: String,
    ) -> Problem {
        Problem::new(rule, kind, self.model.diagram.site(element), message)
    }

    /// `question` starts with "whether".
    pub fn undecided(
        &self,
        rule: &'static Rule,
        element: Element,
        question: &str,
        obstacle: Obstacle,
    ) -> Problem {
        let because = match obstacle {
            Obstacle::Budget => "there are too many ways to run it (raise maxStates)",
            Obstacle::Bound => "tokens or messages pile up beyond what is explored",
            Obstacle::Conditions => "the conditions are too large, or have too many cases",
            Obstacle::Unreadable => "a file cannot be read",
        };
        Problem::undecided(
            rule,
            self.model.diagram.site(element),
            obstacle,
            format!("Could not tell {question}: {because}"),
        )
    }

    pub fn ids(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<String> {
        self.model.diagram.ids(nodes.into_iter().map(Element::Node))
    }

    pub fn trace(&self, steps: &[Step]) -> Vec<TraceStep> {
        let diagram = self.model.diagram;
        let by_ids = |step: &Step| TraceStep {
            id: diagram.nodes[step.node].id.to_string(),
            takes: diagram.ids(step.takes.iter().copied()),
            gives: diagram.ids(step.gives.iter().copied()),
        };
        steps.iter().map(by_ids).collect()
    }

    /// The faults of a rule's property, each with the kind and message that `describe` gives, and then the
    /// processes in which its `question` is open.
    pub fn findings(
        &self,
        rule: &'static Rule,
        question: &str,
        describe: impl Fn(&Fault) -> (&'static str, String),
    ) -> Vec<Problem> {
        let diagram = self.model.diagram;
        let faults = self
            .analysis
            .faults
            .iter()
            .zip(0..)
            .filter(|(fault, _)| Some(fault.cause.property()) == rule.property);
        let findings = faults.map(|(fault, place)| {
            let (kind, message) = describe(fault);
            Problem {
                related: diagram
                    .ids(fault.related.iter().copied().chain(fault.loose_flow.map(Element::Flow))),
                trace: fault.trace.as_ref().map(|steps| self.trace(steps)),
                fault: Some(place),
                ..self.problem(rule, kind, fault.element, message)
            }
        });
        let open = self.analysis.undecided.iter().filter(|entry| Some(entry.0) == rule.property);
        let open = open.map(|&(_, process, obstacle)| {
            let mut problem = self.undecided(rule, Element::Node(process), question, obstacle);
            let pool = diagram.pool_of(process).map(|pool| Site {
                id: pool.id.to_string(),
                process: problem.site.process.clone(),
                markers: pool.markers.clone(),
            });
            problem.blamed = Vec::from_iter(pool.map(|pool| std::mem::replace(&mut problem.site, pool)));
            // A property that is violated is decided, even if there may be more to find.
            Problem { covered_by: vec![(rule.name, None)], ..problem }
        });
        findings.chain(open).collect()
    }
}
