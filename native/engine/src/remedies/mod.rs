//! Fixes of hazards, which are tried before they are offered.

use crate::check::Checked;
use crate::diagram::Diagram;
use crate::options::Options;
use crate::read::Layout;

/// Gives each hazard of the file itself its fixes, best first.
pub fn attach(_: &Diagram, _: &Layout, _: &Options, _: &mut Checked) {}
