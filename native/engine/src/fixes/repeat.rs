//! Applies the best fix to a file until none is left.

use std::borrow::Cow;

use serde::Serialize;

use super::attach;
use crate::check::check_diagram;
use crate::error::Error;
use crate::options::Options;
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
        let diagram = read_xml(&xml)?;
        let mut checked = check_diagram(&diagram, options);
        let has_findings = !checked.report.findings.is_empty();
        let best =
            if has_findings { attach(&diagram, &read_layout(&xml)?, options, &mut checked) } else { None };
        let Some(finding) = best else { return Ok(Fixed { xml, applied, report: checked.report }) };
        let fix = checked.report.findings.swap_remove(finding).fixes.swap_remove(0);
        xml = rewrite::apply(&xml, &fix.edits)?.into();
        applied.push(fix);
    }
}
