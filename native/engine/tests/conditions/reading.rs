use soundness_engine::internals::{Options, Platform, PlatformChoice, check_xml};

use crate::support::sketch::{CAMUNDA_7, CAMUNDA_8, on_engine};
use crate::{check, check_split, hazards, split_sketch};

/// Each shadows the other, which on Camunda 8 too is a hazard.
fn are_read_alike(first: &str, second: &str) -> bool {
    let root = if first.starts_with('=') { CAMUNDA_8 } else { CAMUNDA_7 };
    hazards(&check_split(root, "xor", &[first, second], true)).concat().ends_with("takes the same cases")
}

#[test]
fn the_usual_spellings_mean_the_same() {
    for (first, second) in [
        ("${a == 1 && !b}", "#{a eq 1.0 and not b}"),
        ("${a != 'x' || b <= 2}", r#"${!(a.equals("x") && 2 lt b)}"#),
        ("${a}", "${execution.getVariable( 'a' ) == true}"),
        ("${a.b > -1}", "${a['b'] gt -1e0}"),
        ("${empty a}", "${a == null || a.isEmpty()}"),
        ("${'x'.equals(a)}", "${a == 'x' ? true : false}"),
        ("${a < b}", "${b gt a}"),
        ("${f(a, 'b')}", r#"${not !f( a,"b" )}"#),
        ("${a.size() > 0}", "${0 < a.size()}"),
        ("=a in [1..5)", "= a >= 1 and a < 5 // below five"),
        ("=a in ]1..5[", "=a in (1..5)"),
        ("=a between 1 and 5", "=a in [1..5]"),
        ("=a in (< 1, 3, [7..9])", "=a < 1 or a = 3 or a between 7 and 9"),
        (r#"=list contains(["x", "y"], a)"#, r#"=a in ["y", "x"]"#),
        ("=is defined(a.b)", "=a.b != null"),
        ("=not(`a`)", "=if a = false then true else false"),
        ("=some x in a satisfies x > date and time(b)", "=some x in a satisfies x>date and time( b )"),
    ] {
        assert!(are_read_alike(first, second), "{first} and {second}");
    }
}

#[test]
fn what_only_looks_alike_is_told_apart() {
    for (first, second) in [
        ("${f(a)}", "${f(b)}"),
        ("${f('a b')}", "${f('ab')}"),
        ("${a == 9007199254740993}", "${a == 9007199254740992}"),
        ("${a == 'X'}", "${a == 'x'}"),
        ("${other.getVariable('a')}", "${a}"),
        ("${a > 'x'}", "${a >= 'x'}"),
        ("=a in b", "=a = b"),
        ("=a in [1..5]", "=a in [1..5)"),
        ("=a[1] = 2", "=a = 2"),
    ] {
        assert!(!are_read_alike(first, second), "{first} and {second}");
    }
}

#[test]
fn what_cannot_be_read_is_opaque() {
    for broken in
        ["${a = = 1}", "${(a}", "${a == 'open}", "${a ? }", "${\u{1f600}}", "${a.}", "${a == '\\q'}"]
    {
        let report = check_split(CAMUNDA_7, "xor", &[broken, "${b}"], true);
        assert_eq!((hazards(&report), report.notices.len()), (vec![], 0), "{broken}");
    }
}

#[test]
fn beyond_a_limit_a_condition_is_opaque_and_its_flow_undecided() {
    let nested =
        |open: &str, close: &str, depth| format!("{}false{}", open.repeat(depth), close.repeat(depth));
    let within = check_split(CAMUNDA_7, "xor", &[&format!("${{{}}}", nested("(", ")", 64))], true);
    assert_eq!((within.hazards.len(), within.notices.len()), (1, 0));
    for (root, condition, notice) in [
        (CAMUNDA_7, format!("${{{}}}", nested("(", ")", 65)), "nested deeper than 64"),
        (CAMUNDA_7, format!("${{{}}}", nested("!!", "", 5_000)), "nested deeper than 64"),
        (CAMUNDA_8, format!("=a in {}", nested("(", ")", 5_000)), "nested deeper than 64"),
        (CAMUNDA_8, format!("={}false", "false or ".repeat(3_000)), "longer than 20000 bytes"),
        (
            CAMUNDA_8,
            format!("=a in ({}0)", (1..1_500).map(|n| format!("{n},")).collect::<String>()),
            "too many cases",
        ),
    ] {
        let report = check_split(root, "xor", &[&condition], true);
        assert!(report.hazards.is_empty(), "{notice}: {:?}", report.hazards);
        assert_eq!(
            Vec::from_iter(report.undecided_hazards.iter().map(|open| open.rule)),
            ["no-dead-branches"]
        );
        assert!(report.notices[0].message.contains(notice), "{:?}", report.notices);
    }
}

#[test]
fn a_split_with_too_many_outcomes_takes_any_of_its_flows() {
    let conditions: Vec<_> = (0..30).map(|index| format!("=v{index} and not(v{})", index + 1)).collect();
    let report =
        check_split(CAMUNDA_8, "or", &conditions.iter().map(String::as_str).collect::<Vec<_>>(), true);
    assert!(report.sound && report.hazards.is_empty());
    assert!(report.notices[0].message.contains("too many cases"));
}

#[test]
fn the_platform_is_named_or_follows_from_the_settings() {
    let zeebe = r#"><extensionElements><zeebe:taskDefinition type="a"/></extensionElements>"#;
    let platform = |root, settings: &[_]| check(root, "start > a > b", &[], settings).platform;
    assert_eq!(platform("", &[]), Platform::None);
    assert_eq!(platform(CAMUNDA_8, &[]), Platform::Camunda8);
    assert_eq!(platform("", &[("a", r#"camunda:class="A""#)]), Platform::Camunda7);
    assert_eq!(platform("", &[("a", r#"camunda:class="A""#), ("b", zeebe)]), Platform::Camunda8);
    assert_eq!(platform(CAMUNDA_7, &[("b", zeebe)]), Platform::Camunda7);

    let xml = on_engine(CAMUNDA_7, &split_sketch("xor", 2, true), &["${a > 1}", "${a > 2}"], &[]);
    let with = |xml: &str, platform| {
        let report = check_xml(xml, &Options { platform, ..Options::default() }).unwrap();
        (report.platform, report.hazards.iter().map(|hazard| hazard.kind).collect::<Vec<_>>())
    };
    assert_eq!(with(&xml, PlatformChoice::None), (Platform::None, vec!["shadowed"]));
    assert_eq!(with(&xml, PlatformChoice::Camunda8), (Platform::Camunda8, vec!["unusable-condition"]));
    assert_eq!(
        with(&xml.replace(r#"isExecutable="true""#, ""), PlatformChoice::Auto),
        (Platform::None, vec![])
    );
}

#[test]
fn feel_is_read_in_a_file_that_names_camunda_7_and_has_the_settings_of_8() {
    let zeebe = [("user", r#"><extensionElements><zeebe:taskDefinition type="a"/></extensionElements>"#)];
    assert_eq!(
        hazards(&check(CAMUNDA_7, &split_sketch("xor", 2, false), &["=a", "=not(a)"], &zeebe)),
        [""; 0]
    );
}
