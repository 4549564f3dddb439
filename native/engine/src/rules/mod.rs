//! What is worth saying about a diagram. Each rule is one file, and nothing else puts a problem into words.

mod shared;
pub mod words;

pub use shared::{Problem, Rule, Sifted, Silencer, Subject, limits, notices, sift};

use crate::project::Index;

/// rustfmt does not look into a macro, so `.ci/run` names these files to it.
macro_rules! register {
    ($($file:ident,)*) => {
        $(pub mod $file;)*
        /// In the order of their reports. The build hands this table to JavaScript.
        pub static RULES: &[&Rule] = &[$(&$file::RULE),*];
    };
}

register! {
    safeness,
    option_to_complete,
    proper_completion,
    no_dead_activities,
    no_dead_branches,
    complete_conditions,
    no_runaway_loops,
    resolvable_calls,
    no_uncaught_errors,
    no_message_races,
    no_engine_hangs,
    no_ineffective_elements,
    consistent_variable_names,
    no_unset_variables,
    no_lost_writes,
}

/// What the rules that are asked for find in the file itself.
pub fn in_file(subject: &Subject) -> Vec<Problem> {
    let is_executable = subject.model.diagram.nodes.iter().any(|node| node.executable);
    let rules = RULES
        .iter()
        .filter(|rule| rule.is_asked(subject.options) && (rule.property.is_some() || is_executable));
    rules.filter_map(|rule| rule.in_file).flat_map(|find| find(subject)).collect()
}

/// What they find between the processes of a project.
pub fn in_project(index: &Index) -> Vec<Problem> {
    let rules = RULES.iter().filter(|rule| rule.is_asked(index.options));
    rules.filter_map(|rule| rule.in_project).flat_map(|find| find(index)).collect()
}
