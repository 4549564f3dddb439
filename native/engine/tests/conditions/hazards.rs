use serde_json::json;
use soundness_engine::internals::{Options, Safety, apply, check_xml, fix};

use crate::support::sketch::{CAMUNDA_7, CAMUNDA_8, on_engine};
use crate::{check, check_split, hazards, split_sketch};

const NONE: [&str; 0] = [];

fn on_exclusive(conditions: &[&str], with_default: bool) -> Vec<String> {
    let root = if conditions[0].starts_with('=') { CAMUNDA_8 } else { CAMUNDA_7 };
    hazards(&check_split(root, "xor", conditions, with_default))
}

#[test]
fn a_dead_flow_says_why() {
    let first = |how| format!(r#"xor-t1: Never taken: the flow to "t0" comes first and {how}"#);
    for (conditions, expected) in [
        (&["${n > 100}", "${n > 1000}"][..], first("takes every n above 1000 too")),
        (&["${n < 9}", "${n >= 1 && n < 5}"], first("takes every n from 1 and below 5 too")),
        (&["${s != 'a'}", "${s == 'b' || s == 'c'}"], first(r#"takes the case where s is "b" or "c" too"#)),
        (&["${a}", "${a && b}"], first("takes every case of this flow too")),
        (&["${true}", "${true}"], first("is always true")),
        (&["=a = 1", "=1 = a"], first("takes the same cases")),
        (&["${n > 2 && n < 1}"], "xor-t0: Never taken: its condition is never true".into()),
        (
            &["${a}", "${!a}", "${b}"],
            "xor-t2: Never taken: the flows before it take every case that it would".into(),
        ),
    ] {
        assert_eq!(on_exclusive(conditions, true), [expected]);
    }
}

#[test]
fn flows_that_can_be_taken_are_left_alone() {
    for conditions in [
        &["${n > 1000}", "${n > 100}"][..],
        &["=n > 100", "=n > 1000"],
        &["${n > 199 && n < 200}"],
        &["${a}", "${!a}", "${true}"],
        &["${a == true}", "${a == false}", "${a == null}"],
        &["=a < b", "=a >= b", "=a = null", "=b = null"],
        &["${a.n > 5}", "${a.n <= 5}", "${empty a}"],
        &["${a == 'true' && a == true}"],
    ] {
        assert_eq!(on_exclusive(conditions, true), NONE, "{conditions:?}");
    }
    let bare_first = "start > xor > a; xor ?> b";
    assert_eq!(check(CAMUNDA_7, bare_first, &["${b}"], &[]).hazards.len(), 1);
    assert_eq!(hazards(&check("", bare_first, &["${b}"], &[])), NONE);
    assert_eq!(
        hazards(&check(CAMUNDA_7, "start > end; parked > xor ?> a, b", &["${false}", "${a}"], &[])),
        NONE
    );
}

#[test]
fn a_gap_comes_with_its_values() {
    for (conditions, when, values) in [
        (&["=n > 100", "=n < 100"][..], "n is 100", json!({ "n": 100 })),
        (&["${s != 'a'}"], r#"s is "a""#, json!({ "s": "a" })),
        (&["${a != null && a}", "${a != null && !a}"], "a is null", json!({ "a": null })),
        (&["${a && f()}"], "a is false", json!({ "a": false })),
        (&["=a <= b"], "a is greater than b", json!({ "a": 2, "b": 1 })),
        (&["${paid}", "${!payd}"], "paid is false and payd is true", json!({ "paid": false, "payd": true })),
        (
            &["${isPaid}", "${!ispaid}"],
            "isPaid is false and ispaid is true. Are isPaid and ispaid meant to be one variable?",
            json!({ "isPaid": false, "ispaid": true }),
        ),
    ] {
        assert_eq!(on_exclusive(conditions, false), [format!("xor: No flow is taken when {when}")]);
        assert_eq!(json!(check_split("", "xor", conditions, false).hazards[0].values), values);
    }
}

#[test]
fn only_values_that_the_split_names_make_a_gap() {
    for conditions in [
        &["=n = 0", "=n > 0"][..],
        &["${n <= 199}", "${n >= 200}"],
        &["${s == 'yes'}", "${s == 'no'}"],
        &["=status = pending", "=status = failed"],
        &["${a}", "${b}"],
        &["${f() > 1}", "${f() < 1}"],
        &["=a <= b", "=b <= c", "=c <= a"],
    ] {
        assert_eq!(on_exclusive(conditions, false), NONE, "{conditions:?}");
    }
    assert_eq!(check_split(CAMUNDA_7, "or", &["${a}", "${b}"], false).hazards.len(), 1);
}

#[test]
fn a_condition_that_the_engine_cannot_evaluate_fails_even_with_a_default() {
    for (root, condition, trouble) in [
        (CAMUNDA_7, "true", "is plain text; an expression is one ${…}"),
        (CAMUNDA_7, "${a} && ${b}", "is plain text; an expression is one ${…}"),
        (CAMUNDA_7, " ", "is empty"),
        (CAMUNDA_7, "${'yes'}", "is neither true nor false"),
        (CAMUNDA_8, "${a}", "is plain text; an expression starts with ="),
    ] {
        let found = hazards(&check_split(root, "xor", &[condition], true));
        assert!(found.len() == 1 && found[0].ends_with(trouble), "{condition}: {found:?}");
    }
    assert_eq!(hazards(&check_split(CAMUNDA_7, "xor", &["${a == '}'}"], true)), NONE);
    assert_eq!(hazards(&check_split("", "xor", &["large order", "large order"], false)), NONE);
}

#[test]
fn what_came_just_before_is_known() {
    let count = |between: &str, settings: &[_]| {
        let sketch = format!("start > xor1 ?> {between} xor2 ?> a; xor1 /> end1; xor2 /> end2; other > end3");
        check(CAMUNDA_7, &sketch, &["${paid}", "${!paid}"], settings).hazards.len()
    };
    assert_eq!(count("", &[]), 1);
    assert_eq!(count("xor3 > throw >", &[]), 1);
    assert_eq!(count("user >", &[]), 0);
    assert_eq!(count("", &[("xor2", r#"camunda:asyncBefore="true""#)]), 0);
    let listener = r#"><extensionElements><camunda:executionListener class="A"/></extensionElements>"#;
    assert_eq!(count("", &[("xor1-xor2", listener)]), 0);

    let mapped = |source: &str| {
        let mapping = format!(
            r#"><extensionElements><camunda:inputOutput><camunda:outputParameter name="ok">{source}
            </camunda:outputParameter></camunda:inputOutput></extensionElements>"#
        );
        let sketch = "start > user > xor ?> a; xor /> b";
        hazards(&check(CAMUNDA_7, sketch, &["${ok == true}"], &[("user", &mapping)]))
    };
    assert_eq!(mapped(""), [r#"xor-a: Never taken: "user" has just set ok to null"#]);
    assert_eq!(mapped("${false}").len(), 1);
    for source in ["true", "${result}", "<camunda:script>false</camunda:script>", "<camunda:list/>"] {
        assert_eq!(mapped(source), NONE, "{source}");
    }
}

#[test]
fn a_hazard_is_silenced_like_a_finding() {
    let marked = |line: &str| {
        let marker = format!("><documentation>{line}</documentation>");
        let report = check(CAMUNDA_8, &split_sketch("xor", 1, false), &["=a"], &[("xor", &marker)]);
        (report.hazards.len(), report.ignored.len(), report.sound)
    };
    assert_eq!(marked("soundness-ignore"), (0, 1, true));
    assert_eq!(marked("soundness-ignore: complete-conditions"), (0, 1, true));
    assert_eq!(marked("soundness-ignore: no-dead-branches"), (1, 0, true));
}

#[test]
fn each_fix_removes_its_hazard_and_none_is_applied_unasked() {
    let default = |flow| format!(r#"Make the flow to "{flow}" the default (drops its condition)"#);
    let reorder = r#"Put the flow to "t1" before the flow to "t0""#.to_owned();
    for (conditions, with_default, titles) in [
        (&["${n > 100}", "${n > 1000}"][..], true, vec![reorder.clone()]),
        (&["${true}", "${n > 5}"], false, vec![default("t0"), reorder]),
        (&["${n > 100}", "${n < 100}"], false, vec![default("t1"), default("t0")]),
        (&["${n > 100}", "${n > 5}"], false, vec![default("t1")]),
        (&["${n == 1}", "${1 == n}"], true, vec![]),
    ] {
        let xml = on_engine(CAMUNDA_7, &split_sketch("xor", 2, with_default), conditions, &[]);
        let options = Options { unsafe_fixes: true, ..Options::default() };
        let report = check_xml(&xml, &options).unwrap();
        assert_eq!(report.hazards[0].fixes.iter().map(|fix| fix.title.clone()).collect::<Vec<_>>(), titles);
        for offered in &report.hazards[0].fixes {
            assert_eq!(offered.safety, Safety::Unsafe);
            assert_eq!(hazards(&check_xml(&apply(&xml, &offered.edits).unwrap(), &options).unwrap()), NONE);
        }
        assert_eq!(fix(&xml, &options).unwrap().xml, xml);
    }
}

#[test]
fn a_flow_that_null_takes_is_not_dead() {
    for conditions in [
        &["=a = true", "=a = false", "=a != true and a != false"][..],
        &["=a = true", "=a = false", "=a != true"],
        &["=a = null and not(if a then true else false)"],
    ] {
        assert_eq!(hazards(&check_split(CAMUNDA_8, "xor", conditions, true)), [""; 0], "{conditions:?}");
    }
    assert_eq!(check_split(CAMUNDA_8, "xor", &["=a = true and a = false"], true).hazards.len(), 1);
}

#[test]
fn a_second_draw_is_not_ruled_out_by_the_first() {
    let dead = |condition| {
        check(CAMUNDA_8, "start > xor1 ?> a; xor1 /> xor2 ?> b; xor2 /> c", &[condition; 2], &[])
            .hazards
            .len()
    };
    assert_eq!(["=random number() < 0.5", "=abs(n) < 0.5"].map(dead), [0, 1]);
}
