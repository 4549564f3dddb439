//! Fixes of hazards, which are tried before they are offered.

mod conditions;

use self::conditions::ConditionFixes;
use crate::check::Checked;
use crate::diagram::Diagram;
use crate::hazards::Hazard;
use crate::options::Options;
use crate::read::Layout;
use crate::rules::HazardRule;

/// Gives each hazard of the file itself its fixes, best first.
pub fn attach(diagram: &Diagram, _layout: &Layout, options: &Options, checked: &mut Checked) {
    let mut conditions = None;
    let fixes_of = |hazard: &Hazard| match hazard.rule {
        HazardRule::NoDeadBranches | HazardRule::CompleteConditions => {
            conditions.get_or_insert_with(|| ConditionFixes::new(diagram, options, checked)).of(hazard)
        }
        _ => Vec::new(),
    };
    let fixes: Vec<_> = checked.hazards.iter().map(fixes_of).collect();
    checked.report.hazards.iter_mut().zip(fixes).for_each(|(hazard, fixes)| hazard.fixes = fixes);
}
