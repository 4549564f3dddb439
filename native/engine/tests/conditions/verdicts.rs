use soundness_engine::internals::{Options, check_xml};

use crate::support::sketch::{CAMUNDA_7, CAMUNDA_8, on_engine};
use crate::{check, findings};

const NONE: [&str; 0] = [];
const DOUBLED: [&str; 1] = ["proper-completion end"];
const TWICE: &str =
    "start > before > and1 > xor1, between; between > xor2; xor1 ?> and2; xor2 ?> and2; and2 > after;
                     xor1 /> end1; xor2 /> end2";

#[test]
fn a_split_takes_only_the_sets_that_some_values_allow() {
    for split in ["a", "or"] {
        let merged = |conditions: &[_]| {
            findings(&check(CAMUNDA_7, &format!("start > {split} ?> b, c > end"), conditions, &[]))
        };
        assert_eq!(merged(&["${x}", "${!x}"]), NONE);
        assert_eq!(merged(&["${n < 5 && y}", "${n > 5}"]), NONE);
        assert_eq!(merged(&["${x}", "${false}"]), NONE);
        assert_eq!(merged(&["${n <= 5}", "${n >= 5}"]), DOUBLED);
        assert_eq!(merged(&["${x}", "${y}"]), DOUBLED);
    }
    let joined = |conditions: &[_]| {
        findings(&check(CAMUNDA_8, "start > or ?> b, c > and; or /> end", conditions, &[]))
    };
    assert_eq!(joined(&["=x", "=x = true"]), NONE);
    assert_eq!(joined(&["=n > 1", "=n > 2"]), ["option-to-complete and"]);
}

#[test]
fn what_lies_behind_a_flow_that_is_never_taken_is_still_checked() {
    let sketch = "start > or ?> a, b, and; and > c, d > end; or /> rest";
    assert_eq!(findings(&check(CAMUNDA_8, sketch, &["=x", "=not(x)", "=false"], &[])), DOUBLED);
}

#[test]
fn camunda_7_reads_conditions_out_of_events_and_takes_every_bare_flow() {
    let from_event = |root| findings(&check(root, "start ?> a, b > end", &["${x}", "${!x}"], &[]));
    assert_eq!((from_event(CAMUNDA_7), from_event("")), (vec![], vec![DOUBLED[0].to_owned()]));
    let bare = |root| findings(&check(root, "start > or > a, b > and", &[], &[]));
    assert_eq!((bare(CAMUNDA_7), bare("")), (vec![], vec!["option-to-complete and".to_owned()]));
}

#[test]
fn a_wide_block_with_tied_conditions_stays_small() {
    let targets: Vec<_> = (0..60).map(|index| format!("t{index}")).collect();
    let conditions: Vec<_> = (0..60).map(|index| format!("=v{} > {}", index / 3, index % 3)).collect();
    let sketch = format!("start > or1 ?> {} > or2 > end; or1 /> or2", targets.join(", "));
    let report = check(CAMUNDA_8, &sketch, &conditions.iter().map(String::as_str).collect::<Vec<_>>(), &[]);
    assert!(report.sound && report.stats.states < 10, "{:?}", report.stats);
}

#[test]
fn the_same_question_gets_the_same_answer_and_leaves_a_notice() {
    for conditions in [
        ["${x}", "${x == true}"],
        ["${n > 5 && y}", "${y && !(n <= 5)}"],
        ["${x.size() > 1}", "${x.size( ) > 1}"],
    ] {
        let report = check(CAMUNDA_7, TWICE, &conditions, &[]);
        assert!(report.sound && report.findings.is_empty(), "{conditions:?}");
        assert!(report.notices.len() == 1 && report.notices[0].message.starts_with("It is assumed"));
    }
    let report = check(CAMUNDA_7, TWICE, &["${n > 5}", "${n > 6}"], &[]);
    assert_eq!((findings(&report), report.notices.len()), (vec!["option-to-complete and2".to_owned()], 0));
    let given: Vec<_> = report.findings[0].trace.iter().flatten().flat_map(|step| &step.gives).collect();
    assert!(
        given.contains(&&"xor1-and2".to_owned()) && !given.contains(&&"xor2-and2".to_owned()),
        "{given:?}"
    );
}

#[test]
fn a_write_counts_only_if_it_can_come_between_the_questions() {
    let inside = |content: &str| format!("><extensionElements>{content}</extensionElements>");
    for write in [
        r#"camunda:resultVariable="x""#.to_owned(),
        r#"camunda:expression="${execution.setVariable('x', true)}""#.to_owned(),
        inside(r#"<camunda:formData><camunda:formField id="x"/></camunda:formData>"#),
        inside(r#"<camunda:out source="y" target="x"/>"#),
        inside(r#"<camunda:out variables="all"/>"#),
        inside(
            r#"<camunda:executionListener><camunda:script>x %= 2</camunda:script></camunda:executionListener>"#,
        ),
        inside(r#"<zeebe:ioMapping><zeebe:output source="=y" target="x"/></zeebe:ioMapping>"#),
        inside(
            r#"<camunda:executionListener><camunda:script>x = f()</camunda:script></camunda:executionListener>"#,
        ),
    ] {
        let is_sound = |writer| check(CAMUNDA_7, TWICE, &["${x}", "${x}"], &[(writer, &write)]).sound;
        assert_eq!(["before", "between", "after"].map(is_sound), [true, false, true], "{write}");
    }
}

#[test]
fn what_calls_code_or_reads_the_clock_may_change() {
    for (root, condition) in
        [(CAMUNDA_7, "${f(x)}"), (CAMUNDA_7, "${stock.has(x)}"), (CAMUNDA_8, "=now() < x")]
    {
        assert_eq!(
            findings(&check(root, TWICE, &[condition; 2], &[])),
            ["option-to-complete and2"],
            "{condition}"
        );
    }
    let both_ways = check(CAMUNDA_7, "start > or ?> b, c > end", &["${f(x)}", "${!f(x)}"], &[]);
    assert!(both_ways.sound);
}

#[test]
fn the_option_changing_names_what_code_may_change() {
    let xml = on_engine(CAMUNDA_7, TWICE, &["${order.insured}"; 2], &[]);
    let is_sound = |pattern: &str| {
        check_xml(&xml, &Options { changing: vec![pattern.into()], ..Options::default() }).unwrap().sound
    };
    assert_eq!(["*", "ord*", "order.insured", "status"].map(is_sound), [false, false, false, true]);
}

#[test]
fn a_connector_writes_the_entries_of_its_result_expression() {
    let is_sound = |expression: &str| {
        let header = format!(
            r#"><extensionElements><zeebe:taskHeaders><zeebe:header key="resultExpression" value="{expression}"/></zeebe:taskHeaders></extensionElements>"#
        );
        check(CAMUNDA_8, TWICE, &["=x"; 2], &[("between", &header)]).sound
    };
    assert_eq!(
        ["={ y: 1, x: body.x }", "=body", "={ y: 1 }.y", "={ y: { x: 1 } }", ""].map(is_sound),
        [false, false, false, true, true]
    );
}

#[test]
fn on_camunda_8_a_message_on_a_parallel_branch_may_bring_any_variable() {
    let sketch =
        "start > xor1 ?> and1 > a, xor2; xor1 /> xor2 > between > xor3 ?> and2; a > and2; xor3 /> end";
    let mapped = r#"><extensionElements><zeebe:ioMapping><zeebe:output source="=y" target="z"/></zeebe:ioMapping></extensionElements>"#;
    let (beside, between) =
        (sketch.replace(" a,", " recv,").replace("; a >", "; recv >"), sketch.replace("between", "recv"));
    assert!(!check(CAMUNDA_8, &beside, &["=x"; 2], &[]).sound);
    assert!(check(CAMUNDA_8, &beside, &["=x"; 2], &[("recv", mapped)]).sound);
    assert!(check(CAMUNDA_7, &beside, &["${x}"; 2], &[]).sound);
    assert!(check(CAMUNDA_8, &between, &["=x"; 2], &[]).sound);
}

#[test]
fn a_loop_that_a_terminate_end_always_stops_is_not_endless() {
    let sketch = "start > and0 > a, xor1; a > b > a; xor1 ?> and1 > c, xor2; xor1 /> xor2 > xor3 ?> and2; c > and2 > end[terminate];
                  xor3 /> end";
    assert_eq!(findings(&check(CAMUNDA_7, sketch, &["${x}"; 2], &[])), NONE);
}

#[test]
fn a_variable_may_change_where_else_a_loop_were_endless_or_a_branch_dead() {
    let looping = "start > xor0 > and1 > xor1, xor2; xor1 ?> and2; xor2 ?> and2; and2 > xor3 ?> xor0;
                   xor1 /> end1; xor2 /> end2; xor3 /> end3";
    assert!(check(CAMUNDA_7, looping, &["${x}", "${x}", "${x}"], &[]).sound);
    let before_loop = "start > and1 > xor1, xor0; xor0 > a > xor3 ?> xor0; xor3 /> xor2; xor1 ?> end1; xor2 ?> end2; xor1 /> and2; xor2 /> and2";
    assert_eq!(
        findings(&check(CAMUNDA_7, before_loop, &["${x}", "${x}", "${x}"], &[])),
        ["option-to-complete and2"]
    );
    assert!(check(CAMUNDA_7, looping, &["${x}", "${x}", "${again}"], &[]).sound);
    let nested = TWICE.replace("and2 > after", "and2 > after > xor3 /> end3") + "; xor3 ?> late";
    assert!(!check(CAMUNDA_7, &nested, &["${x}", "${x}", "${!x}"], &[]).sound);
}

#[test]
fn a_fault_with_one_value_stays_beside_one_that_goes() {
    let sketch = TWICE.replace("and2 > after", "and2 > b, c > end");
    assert_eq!(findings(&check(CAMUNDA_7, &sketch, &["${x}", "${x}"], &[])), DOUBLED);
}

#[test]
fn values_with_which_a_split_fails_hide_no_fault_of_a_run_that_avoids_it() {
    let answers = TWICE.replace("/>", "?>");
    let conditions = ["${s == 'yes'}", "${s == 'yes'}", "${s == 'no'}", "${s == 'no'}"];
    assert_eq!(findings(&check(CAMUNDA_7, &answers, &conditions, &[])), NONE);
    let sketch = "start > a > or1; a ?> b ?> and; or1 ?> c > or2; or1 > or2 > and";
    let report = check(CAMUNDA_7, sketch, &["${!x || y}", "${x && y}", "${y}"], &[]);
    assert_eq!(findings(&report), ["option-to-complete and"]);
}

#[test]
fn a_stall_stays_if_one_of_its_runs_avoids_the_split_that_fails() {
    let sketch = "start > xor1 ?> end; xor1 /> xor2 > a, b; a ?> c; b > c > throw[link=A]";
    let report = check(CAMUNDA_7, sketch, &["${x}", "${x}"], &[]);
    assert_eq!(findings(&report), ["option-to-complete throw"]);
}
