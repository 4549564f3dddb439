//! What a finding says: where it sits, its sentence, what is related, and its trace.

mod support;

use soundness_engine::internals::{Element, Finding, Names, Options, Property, Status, read_xml};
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
            r#"blocked-join and2: Waits forever: the timer event on "Pack" cuts off a branch, but this gateway needs all"#,
        ],
    );
    says(
        "start > a[name=Pack] > xor, b; xor > c, end; b, c > and",
        &[
            r#"blocked-join and: Waits forever: the exclusive gateway after "Pack" picks one branch, but this gateway needs both"#,
        ],
    );
}

#[test]
fn a_gateway_is_named_by_its_neighbour_however_large_the_diagram() {
    let many: Vec<_> = (0..2100).map(|task| format!("t{task}")).collect();
    says(
        &format!("start > {} > a[name=Pack] > xor > b, c > and", many.join(" > ")),
        &[
            r#"blocked-join and: Waits forever: the exclusive gateway after "Pack" picks one branch, but this gateway needs both"#,
        ],
    );
}

#[test]
fn a_doubling_beside_an_event_that_ends_its_path_has_a_finding() {
    let reason = r#"Runs twice: "and" starts parallel branches, but "race" does not wait for all of them"#;
    let fork = "start > and > a, b > race > catch1[timer]";
    says(&format!("{fork}, c"), &[&format!("double-token race-c: {reason}")]);
    says(&format!("{fork}, catch2[timer]; catch2 > c"), &[&format!("double-token catch2-c: {reason}")]);
}

#[test]
fn a_doubling_beside_an_event_with_two_flows_into_it_has_a_trace() {
    let sketch = "start > and > a, b > race > catch[timer]; race > c; race > catch";
    assert!(findings(sketch)[0].trace.is_some());
}

#[test]
fn a_doubling_beside_a_way_to_a_terminate_end_has_a_trace() {
    let sketch = "start > and > a, b > race > catch1[timer], catch2[timer]; catch1 > xor; catch2 > c > xor > end[terminate]";
    assert!(findings(sketch)[0].trace.is_some());
}

#[test]
fn a_doubling_is_one_finding_with_the_flows_that_inherit_it() {
    let sketch = "start > and[name=Fork] > a, b > xor[name=Merge] > c > end";
    says(
        sketch,
        &[
            r#"double-token xor-c: Runs twice: "Fork" starts parallel branches, but "Merge" does not wait for all of them"#,
            r#"double-end end: Ends twice: "Fork" starts parallel branches, but "Merge" does not wait for all of them"#,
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
        "pool1 { start1 > catch1[message] > end1 }; pool2 { start2 > catch2[message name=Reply] > end2 }; end1 ~> catch2; end2 ~> catch1",
        &[r#"circular-wait catch1: Waits forever: this and "Reply" wait for each other"#],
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
    says(sketch, &[r#"unconnected b: Never runs: the loose arrow from "a" is not attached to anything"#]);
    assert_eq!(findings(sketch)[0].related, ["a-_"]);
    says(
        "start > and1 > a, b; a > and2; b > _; xor > and2",
        &[r#"blocked-join and2: Waits forever: the loose arrow from "b" is not attached to anything"#],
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
fn long_labels_are_cut_between_words_and_kept_on_one_line() {
    let message =
        &findings("start > xor[name=Is_the_amount_above_the_limit_that_needs_approval?] > a, b > and")[0]
            .message;
    assert!(message.contains(r#" "Is the amount above the limit…" "#), "{message}");
}

#[test]
fn an_element_with_a_generated_id_is_named_by_kind_and_place() {
    let blocked = |split| {
        format!("blocked-join and7: Waits forever: {split} picks one branch, but this gateway needs both")
    };
    says("start7 > xor7 > t1, t2 > and7", &[&blocked("the exclusive gateway after the start event")]);
    says(
        "start7 > xor6 > t0[name=Pack] > t3 > xor7 > t1, t2 > and7",
        &[&blocked(r#"the exclusive gateway with the id "xor7""#)],
    );
    says(
        "start7 > t1[name=Pack] > xor6[name=Ok?] > t2[name=Ship] > xor7[name=Ok?] > t3, t4 > and7",
        &[&blocked(r#"the exclusive gateway "Ok?" after "Ship""#)],
    );
}

#[test]
fn no_two_elements_have_one_name() {
    let long = "Photograph_the_archaeological_site";
    let alike = format!(
        "start > xor1 > a[name={long}_by_day], b[name={long}_by_night] > and1 > c[name={long}_by_day]"
    );
    let generated = (0..300).map(support::random::xml);
    for xml in generated.chain([support::sketch::to_xml(&alike)]) {
        let mut diagram = read_xml(&xml).unwrap();
        for (index, node) in diagram
            .nodes
            .iter_mut()
            .enumerate()
            .filter(|(index, node)| index % 3 == 0 && node.name.is_empty())
        {
            node.name = format!("Step {}", index % 7).into();
        }
        let names = Names::new(&diagram);
        let elements =
            (0..diagram.nodes.len()).map(Element::Node).chain((0..diagram.flows.len()).map(Element::Flow));
        let mut all: Vec<_> = elements.map(|element| names.of(element)).collect();
        all.sort();
        assert_eq!(all.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}

#[test]
fn an_activity_that_gets_two_tokens_opens_a_second_copy() {
    says(
        "start > a[name=a] > b; on[@a timer side name=Daily] > a",
        &[
            r#"double-token a-b: Runs twice: "Daily" starts an extra branch, which opens a second copy of "a""#,
        ],
    );
    says(
        "start > and > a, b > c > d",
        &[
            r#"double-token c-d: Runs twice: "and" starts parallel branches, and each opens its own copy of "c""#,
        ],
    );
}

#[test]
fn branches_that_meet_through_a_link_are_traced_to_their_split() {
    says(
        "start > and > throw1[link=A], a; a > throw2[link=A]; catch[link=A] > b",
        &[
            r#"double-token catch-b: Runs twice: "and" starts parallel branches, but "catch" does not wait for all of them"#,
        ],
    );
}

#[test]
fn a_surplus_token_is_shown_after_its_join_has_fired() {
    for reduce in [false, true] {
        let sketch = "start > and1 > a, b, c; b, c > xor; a, xor > and2 > d";
        let finding = &report(sketch, &Options { reduce, ..Options::default() }).findings[1];
        assert_eq!(
            finding.message,
            r#"Waits forever: a surplus token from "xor" is left after this gateway has fired"#
        );
        let count = |id| steps(finding).split(' ').filter(|&step| step == id).count();
        assert_eq!((count("xor"), count("and2")), (2, 1));
    }
}

#[test]
fn a_mistyped_link_is_one_finding_with_both_spellings() {
    let sketch = "start > throw[link=Baking]; catch[link=Bakng] > a > end[error]; catch2[link=Selling]
                  handler { start2[error] > b }";
    says(
        sketch,
        &[r#"broken-link throw: Gets stuck: this link is named "Baking", but its catch event "Bakng""#],
    );
    assert_eq!(findings(sketch)[0].related, ["catch", "a", "handler", "b"]);
    let only_dead = Options { properties: vec![Property::NoDeadActivities], ..Options::default() };
    assert_eq!(report(sketch, &only_dead).findings[0].message, r#"Never runs: no link leads to "catch""#);
    says(
        "start > throw[link=Baking]; catch1[link=Selling]; catch2[link=Storing]",
        &[r#"broken-link throw: Gets stuck: no link catch event beside it is named "Baking""#],
    );
}

#[test]
fn a_handler_whose_throw_comes_too_early_names_its_host() {
    says(
        "start > throw[compensate] > a; on[@a compensate] -- refund[undo]",
        &[r#"never-compensated refund: Never runs: compensation is never thrown after "a" has completed"#],
    );
    says(
        "start > sub; sub { start1 > a; on1[@a compensate] -- refund[undo] }; on2[@sub timer] > throw[compensate]",
        &[
            r#"never-compensated refund: Never runs: compensation is never thrown after both "a" and "sub" around it have completed"#,
        ],
    );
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
