//! What `fix` may do unasked to a process that an engine runs, and what the engine would refuse.

use soundness_engine::internals::{Fix, Options, check_xml, fix};

use crate::support::sketch::to_xml;
use crate::{case, first_fixes, fixture};

fn on_engine(xml: &str, platform: &str, version: &str) -> String {
    let marks = format!(
        "xmlns:m=\"http://camunda.org/schema/modeler/1.0\" m:executionPlatform=\"Camunda {platform}\" m:executionPlatformVersion=\"{version}\""
    );
    let xml = xml.replace(" isExecutable=\"false\"", "").replacen(
        "definitions ",
        &format!("definitions {marks} "),
        1,
    );
    xml.replace("process id=", "process isExecutable=\"true\" id=")
}

fn on_camunda_7(xml: &str) -> String {
    on_engine(xml, "Platform", "7.22.0")
}

fn of_kind(xml: &str, kind: &str) -> Option<Fix> {
    let findings = check_xml(xml, &Options::default()).unwrap().findings;
    findings.into_iter().flat_map(|finding| finding.fixes).find(|fix| fix.kind == kind)
}

/// `None` for a safe fix.
#[track_caller]
fn caution(xml: &str, kind: &str) -> Option<String> {
    let fix = of_kind(xml, kind).unwrap_or_else(|| panic!("{kind} is not offered"));
    assert_eq!(
        serde_json::to_value(fix.safety).unwrap(),
        if fix.caution.is_some() { "unsafe" } else { "safe" }
    );
    fix.caution
}

#[test]
fn an_unsafe_fix_comes_first_with_its_reason_and_is_applied_only_when_asked_for() {
    for (name, kind, reason) in [
        ("parked-task", "add-sequence-flow", "to \"Drain the tank\", which it never did"),
        ("branch-without-condition", "add-sequence-flow", "has no condition yet"),
        ("timeout-path-cut", "make-boundary-interrupting", "would cancel \"Watch the firing\""),
        ("concurrency-removed", "make-split-exclusive", "Only one branch"),
        ("end-event-listener", "split-end-event", "would lack the listeners"),
        (
            "inclusive-join-on-camunda-8-4",
            "make-split-parallel",
            "conditions of \"Which extras?\" would be lost",
        ),
    ] {
        let xml = case(name);
        assert_eq!(first_fixes(&xml, &Options::default())[0].kind, kind, "{name}");
        assert!(caution(&xml, kind).is_some_and(|caution| caution.contains(reason)), "{name}");

        let left = fix(&xml, &Options::default()).unwrap();
        assert!(left.xml == xml && !left.report.findings.is_empty(), "{name}");
        let asked = fix(&xml, &Options { unsafe_fixes: true, ..Options::default() }).unwrap();
        assert_eq!((&*asked.applied[0].kind, asked.report.sound), (kind, true), "{name}");
        let only_drawn = xml.replace("isExecutable=\"true\"", "isExecutable=\"false\"");
        assert!(fix(&only_drawn, &Options::default()).unwrap().report.sound, "{name}");
    }
}

#[test]
fn on_an_engine_only_the_kinds_that_keep_all_work_are_safe() {
    let mut safe: Vec<_> = soundness_engine::internals::kinds().collect();
    safe.retain(|kind| {
        assert_eq!(caution(&fixture(kind), kind), None, "{kind}");
        of_kind(&on_camunda_7(&fixture(kind)), kind).is_some_and(|fix| fix.caution.is_none())
    });
    safe.sort_unstable();
    assert_eq!(
        safe,
        [
            "add-inclusive-join",
            "add-message-flow",
            "add-parallel-join",
            "make-join-exclusive",
            "make-join-inclusive",
            "make-join-parallel",
            "merge-alternatives",
            "remove-duplicate-flow",
            "split-end-event"
        ]
    );
}

#[test]
fn a_join_is_safe_unless_it_loses_a_condition_or_waits_for_an_event() {
    for (sketch, kind, reason) in [
        ("start > and1 > a, b > xor1 > c > end", "make-join-parallel", None),
        ("start > and1 > a, recv1 > xor1 > c > end", "make-join-parallel", Some("wait for each other")),
        ("start > xor1 ?> a, b;  a, b > and1 > end", "make-join-exclusive", None),
        ("start > xor1 ?> a, b;  a, b > and1 > c > end", "make-join-exclusive", None),
        ("start > and1 > a, b > xor1 ?> c > end", "make-join-parallel", Some("would be lost")),
    ] {
        let caution = caution(&on_camunda_7(&to_xml(sketch)), kind);
        assert_eq!(caution.is_some(), reason.is_some(), "{sketch}");
        assert!(caution.unwrap_or_default().contains(reason.unwrap_or_default()), "{sketch}");
    }
}

#[test]
fn safe_fixes_are_applied_beside_unsafe_ones_that_are_not() {
    let xml = on_camunda_7(&to_xml("start > and1 > a, b > xor1 > c > end;  parked"));
    let fixed = fix(&xml, &Options::default()).unwrap();
    assert_eq!(Vec::from_iter(fixed.applied.iter().map(|fix| &fix.kind)), ["make-join-parallel"]);
    assert_eq!(Vec::from_iter(fixed.report.findings.iter().map(|finding| &finding.id)), ["parked"]);
}

#[test]
fn an_inclusive_join_needs_camunda_8_6() {
    let at = |version| case("inclusive-join-on-camunda-8-4").replace("8.4.0", version);
    assert!(of_kind(&at("8.5.0"), "make-join-inclusive").is_none());
    assert_eq!(caution(&at("8.10.0"), "make-join-inclusive"), None);
    assert!(caution(&at(""), "make-join-inclusive").unwrap().contains("version 8.6"));
}

#[test]
fn an_inclusive_join_at_which_the_engine_hangs_is_unsafe() {
    // The token that the join waits for can leave by `xor2`, and then the engine does not look again.
    let xml = to_xml("start > and1 > user1, user2;  user1 > xor1 > a > end1;  user2 > xor2 > xor1, end2");
    assert_eq!(caution(&xml, "make-join-inclusive"), None);
    assert!(caution(&on_camunda_7(&xml), "make-join-inclusive").unwrap().contains("On Camunda 7"));
}

#[test]
fn conditions_count_when_a_fix_is_tried() {
    let split = |second: &str| {
        let xml = on_camunda_7(&to_xml("start > or1 ?> a, b;  a, b > and1 > end"));
        xml.replacen(">x<", ">${x}<", 1).replacen(">x<", &format!(">${{{second}}}<"), 1)
    };
    assert!(of_kind(&split("!x"), "make-join-exclusive").is_some_and(|fix| fix.makes_sound));
    assert!(of_kind(&split("y"), "make-join-exclusive").is_none());
    assert!(of_kind(&split("!x"), "make-split-parallel").is_some_and(|fix| fix.makes_sound));
}

#[test]
fn what_an_engine_refuses_is_offered_only_on_a_drawing() {
    for (sketch, kind) in [
        ("start > and1 > recv1, catch1[timer] > xor1 > a > end", "make-gateway-event-based"),
        ("start > a > end1;  catch1[timer] > b > end2", "make-start-event"),
    ] {
        let xml = to_xml(sketch);
        assert!(of_kind(&xml, kind).is_some() && of_kind(&on_camunda_7(&xml), kind).is_none(), "{kind}");
    }
    let terminates = |version| {
        of_kind(&on_engine(&fixture("make-end-terminating"), "Cloud", version), "make-end-terminating")
    };
    assert!(terminates("8.0.0").is_none() && terminates("8.1.0").is_some());
}
