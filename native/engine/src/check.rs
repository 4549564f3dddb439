//! From a diagram to its report, fixes aside.

use rustc_hash::FxHashSet;

use crate::analysis::{Analysis, Fault, analyse_model};
use crate::budget::Budget;
use crate::diagram::{Diagram, Element, NodeId};
use crate::findings;
use crate::model::Model;
use crate::options::Options;
use crate::reduce::Reductions;
use crate::report::{Ignored, PropertyResult, Report};
use crate::rules::{Property, Status};

pub struct Checked {
    pub report: Report,
    /// The fault of each of the report's findings.
    pub faults: Vec<Fault>,
    pub analysis: Analysis,
}

pub fn check_diagram(diagram: &Diagram, options: &Options) -> Checked {
    let model = Model::new(diagram, options.receivers);
    let analysis =
        analyse_model(&model, Reductions::all_if(options.reduce), &mut Budget::new(options.max_states));
    let silencer = Silencer::new(diagram, options);
    let is_asked = |property| options.properties.contains(&property);
    let result = |property| PropertyResult {
        status: analysis.status(property),
        elements: findings::ids(diagram, analysis.elements(property).iter().copied()),
    };
    let mut report = Report {
        sound: options.properties.iter().all(|&property| analysis.status(property) == Status::Holds),
        properties: Property::ALL.into_iter().map(|property| (property, result(property))).collect(),
        notices: findings::notices(&model),
        bounds_reached: findings::ids(diagram, analysis.bounds_reached.iter().copied()),
        stats: analysis.stats,
        ..Report::default()
    };

    let mut faults = Vec::new();
    for fault in analysis.faults.iter().filter(|fault| is_asked(fault.cause.property())) {
        if silencer.silences(fault) {
            report.ignored.push(Ignored {
                property: fault.cause.property(),
                id: diagram.id_of(fault.element).to_owned(),
            });
        } else {
            report.findings.push(findings::finding(&model, fault));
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
            report.ignored.push(Ignored { property, id: undecided.id });
        } else {
            report.undecided.push(undecided);
        }
    }
    Checked { report, faults, analysis }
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
        let marked = match fault.element {
            Element::Node(node) => self.diagram.nodes[node].ignored,
            Element::Flow(flow) => self.diagram.flows[flow].ignored,
            Element::MessageFlow(_) => return false,
        };
        marked.contains(fault.cause.property()) || self.ids.contains(self.diagram.id_of(fault.element))
    }

    fn silences_process(&self, process: NodeId, property: Property) -> bool {
        let node = &self.diagram.nodes[process];
        let pool = self.diagram.pool_of(process).map(|pool| (&pool.id, pool.ignored));
        pool.into_iter()
            .chain([(&node.id, node.ignored)])
            .any(|(id, marked)| marked.contains(property) || self.ids.contains(&**id))
    }
}
