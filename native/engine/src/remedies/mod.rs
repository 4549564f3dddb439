//! Fixes of hazards, which are tried before they are offered.

mod conditions;
mod engine;
mod engine_trial;

use self::conditions::ConditionFixes;
use crate::check::Checked;
use crate::diagram::Diagram;
use crate::fixes::Context;
use crate::hazards::Hazard;
use crate::options::Options;
use crate::read::Layout;
use crate::rules::HazardRule;

/// Gives each hazard of the file itself its fixes, best first.
pub fn attach(diagram: &Diagram, layout: &Layout, options: &Options, checked: &mut Checked) {
    let (mut conditions, mut context) = (None, None);
    let fixes_of = |hazard: &Hazard| match hazard.rule {
        HazardRule::NoDeadBranches | HazardRule::CompleteConditions => {
            conditions.get_or_insert_with(|| ConditionFixes::new(diagram, options, checked)).of(hazard)
        }
        HazardRule::NoEngineHangs => {
            let context = context.get_or_insert_with(|| Context::new(diagram, layout, &checked.analysis));
            engine::fixes(context, options, checked, hazard)
        }
        _ => Vec::new(),
    };
    let fixes: Vec<_> = checked.hazards.iter().map(fixes_of).collect();
    checked.report.hazards.iter_mut().zip(fixes).for_each(|(hazard, fixes)| hazard.fixes = fixes);
}
