use crate::support::sketch::{CAMUNDA_7, CAMUNDA_8};
use crate::{check, hazards};

const LOOP: &str = "start > xor1 > service > xor2 ?> end; xor2 /> xor1";

fn runs_away(sketch: &str, exit: &str, settings: &[(&str, &str)]) -> bool {
    let report = check(CAMUNDA_7, sketch, &[exit], settings);
    report.hazards.iter().any(|hazard| hazard.kind == "unchanging-exit")
}

#[test]
fn a_loop_that_changes_nothing_that_its_exit_asks_runs_away() {
    let other = [("service", r#"camunda:expression="${n + 1}" camunda:resultVariable="m""#)];
    assert_eq!(
        hazards(&check(CAMUNDA_7, LOOP, &["${n > 3}"], &other)),
        ["xor2: Can loop forever: this loop never waits, and nothing in it changes n"]
    );
    assert!(runs_away(LOOP, "${n * 2 > limit}", &other));
    assert!(runs_away("start > xor1 > sub > xor2 ?> end; xor2 /> xor1; sub { start1 > a }", "${done}", &[]));
    let script =
        r#"><extensionElements><zeebe:script expression="=n + 1" resultVariable="m"/></extensionElements>"#;
    assert_eq!(
        check(CAMUNDA_8, &LOOP.replace("service", "script"), &["=n > 3"], &[("script", script)])
            .hazards
            .len(),
        1
    );
}

#[test]
fn a_wait_a_write_or_hidden_code_may_end_the_loop() {
    for setting in [
        r#"camunda:expression="${n + 1}" camunda:resultVariable="n""#,
        r#"camunda:expression="${execution.setVariable('n', 4)}""#,
        r#"camunda:expression="${execution.setVariable(name, 4)}""#,
        r#"camunda:expression="${counter.next(execution)}""#,
        r#"camunda:expression="${true}" camunda:asyncBefore="true""#,
        r#"camunda:class="Count""#,
        r#"camunda:type="external""#,
        r#"camunda:expression="${true}"><extensionElements><camunda:executionListener class="A"/></extensionElements>"#,
        "",
    ] {
        assert!(!runs_away(LOOP, "${n > 3}", &[("service", setting)]), "{setting}");
    }
    assert!(!runs_away(&LOOP.replace("service", "a"), "${queue.poll()}", &[]));
    assert!(!runs_away(&LOOP.replace("service", "a"), "${true}", &[]));
    assert!(!runs_away(
        "start > xor1 > sub > xor2 ?> end; xor2 /> xor1; sub { start1 > user }",
        "${done}",
        &[]
    ));
}

#[test]
fn a_script_is_read_by_its_calls_and_assignments() {
    for (script, expected) in [
        ("println(execution.getVariable('n'))", true),
        ("def m = 1; execution.setVariable(\"m\", m)", true),
        ("n++", false),
        ("execution.setVariable 'n', 4", false),
        ("new Counter().count(execution)", false),
        ("state.count = 4", false),
        ("n %= 4", false),
        ("count execution", false),
        ("int m = 1 // n = 4\nprintln m", true),
    ] {
        let setting = format!(r#"scriptFormat="groovy"><script>{script}</script>"#);
        assert_eq!(
            runs_away(&LOOP.replace("service", "script"), "${n > 3}", &[("script", &setting)]),
            expected,
            "{script}"
        );
    }
}

#[test]
fn two_slashes_are_no_comment_in_python() {
    let setting = r#"scriptFormat="python"><script>m = n // 2; execution.setVariable('n', m)</script>"#;
    assert!(!runs_away(&LOOP.replace("service", "script"), "${n > 3}", &[("script", setting)]));
}

#[test]
fn values_must_keep_the_token_in_at_every_exit() {
    let sketch = "start > xor1 > a > xor2 ?> end1; xor2 /> b > xor3 ?> end2; xor3 /> xor1";
    assert_eq!(check(CAMUNDA_7, sketch, &["${a}", "${b}"], &[]).hazards.len(), 1);
    assert_eq!(check(CAMUNDA_7, sketch, &["${a}", "${!a}"], &[]).hazards.len(), 0);
}
