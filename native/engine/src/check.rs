//! From a diagram to its report, fixes aside.

use rustc_hash::FxHashSet;

use crate::analysis::{Analysis, Fault, analyse_model};
use crate::budget::Budget;
use crate::diagram::{Diagram, Element, NodeId};
use crate::findings;
use crate::hazards::{self, Found, Hazard, Subject};
use crate::model::Model;
use crate::options::Options;
use crate::project;
use crate::questions::{self, Question};
use crate::reduce::Reductions;
use crate::report::{Ignored, Notice, PropertyResult, Report};
use crate::rules::{Property, Rule, Status};

pub struct Checked {
    pub report: Report,
    /// The fault of each of the report's findings.
    pub faults: Vec<Fault>,
    /// The same for its first hazards. Those about calls come after them.
    pub hazards: Vec<Hazard>,
    pub analysis: Analysis,
}

/// The four verdicts. A fix is judged by this too.
pub fn decide(model: &Model, reductions: Reductions, budget: &mut Budget) -> Analysis {
    decide_assuming(model, reductions, budget).0
}

/// Also gives the questions that were taken to have one answer.
fn decide_assuming(model: &Model, reductions: Reductions, budget: &mut Budget) -> (Analysis, Vec<Question>) {
    let mut analysis = analyse_model(model, reductions, budget);
    let assumed = questions::settle(model, &mut analysis, reductions, budget);
    (analysis, assumed)
}

pub fn check_diagram(diagram: &Diagram, options: &Options) -> Checked {
    let model = Model::with_options(diagram, options);
    let (analysis, assumed) =
        decide_assuming(&model, Reductions::all_if(options.reduce), &mut Budget::new(options.max_states));
    let silencer = Silencer::new(diagram, options);
    let is_asked = |property| options.properties.contains(&property);
    let result = |property| PropertyResult {
        status: analysis.status(property),
        elements: findings::ids(diagram, analysis.elements(property).iter().copied()),
    };
    let mut report = Report {
        sound: options.properties.iter().all(|&property| analysis.status(property) == Status::Holds),
        properties: Property::ALL.into_iter().map(|property| (property, result(property))).collect(),
        platform: model.platform,
        notices: findings::notices(&model),
        bounds_reached: findings::ids(diagram, analysis.bounds_reached.iter().copied()),
        stats: analysis.stats,
        ..Report::default()
    };

    let names = findings::Names::new(diagram);
    let mut faults = Vec::new();
    for fault in analysis.faults.iter().filter(|fault| is_asked(fault.cause.property())) {
        if silencer.silences(fault) {
            report.ignored.push(Ignored {
                property: fault.cause.property().into(),
                id: diagram.id_of(fault.element).to_owned(),
            });
        } else if !findings::is_implied(fault, &faults) {
            report.findings.push(findings::finding(&model, &names, fault));
            faults.push(fault.clone());
        }
    }
    // A property that is violated is decided, even if there may be more to find.
    let is_open = |property| is_asked(property) && analysis.status(property) == Status::Unknown;
    let is_all_silenced =
        |property| is_asked(property) && !report.findings.iter().any(|finding| finding.property == property);
    for &(property, process, reason) in
        analysis.undecided.iter().filter(|entry| is_open(entry.0) || is_all_silenced(entry.0))
    {
        let undecided = findings::undecided(diagram, property, process, reason);
        if silencer.silences_process(process, property) {
            report.ignored.push(Ignored { property: property.into(), id: undecided.id });
        } else {
            report.undecided.push(undecided);
        }
    }
    let hazards = add_hazards(
        &mut report,
        &Subject { model: &model, analysis: &analysis, options, names: &names },
        &assumed,
        &silencer,
    );
    project::add_to(&mut report, &model, options);
    Checked { report, faults, hazards, analysis }
}

/// Gives those that are not silenced.
fn add_hazards(
    report: &mut Report,
    subject: &Subject,
    assumed: &[Question],
    silencer: &Silencer,
) -> Vec<Hazard> {
    let id = |element| subject.model.diagram.id_of(element).to_owned();
    let mut found = hazards::find(subject);
    assumed.iter().for_each(|question| found.add_assumption(subject, question));
    let Found { hazards, notices } = found;
    let (silenced, hazards): (Vec<_>, Vec<_>) =
        hazards.into_iter().partition(|hazard| silencer.silences_rule(hazard.rule.into(), hazard.element));
    report.hazards.extend(hazards.iter().map(|hazard| hazard.to_report(subject.model)));
    report.ignored.extend(
        silenced.iter().map(|hazard| Ignored { property: hazard.rule.into(), id: id(hazard.element) }),
    );
    report.notices.extend(notices.into_iter().map(|(element, message)| Notice { id: id(element), message }));
    hazards
}

/// Tells which findings the `ignore` option and `soundness-ignore` lines drop.
pub struct Silencer<'s> {
    diagram: &'s Diagram<'s>,
    ids: FxHashSet<&'s str>,
}

impl<'s> Silencer<'s> {
    pub fn new(diagram: &'s Diagram<'s>, options: &'s Options) -> Self {
        Self { diagram, ids: options.ignore.iter().map(String::as_str).collect() }
    }

    /// Only the element that the finding sits on counts, so a marker never hides more than it says.
    pub fn silences(&self, fault: &Fault) -> bool {
        self.silences_rule(fault.cause.property().into(), fault.element)
    }

    pub fn silences_rule(&self, rule: Rule, element: Element) -> bool {
        let marked = match element {
            Element::Node(node) => self.diagram.nodes[node].ignored,
            Element::Flow(flow) => self.diagram.flows[flow].ignored,
            Element::MessageFlow(_) => return false,
        };
        marked.contains(rule) || self.ids.contains(self.diagram.id_of(element))
    }

    fn silences_process(&self, process: NodeId, property: Property) -> bool {
        let node = &self.diagram.nodes[process];
        let pool = self.diagram.pool_of(process).map(|pool| (&pool.id, pool.ignored));
        pool.into_iter()
            .chain([(&node.id, node.ignored)])
            .any(|(id, marked)| marked.contains(property) || self.ids.contains(&**id))
    }
}
