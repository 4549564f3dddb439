//! Applies the best fix to a file until none is left.

use std::borrow::Cow;

use serde::Serialize;

use super::{Context, Drawer, of_findings};
use crate::check::{Checked, check_diagram};
use crate::error::Error;
use crate::options::Options;
use crate::platform::as_engine_reads;
use crate::read::{read_layout, read_xml};
use crate::report::{Fix, Report};
use crate::rewrite;

#[derive(Serialize)]
pub struct Fixed<'a> {
    #[serde(skip)]
    pub xml: Cow<'a, str>,
    pub applied: Vec<Fix>,
    /// About the result.
    pub report: Report,
}

/// Ends, because every fix that is offered makes progress: see `improvement::is_improvement`.
pub fn fix<'a>(xml: &'a str, options: &Options) -> Result<Fixed<'a>, Error> {
    let (mut xml, mut applied) = (Cow::Borrowed(xml), Vec::new());
    loop {
        let diagram = as_engine_reads(read_xml(&xml)?, options.platform);
        let mut checked = check_diagram(&diagram, options);
        let Some(fix) = best_fix(&mut checked, &xml)? else {
            let report = checked.into_report();
            return Ok(Fixed { xml, applied, report });
        };
        xml = rewrite::apply(&xml, &fix.edits)?.into();
        applied.push(fix);
    }
}

/// If there is none, the findings get the fixes that are left to the user.
fn best_fix(checked: &mut Checked, xml: &str) -> Result<Option<Fix>, Error> {
    if checked.found.problems.iter().all(|problem| problem.fault.is_none()) {
        return Ok(None);
    }
    let layout = read_layout(xml)?;
    let context = Context::new(checked, &layout);
    let (mut all, best) = of_findings(&context, &mut Drawer::new(&context));
    let best = best.map(|place| all[place].swap_remove(0));
    checked.found.problems.iter_mut().zip(all).for_each(|(problem, fixes)| problem.fixes.extend(fixes));
    Ok(best)
}
