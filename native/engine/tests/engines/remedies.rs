use soundness_engine::Code;
use soundness_engine::internals::{Edit, Fix, Safety, apply, check_xml};

use crate::executable::{Camunda7, options, xml};

/// The fixes of the only hazard. Each leaves a sound diagram with no hazard.
#[track_caller]
fn fixes(diagram: &str) -> Vec<(Fix, String)> {
    let (xml, options) = (xml(diagram, Camunda7), options(Camunda7));
    let mut hazards = check_xml(&xml, &options).unwrap().hazards;
    assert_eq!(hazards.len(), 1, "{hazards:?}");
    let applied = |fix: Fix| {
        let fixed = apply(&xml, &fix.edits).unwrap();
        let report = check_xml(&fixed, &options).unwrap();
        assert!(report.sound && fix.makes_sound && report.hazards.is_empty(), "{report:?}");
        (fix, fixed)
    };
    hazards.remove(0).fixes.into_iter().map(applied).collect()
}

fn in_loop(block: &str) -> String {
    format!("start > xor1 > and1 > or1; or > and2 > xor2 ?> xor1; xor2 /> end; and1 > user3 > and2; {block}")
}

#[test]
fn puts_a_subprocess_around_a_block_in_a_loop() {
    let [(fix, fixed)] = &fixes(&in_loop("or1[name=Needs] ?> user1, sub > or; sub { start2 > user2 }"))[..]
    else {
        panic!()
    };
    assert_eq!((&*fix.kind, fix.safety), ("enclose-block", Safety::Safe));
    assert_eq!(fix.title, r#"Put a subprocess around the block from "Needs" to this join"#);
    assert!(fixed.find("or1-user1") < fixed.find("or1-sub"), "the flows keep their order");
}

#[test]
fn encloses_only_what_lies_in_one_scope() {
    let xml = xml("start > a > sub > end; sub { start2 > b }", Camunda7);
    for ids in [&[][..], &["a", "b"], &["start-a", "a"], &["a", "gone"]] {
        let ids = ids.iter().map(|&id| id.into()).collect();
        let error = apply(&xml, &[Edit::Enclose { id: "new".into(), ids, bounds: None }]).unwrap_err();
        assert_eq!(error.code, Code::InvalidFix);
    }
}

#[test]
fn a_side_path_in_the_block_makes_that_unsafe_and_a_terminate_end_rules_it_out() {
    let with_side = |end: &str| in_loop(&format!("or1 ?> user1, user2 > or; on[@user1 timer side] > {end}"));
    assert_eq!(fixes(&with_side("throw"))[0].0.safety, Safety::Unsafe);
    assert!(fixes(&with_side("end2[terminate]")).is_empty());
}

#[test]
fn leads_each_branch_that_leaves_into_the_join() {
    let block = "start > and > user1, user2, user3 > or > ship > end";
    for (ways_out, title) in [
        (
            "on[@user2 timer] > end2[name=Too_late]",
            r#"Lead the branch that ends at "Too late" into this join"#,
        ),
        ("on[@user2 timer] > user4[name=Chase]", r#"Lead the branch that ends at "Chase" into this join"#),
        (
            "on[@user2 timer] > end2; on3[@user3 timer] > user4 > end3",
            "Lead the 2 branches that end early into this join",
        ),
    ] {
        let [(fix, _)] = &fixes(&format!("{block}; {ways_out}"))[..] else { panic!("{ways_out}") };
        assert_eq!((&*fix.kind, &*fix.title, fix.safety), ("lead-into-join", title, Safety::Unsafe));
    }
}
