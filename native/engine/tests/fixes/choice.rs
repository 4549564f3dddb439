//! Which candidates pass, and in what order.

use soundness_engine::internals::{Fix, Options, Property, Report, check_xml, fix};

use crate::support::sketch::to_xml;

const DOUBLING: &str = "start > and1 > a, b > xor1 > end";

fn check(sketch: &str, options: &Options) -> Report {
    check_xml(&to_xml(sketch), options).unwrap()
}

fn fixes_at(sketch: &str, id: &str, options: &Options) -> Vec<Fix> {
    check(sketch, options).findings.into_iter().find(|finding| finding.id == id).expect(id).fixes
}

fn kinds_at(sketch: &str, id: &str) -> Vec<String> {
    fixes_at(sketch, id, &Options::default()).into_iter().map(|fix| fix.kind).collect()
}

#[test]
fn the_fix_of_a_cause_is_offered_on_its_consequences() {
    let expected = ["make-join-parallel", "make-split-exclusive", "make-end-terminating"];
    assert_eq!(kinds_at(DOUBLING, "xor1-end"), expected);
    let fixes = fixes_at(DOUBLING, "end", &Options::default());
    assert_eq!(fixes.iter().map(|fix| &fix.kind).collect::<Vec<_>>(), expected);
    assert_eq!(
        (&*fixes[0].id, &*fixes[0].resolves),
        ("xor1", &[Property::Safeness.name(), Property::ProperCompletion.name()][..])
    );
}

#[test]
fn a_fix_that_causes_a_fault_is_not_offered_even_where_no_token_got_before() {
    // An exclusive merge would end the wait, and then run `d` twice.
    let sketch = "start > and1 > xor1, c;  xor1 > a, b;  a, b, c > and2 > d > end";
    assert_eq!(kinds_at(sketch, "and2"), ["merge-alternatives", "make-split-parallel"]);
}

#[test]
fn a_fault_that_was_out_of_reach_may_come_to_light() {
    let sketch = "start > xor1[name=Which?] > a, b > and1 > and2 > c, d > xor2 > end";
    let best = &fixes_at(sketch, "and1", &Options::default())[0];
    assert_eq!((&*best.kind, best.makes_sound), ("make-join-exclusive", false));

    let xml = to_xml(sketch);
    let fixed = fix(&xml, &Options::default()).unwrap();
    assert_eq!(fixed.applied.iter().map(|fix| &fix.id).collect::<Vec<_>>(), ["and1", "xor2"]);
    assert!(fixed.report.sound);
}

#[test]
fn a_fix_must_not_break_a_property_that_was_not_asked_for() {
    // A parallel join would stop the doubling by waiting forever.
    let sketch = "start > or1 > a, b > xor1 > end";
    let options = Options { properties: vec![Property::Safeness], ..Options::default() };
    let best = &fixes_at(sketch, "xor1-end", &options)[0];
    assert_eq!((&*best.kind, &*best.resolves), ("make-join-inclusive", &[Property::Safeness.name()][..]));
}

#[test]
fn findings_that_are_silenced_or_not_asked_for_are_left_alone() {
    let xml = to_xml(&format!("pool1 {{ {DOUBLING} }} pool2 {{ start2 > xor2 > c, d > and2 > end2 }}"));
    let silenced = Options { ignore: vec!["and2".into()], ..Options::default() };
    let not_asked = Options { properties: vec![Property::Safeness], ..Options::default() };
    for (options, sound) in [(silenced, false), (not_asked, true)] {
        let fixed = fix(&xml, &options).unwrap();
        let applied: Vec<_> = fixed.applied.iter().map(|fix| (&*fix.id, fix.makes_sound)).collect();
        assert_eq!((applied, fixed.report.sound), (vec![("xor1", sound)], sound));
    }
}

#[test]
fn a_loop_gets_a_merge_and_keeps_its_way_back() {
    assert_eq!(kinds_at("start > and1 > a, b > c > xor1 > end;  xor1 > c", "c-xor1")[0], "add-parallel-join");
    assert_eq!(kinds_at("start > and1 > a > xor1 > end;  xor1 > and1", "and1"), ["make-join-exclusive"]);
}

#[test]
fn a_partner_is_chosen_by_its_label_before_its_distance() {
    let xml = to_xml("pool1 { start1 > recv1 > end1 } pool2 { start2 > send1 > send2 > end2 }")
        .replace("id=\"recv1\"", "id=\"recv1\" name=\"Await invoice\"")
        .replace("id=\"send2\"", "id=\"send2\" name=\"Send Invoices\"");
    let title = crate::offered(&xml, "add-message-flow").title;
    assert_eq!(title, "Add a message flow from \"Send Invoices\" to \"Await invoice\"");
}

#[test]
fn no_edit_names_an_element_without_an_id() {
    let xml = to_xml("start > and1 > a, b > end").replace("id=\"b-end\"", "");
    let fixes = check_xml(&xml, &Options::default()).unwrap().findings.remove(0).fixes;
    assert_eq!(fixes.iter().map(|fix| &fix.kind).collect::<Vec<_>>(), ["make-split-exclusive"]);
}

#[test]
fn the_budget_leaves_later_findings_to_later_rounds() {
    let pool = |n| format!("pool{n} {{ start{n} > xor{n} > a{n}, b{n} > and{n} > end{n} }}");
    let xml = to_xml(&(0..40).map(pool).collect::<String>());
    let findings = check_xml(&xml, &Options::default()).unwrap().findings;
    assert!(!findings[0].fixes.is_empty() && findings[39].fixes.is_empty());
    assert!(fix(&xml, &Options::default()).unwrap().report.sound);
}
