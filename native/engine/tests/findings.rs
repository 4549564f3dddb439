//! What a finding says: where it sits, its sentence, what is related, and its trace.

mod support;

use soundness_engine::internals::{Finding, Options, Property, Status};
use support::report;

fn findings(sketch: &str) -> Vec<Finding> {
    report(sketch, &Options::default()).findings
}

#[track_caller]
fn says(sketch: &str, expected: &[&str]) {
    for reduce in [false, true] {
        let findings = report(sketch, &Options { reduce, ..Options::default() }).findings;
        let lines: Vec<_> = findings.iter().map(|f| format!("{} {}: {}", f.kind, f.id, f.message)).collect();
        assert_eq!(lines, expected, "reduce: {reduce}");
    }
}

fn steps(finding: &Finding) -> String {
    finding.trace.iter().flatten().map(|step| step.id.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_blocked_join_names_what_takes_the_token_elsewhere() {
    says(
        "start > xor[name=Approved?] > a, b > and > end",
        &[r#"blocked-join and: Waits forever: "Approved?" picks one branch, but this gateway needs both"#],
    );
    says(
        "start > and1 > a[name=Pack], b, c > and2; on[@a timer]",
        &[
            r#"blocked-join and2: Waits forever: the event on "Pack" cuts off a branch, but this gateway needs all"#,
        ],
    );
    says(
        "start > a[name=Pack] > xor, b; xor > c, end; b, c > and",
        &[
            r#"blocked-join and: Waits forever: the gateway after "Pack" picks one branch, but this gateway needs both"#,
        ],
    );
}

#[test]
fn a_gateway_is_named_by_its_neighbour_however_large_the_diagram() {
    let many: Vec<_> = (0..2100).map(|task| format!("t{task}")).collect();
    says(
        &format!("start > {} > a[name=Pack] > xor > b, c > and", many.join(" > ")),
        &[
            r#"blocked-join and: Waits forever: the gateway after "Pack" picks one branch, but this gateway needs both"#,
        ],
    );
}

#[test]
fn a_doubling_beside_an_event_that_ends_its_path_has_a_finding() {
    let reason = r#"Runs twice: "and" starts parallel branches, but "race" does not wait for all"#;
    let fork = "start > and > a, b > race > catch1[timer]";
    says(&format!("{fork}, c"), &[&format!("double-token race-c: {reason}")]);
    says(&format!("{fork}, catch2[timer]; catch2 > c"), &[&format!("double-token catch2-c: {reason}")]);
}

#[test]
fn a_doubling_is_one_finding_with_the_flows_that_inherit_it() {
    let sketch = "start > and[name=Fork] > a, b > xor[name=Merge] > c > end";
    says(
        sketch,
        &[
            r#"double-token xor-c: Runs twice: "Fork" starts parallel branches, but "Merge" does not wait for all"#,
            r#"double-end end: Ends twice: "Fork" starts parallel branches, but "Merge" does not wait for all"#,
        ],
    );
    assert_eq!(findings(sketch)[0].related, ["c-end"]);
}

#[test]
fn nodes_that_wait_for_the_stuck_one_are_related() {
    let findings = findings(
        "pool1 { start1 > xor > a, b > and > end1[message] }; pool2 { start2 > catch[message] }; end1 ~> catch",
    );
    assert_eq!(
        findings.iter().map(|f| (f.id.as_str(), f.related.clone())).collect::<Vec<_>>(),
        [("and", vec!["catch".to_owned()])]
    );
}

#[test]
fn waiting_for_a_message_or_signal_names_the_other_side() {
    says(
        "pool1 { start1 > recv }; pool2 { start2 > xor > send, end }; send ~> recv",
        &[r#"message-not-sent recv: Waits forever: "xor" can bypass "send", which sends the message"#],
    );
    says(
        "pool1 { start1 > catch1[message] > end1 }; pool2 { start2 > catch2[message] > end2 }; end1 ~> catch2; end2 ~> catch1",
        &[r#"circular-wait catch1: Waits forever: this and "catch2" wait for each other"#],
    );
    says(
        "pool1 { start1 > catch[message] }; pool2 { start2 > send }",
        &["missing-message-flow catch: Waits forever: no message flow leads here"],
    );
    says(
        "process1 { start1 > throw[signal=s] }; process2 { start2 > a > catch[signal=s] }",
        &[r#"missed-signal catch: Waits forever: the signal from "throw" can come too early or not at all"#],
    );
}

#[test]
fn a_finding_that_a_loose_arrow_causes_names_it() {
    let sketch = "start > a > _; b > end";
    says(
        sketch,
        &[r#"unconnected b: Never runs: the loose arrow "a-_" from "a" is not attached to anything"#],
    );
    assert_eq!(findings(sketch)[0].related, ["a-_"]);
    says(
        "start > and1 > a, b; a > and2; b > _; xor > and2",
        &[r#"blocked-join and2: Waits forever: the loose arrow "b-_" from "b" is not attached to anything"#],
    );
}

#[test]
fn a_dead_subprocess_is_one_finding() {
    let findings = findings("start > end; sub { start1 > a > b }");
    assert_eq!(
        (findings.len(), findings[0].related.join(" "), findings[0].trace.is_none()),
        (1, "a b".to_owned(), true)
    );
}

#[test]
fn long_labels_are_cut_and_kept_on_one_line() {
    let message =
        &findings("start > xor[name=Is_the_amount_above_the_limit_that_needs_approval?] > a, b > and")[0]
            .message;
    assert!(message.contains(r#" "Is the amount above the limit t…" "#), "{message}");
}

#[test]
fn a_trace_leaves_out_what_the_violation_does_not_need() {
    for reduce in [false, true] {
        let first = |sketch| steps(&report(sketch, &Options { reduce, ..Options::default() }).findings[0]);
        assert_eq!(
            first("start > and > a, b, c, d; a, b > xor > e; c > xor2 > f, g"),
            "start and a xor b xor"
        );
        assert_eq!(first("start > and1 > other, xor; other > more; xor > a, b > and2"), "start and1 xor a");
        assert_eq!(
            first("start > xor1 > a > xor2 > xor1, xor3; xor3 > b, c > and"),
            "start xor1 a xor2 xor3 b"
        );
    }
}

#[test]
fn a_step_says_which_flows_and_activities_it_empties_and_fills() {
    let finding = &findings("start > and1 > sub, b > and2; sub { start1 > a }; on[@sub timer] > end")[0];
    let cancel = finding.trace.iter().flatten().find(|step| step.id == "on").unwrap();
    assert_eq!(
        (cancel.takes.join(" "), cancel.gives.join(" ")),
        ("sub start1-a".to_owned(), "on-end".to_owned())
    );
}

#[test]
fn silencing_drops_a_finding_but_not_the_verdict() {
    let ignore = Options { ignore: vec!["and".to_owned()], ..Options::default() };
    for (sketch, options) in
        [("start > xor > a, b > and", &ignore), ("start > xor > a, b > and[ignore]", &Options::default())]
    {
        let report = report(sketch, options);
        assert_eq!((report.findings.len(), report.ignored.len(), report.sound), (0, 1, false));
        assert_eq!(report.properties[&Property::OptionToComplete].status, Status::Violated);
    }
    assert_eq!(findings("start > xor > a, b > and[ignore=safeness]").len(), 1);
}

#[test]
fn only_the_properties_asked_for_give_findings() {
    let report = report(
        "start > and > a, b > end",
        &Options { properties: vec![Property::Safeness], ..Options::default() },
    );
    assert_eq!((report.sound, report.findings.len()), (true, 0));
}
