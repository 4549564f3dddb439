//! Calls and errors between processes, in one file or across several.

use crate::model::Model;
use crate::options::Options;
use crate::report::Report;

/// Adds the hazards of a file that stands alone or, for a file of a project, its outline.
pub fn add_to(_: &mut Report, _: &Model, _: &Options) {}
