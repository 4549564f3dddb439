//! Calls and errors between processes, in one file or across several.
//!
//! Each file gives an outline, with no search. The rules see nothing but outlines, and a file that stands
//! alone is a project of one.

mod clauses;
mod index;
mod outline;
mod recursion;
mod resolvable_calls;
mod similar;
mod uncaught_errors;
mod verdicts;

pub use outline::Outline;
pub use verdicts::FileVerdict;

pub use similar::nearly_same;

use self::index::{Extent, Index};
use self::verdicts::Verdicts;
use crate::diagram::{EventDefinition, Node, NodeKind};
use crate::model::Model;
use crate::options::Options;
use crate::report::Report;
use crate::rules::HazardRule;

type Find = fn(&Index, &mut Verdicts);

const RULES: [(HazardRule, Find); 3] = [
    (HazardRule::NoRunawayLoops, recursion::find),
    (HazardRule::ResolvableCalls, resolvable_calls::find),
    (HazardRule::NoUncaughtErrors, uncaught_errors::find),
];

/// A file's name, and its outline unless it cannot be read.
pub type File = (String, Option<Outline>);

/// Adds the hazards of a file that stands alone or, for a file of a project, its outline.
pub fn add_to(report: &mut Report, model: &Model, options: &Options) {
    let calls_or_throws = |node: &Node| {
        node.kind == NodeKind::CallActivity
            || node.kind == NodeKind::EndEvent
                && node.definitions.iter().any(|definition| matches!(definition, EventDefinition::Error(_)))
    };
    if options.in_project {
        report.outline = Some(Outline::new(model).to_json());
    } else if RULES.iter().any(|(rule, _)| options.hazards.contains(rule))
        && model.diagram.nodes.iter().any(calls_or_throws)
    {
        let file = (String::new(), Some(Outline::of_lone_file(model)));
        for (_, verdict) in judge(&[file], Extent::OneFile, options) {
            report.hazards.extend(verdict.hazards);
            report.ignored.extend(verdict.ignored);
        }
    }
}

/// What the project adds to the reports of its files, by their index.
pub fn link(files: &[File], options: &Options) -> Vec<(usize, FileVerdict)> {
    judge(files, Extent::Project, options)
}

fn judge(files: &[File], extent: Extent, options: &Options) -> Vec<(usize, FileVerdict)> {
    let index = Index::new(files, extent, options);
    let mut verdicts = Verdicts::new(options);
    for (_, find) in RULES.iter().filter(|(rule, _)| options.hazards.contains(rule)) {
        find(&index, &mut verdicts);
    }
    verdicts.into_files()
}
