//! Makes a diagram an executable one of Camunda 7, with conditions that depend on each other.

use soundness_engine::internals::{
    Diagram, NodeKind, Options, Property, Report, Script, Status, check_diagram,
};

use crate::comparison::Tally;

const CONDITIONS: [&str; 12] =
    ["a", "!a", "a", "b", "a && b", "!a || b", "n > 1", "n > 2", "n <= 1", "n == 2", "true", "false"];

pub fn add(diagram: &mut Diagram, seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    diagram.vendor.used.add(soundness_engine::internals::Maker::Camunda);
    diagram.nodes.iter_mut().for_each(|node| node.executable = node.kind == NodeKind::Process);
    for flow in &mut diagram.flows {
        let is_inclusive =
            flow.source.is_some_and(|source| diagram.nodes[source].kind == NodeKind::InclusiveGateway);
        flow.conditional |= rng.u8(..8) < if is_inclusive { 7 } else { 3 };
        let text = format!("${{{}}}", CONDITIONS[rng.usize(..CONDITIONS.len())]).into();
        flow.condition = flow.conditional.then(|| Box::new(Script { text, ..Script::default() }));
    }
}

/// Whole reports, in which a question that is asked twice gets one answer.
pub fn compare_reports(diagram: &Diagram, tally: &mut Tally) -> Result<(), String> {
    let report = |reduce, max_states| {
        check_diagram(diagram, &Options { reduce, max_states, hazards: Some(vec![]), ..Options::default() })
            .into_report()
    };
    let assumes =
        |report: &Report| report.notices.iter().any(|notice| notice.message.starts_with("It is assumed"));
    let reduced = report(true, 20_000);
    if !assumes(&reduced) {
        return Ok(());
    }
    *tally.counts.entry("assumed one answer".into()).or_default() += 1;
    let full = report(false, 20_000);
    let is_exact = full.stats.states < 1_000 && full.undecided.is_empty() && full.bounds_reached.is_empty();
    for property in Property::ALL {
        let [own, other] = [&reduced, &full].map(|report| report.properties[&property].status);
        let has_finding = reduced.findings.iter().any(|finding| finding.property == property);
        if (is_exact && own != other) || (has_finding && own != Status::Violated) {
            return Err(format!("with one answer, {} is {own:?}, and {other:?} unreduced", property.name()));
        }
    }
    Ok(())
}
