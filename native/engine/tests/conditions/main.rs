//! Conditions: how they are read, what they change in the verdicts, and the three rules about them.

mod brute_force;
mod hazards;
mod loops;
mod reading;
mod same_answers;
#[path = "../support/mod.rs"]
mod support;
mod verdicts;

use soundness_engine::internals::{Options, Report, check_xml};
use support::sketch::on_engine;

fn check(root: &str, sketch: &str, conditions: &[&str], settings: &[(&str, &str)]) -> Report {
    check_xml(&on_engine(root, sketch, conditions, settings), &Options::default()).unwrap()
}

/// A gateway with a flow to `t0`, `t1` and so on for each condition, and to `rest` by default if that is wanted.
fn split_sketch(gateway: &str, conditions: usize, with_default: bool) -> String {
    let targets: Vec<_> = (0..conditions).map(|index| format!("t{index}")).collect();
    let default = if with_default { format!("; {gateway} /> rest") } else { String::new() };
    format!("start > user > {gateway} ?> {}{default}", targets.join(", "))
}

fn check_split(root: &str, gateway: &str, conditions: &[&str], with_default: bool) -> Report {
    check(root, &split_sketch(gateway, conditions.len(), with_default), conditions, &[])
}

fn hazards(report: &Report) -> Vec<String> {
    report.hazards.iter().map(|hazard| format!("{}: {}", hazard.id, hazard.message)).collect()
}

fn findings(report: &Report) -> Vec<String> {
    report.findings.iter().map(|finding| format!("{} {}", finding.property.name(), finding.id)).collect()
}
