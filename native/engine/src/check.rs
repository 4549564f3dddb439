//! From a diagram to its report, fixes aside.

use std::collections::BTreeMap;

use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagram::{Diagram, EventDefinition, Node, NodeKind};
use crate::execution::decide_on_engine;
use crate::model::Model;
use crate::options::Options;
use crate::project::{Extent, File, Index, Outline};
use crate::property::{Property, Status};

use crate::reduce::Reductions;
use crate::report::{Limit, Notice, PropertyResult, Report};
use crate::rules::{self, Problem, Sifted, Silencer, Subject};
use crate::variables::Variables;

pub struct Checked<'c> {
    pub model: Model<'c>,
    pub analysis: Analysis,
    pub options: &'c Options,
    pub found: Sifted,
    notices: Vec<Notice>,
    limits: Vec<Limit>,
}

pub fn check_diagram<'c>(diagram: &'c Diagram<'c>, options: &'c Options) -> Checked<'c> {
    let model = Model::with_options(diagram, options);
    let variables = Variables::new(&model, options);
    let analysis = decide_on_engine(
        &variables,
        Reductions::all_if(options.reduce),
        &mut Budget::new(options.max_states),
    );
    let subject = Subject::new(variables, &analysis, options);
    let mut found = rules::in_file(&subject);
    let with_names = rules::consistent_variable_names::RULE.is_asked(options);
    let has_links = |node: &Node| (with_names && node.executable) || calls_or_throws(node);
    if !options.in_project && diagram.nodes.iter().any(has_links) {
        let file = (String::new(), Some(Outline::new(&subject.variables, Extent::OneFile, with_names)));
        found.extend(rules::in_project(&Index::new(&[file], Extent::OneFile, options)));
    }
    let (found, notices) = (rules::sift(found, &subject.silencer), rules::notices(&subject));
    let limits = rules::limits(&subject);
    Checked { model, analysis, options, found, notices, limits }
}

fn calls_or_throws(node: &Node) -> bool {
    let is_error = |definition: &_| matches!(definition, EventDefinition::Error(_));
    node.kind == NodeKind::CallActivity
        || (node.kind == NodeKind::EndEvent && node.definitions.iter().any(is_error))
}

/// What the project adds to the reports of its files, by their index.
pub fn link(files: &[File], options: &Options) -> Vec<(usize, Report)> {
    let mut by_file: BTreeMap<usize, Vec<Problem>> = BTreeMap::new();
    for problem in rules::in_project(&Index::new(files, Extent::Project, options)) {
        by_file.entry(problem.file).or_default().push(problem);
    }
    let silencer = Silencer::new(options);
    let report = |(file, found)| (file, rules::sift(found, &silencer).add_to(Report::default()));
    by_file.into_iter().map(report).collect()
}

impl Checked<'_> {
    pub fn into_report(self) -> Report {
        let Self { model, analysis, options, found, notices, limits } = self;
        let result = |property| PropertyResult {
            status: analysis.status(property),
            elements: model.diagram.ids(analysis.elements(property).iter().copied()),
        };
        found.add_to(Report {
            sound: options.properties.iter().all(|&property| analysis.status(property) == Status::Holds),
            properties: Property::ALL.into_iter().map(|property| (property, result(property))).collect(),
            platform: model.platform.family(),
            notices,
            limits,
            bounds_reached: model.diagram.ids(analysis.bounds_reached.iter().copied()),
            stats: analysis.stats,
            outline: options
                .in_project
                .then(|| Outline::new(&Variables::new(&model, options), Extent::Project, true).to_json()),
            ..Report::default()
        })
    }
}
