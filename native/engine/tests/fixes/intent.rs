//! The first fix is the one that the labels, conditions and drawing point to.

use soundness_engine::internals::{EventDefinition, NodeKind, Options, check_xml, fix, read_xml};

use crate::support::sketch::to_xml;
use crate::{case, first_fixes, fixture};

/// The kind and the place of the fix that comes first.
fn top(xml: &str) -> String {
    let best = first_fixes(xml, &Options::default()).remove(0);
    format!("{} {}", best.kind, best.id)
}

#[track_caller]
fn assert_tops(rows: &[(&str, &str)]) {
    for (sketch, expected) in rows {
        assert_eq!(top(&to_xml(sketch)), *expected, "{sketch}");
    }
}

fn top_title(xml: &str) -> String {
    first_fixes(xml, &Options::default()).remove(0).title
}

#[test]
fn a_question_makes_a_parallel_gateway_a_choice() {
    let title = top_title(&case("question-on-parallel-gateway"));
    assert!(title.starts_with("Make \"Frame cracked?\" an exclusive split"), "{title}");
}

#[test]
fn of_a_split_and_a_join_that_disagree_the_one_without_signs_gives_way() {
    assert_tops(&[
        ("start > and1 > a, b > xor1 > c > end", "make-join-parallel xor1"),
        ("start > and1[name=Paid?] > a, b > xor1 > c > end", "make-split-exclusive and1"),
        ("start > d[name=Paid?] > and1 > a, b > xor1 > c > end", "make-split-exclusive and1"),
        ("start > and1 ?> a, b;  a, b > xor1 > c > end", "make-split-exclusive and1"),
        ("start > and1 > a, xor1;  a > xor1 > c > end", "make-split-exclusive and1"),
        ("start > xor1 > a, b > and1 > end", "make-split-parallel xor1"),
        ("start > xor1[name=Paid] > a, b > and1 > end", "make-join-exclusive and1"),
        ("start > xor1 ?> a, b;  a, b > and1 > end", "make-join-exclusive and1"),
        ("start > or1 > a, b > and1 > end", "make-join-inclusive and1"),
        ("start > and1[name=Again?] > a, end;  a > and1", "make-join-exclusive and1"),
    ]);
}

#[test]
fn a_path_that_rejoins_interrupts_unless_it_reminds() {
    let title = top_title(&case("boundary-should-interrupt"));
    assert_eq!(title, "Let \"2 days\" interrupt its activity");
    assert!(top(&fixture("end-side-path")).starts_with("end-side-path"));
    assert_tops(&[("start > a > end;  on1[@a timer side] > b > end", "split-end-event end")]);
}

#[test]
fn events_that_race_get_an_event_based_gateway() {
    assert_eq!(
        top_title(&fixture("add-event-based-gateway")),
        "Put an event-based gateway after \"Offer the plot\""
    );
    assert_tops(&[
        ("start > and1 > catch1[message], catch2[timer] > xor1 > a > end", "make-gateway-event-based and1"),
        (
            "start > and1 > catch1[message], catch2[timer];  catch1 > end;  catch2 > a > and1",
            "make-gateway-event-based and1",
        ),
        ("start > and1 > catch1[timer], catch2[timer] > xor1 > a > end", "make-join-parallel xor1"),
    ]);
}

#[test]
fn the_first_answer_wins_through_terminate_ends() {
    assert!(top(&fixture("make-end-terminating")).starts_with("make-end-terminating"));
    let answers = "pool1 { start1 > and1 > a, b;  a > recv1 > end1;  b > recv2 > end2 }
                   pool2 { start2 > xor1 > send1, send2 > end3 }  send1 ~> recv1;  send2 ~> recv2";
    assert_tops(&[
        ("start > and1 > a, b;  a > recv1 > xor1;  b > recv2 > xor1 > end", "make-end-terminating end"),
        (answers, "make-end-terminating end1"),
    ]);
}

#[test]
fn an_event_on_a_border_is_attached_and_one_beside_it_is_not() {
    let xml = fixture("attach-border-event");
    assert_eq!(top_title(&xml), "Attach \"30 days\" to \"Search for the owner\" as a boundary event");
    assert!(top(&xml.replace("intermediateCatchEvent", "boundaryEvent")).starts_with("attach-border-event"));
    assert!(
        top(&xml.replace("x=\"300\" y=\"80\" width", "x=\"300\" y=\"0\" width"))
            .starts_with("make-start-event")
    );
}

#[test]
fn a_mistyped_link_is_one_finding_whose_fix_makes_the_names_match() {
    let xml = fixture("rename-link");
    let findings = check_xml(&xml, &Options::default()).unwrap().findings;
    let [finding] = &findings[..] else { panic!("{findings:?}") };
    assert!(["\"Baking\"", "\"Bakng\""].iter().all(|name| finding.message.contains(name)));
    assert!(["Bake", "Discard"].iter().all(|id| finding.related.iter().any(|other| other == id)));
    let fixed = fix(&xml, &Options::default()).unwrap();
    assert_eq!((&*fixed.xml, fixed.report.sound), (&*xml.replace("Bakng", "Baking"), true));
}

#[test]
fn the_spelling_that_others_share_stays() {
    let with = |first: &str, second: &str, catch: &str| {
        format!("start > xor1 > throw1[link={first}], throw2[link={second}];  catch1[link={catch}] > a > end")
    };
    assert_tops(&[
        (&with("Pay", "Pay", "Pray"), "rename-link catch1"),
        (&with("Pay", "Pray", "Pay"), "rename-link throw2"),
        ("start > throw1[link=Sihp name=Ship];  catch1[link=Ship name=Ship] > a > end", "rename-link throw1"),
        ("start > throw1[link=Shp];  catch1[link=Ship] > a > end", "rename-link throw1"),
        ("start > throw1[link=Ship];  catch1[link=Shipp] > a > end", "rename-link catch1"),
    ]);
}

#[test]
fn a_split_is_found_through_links() {
    let sketch =
        "start > and1[name=Paid?] > throw1[link=A], a;  a > throw2[link=A];  catch1[link=A] > b > end";
    assert_tops(&[(sketch, "make-split-exclusive and1")]);
}

#[test]
fn a_receive_task_times_out_by_a_boundary_timer() {
    let xml = case("timeout-on-receive-task");
    let fixed = fix(&xml, &Options::default()).unwrap();
    let nodes = read_xml(&fixed.xml).unwrap().nodes;
    let timer = nodes.iter().find(|node| node.definitions == [EventDefinition::Timer]).unwrap();
    assert_eq!(
        (&*nodes[timer.attached_to.unwrap()].name, timer.non_interrupting),
        ("Await the acceptance", false)
    );
    assert!(fixed.report.sound && nodes.iter().all(|node| node.kind != NodeKind::EventBasedGateway));
}

#[test]
fn a_new_flow_joins_two_loose_ends() {
    let added = |sketch: &str| {
        let xml = to_xml(sketch);
        let fixed = fix(&xml, &Options::default()).unwrap();
        let diagram = read_xml(&fixed.xml).unwrap();
        let flow = diagram.flows.iter().find(|flow| flow.id.starts_with("Flow_")).unwrap();
        assert_eq!((fixed.applied.len(), fixed.report.sound), (1, true), "{sketch}");
        [flow.source, flow.target].map(|node| &*diagram.nodes[node.unwrap()].id).join(" > ")
    };
    assert_eq!(
        added("start > race1 > catch1[timer] > a > end1;  catch2[message] > b > end2"),
        "race1 > catch2"
    );
    assert_eq!(added("start > xor1 > a > xor2 > xor1;  end"), "xor2 > end");
    assert_eq!(added("start > and1 > a, b > and2;  xor1 > d, e > xor2 > and2;  and2 > end"), "and1 > xor1");
}

#[test]
fn a_receiver_without_a_flow_gets_one_before_another_gets_a_timeout() {
    let sketch = "pool1 { start1 > race1 > catch1[message], catch2[message name=Delay_reported];  catch1 > end1;  catch2 > recv1 > end2 }
                  pool2 { start2 > xor1 > send1, a[name=Report_delay];  send1 > end3;  a > send2 > end4 }
                  send1 ~> catch1;  send2 ~> recv1";
    assert_eq!(top_title(&to_xml(sketch)), "Add a message flow from \"Report delay\" to \"Delay reported\"");
}
