//! How many states a search takes, and what it says when the budget runs out.

mod support;

use soundness_engine::internals::{Obstacle, Options, Property, Report, Status};
use support::report;

fn each(count: usize, statement: impl Fn(usize) -> String) -> String {
    (0..count).map(statement).collect::<Vec<_>>().join("; ")
}

fn statuses(report: &Report) -> [Status; 4] {
    Property::ALL.map(|property| report.properties[&property].status)
}

#[test]
fn the_unreduced_search_visits_every_state_once() {
    for (branches, tasks) in [(5u32, 1u32), (10, 1), (5, 3), (3, 10)] {
        let branch = |b| {
            format!(
                "and1 > {} > and2",
                (0..tasks).map(|t| format!("t{b}x{t}")).collect::<Vec<_>>().join(" > ")
            )
        };
        let sketch = format!("start > and1; {}; and2 > end", each(branches as usize, branch));
        let stats = report(&sketch, &Options { reduce: false, ..Options::default() }).stats;
        // Before the split, after the join, after the end event, and after the instance is gone.
        assert_eq!(stats.states, u64::from((tasks + 1).pow(branches) + 4));
        assert_eq!(stats.transitions, u64::from(branches * tasks * (tasks + 1).pow(branches - 1) + 5));
    }
}

#[test]
fn wide_shapes_take_few_states() {
    use Status::{Holds, Violated};
    let wide =
        |split: &str, branch: &dyn Fn(usize) -> String| each(40, |b| format!("{split} > {}", branch(b)));
    let calls = |width| {
        each(width, |b| {
            format!(
                "pool{b} {{ start9{b}[message] > work{b} > end9{b} }}; send{b} ~> start9{b}; end9{b} ~> recv{b}"
            )
        })
    };
    let notes = |width| {
        format!(
            "pool9 {{ start9; {} }}; {}",
            each(width, |b| format!("start9 > recv{b}")),
            each(width, |b| format!("send{b} ~> recv{b}"))
        )
    };
    let shapes = [
        (format!("start > or1; {}", wide("or1", &|b| format!("t{b} > or2"))), [Holds; 4]),
        (format!("start > or; {}", wide("or", &|b| format!("t{b} > and"))), [Holds, Violated, Holds, Holds]),
        (
            format!("start > or; {}; xor > end", wide("or", &|b| format!("t{b} > xor"))),
            [Violated, Holds, Violated, Holds],
        ),
        (
            format!("start > and; {}; xor > end", wide("and", &|b| format!("t{b} > xor"))),
            [Violated, Holds, Violated, Holds],
        ),
        (
            format!("start > and1 > a > and2; {}; xor > and2", wide("and1", &|b| format!("t{b} > xor"))),
            [Violated, Violated, Holds, Holds],
        ),
        (
            format!(
                "start > xor1 > and; {}; xor2 > xor3 > xor1, end",
                wide("and", &|b| format!("t{b} > xor2"))
            ),
            [Violated, Holds, Violated, Holds],
        ),
        (
            format!(
                "start > and1; {}",
                wide("and1", &|b| format!("t{b} > and2; on{b}[@t{b} timer side] > xor{b} > a{b}, b{b}"))
            ),
            [Holds; 4],
        ),
        (
            format!("start > adhoc; adhoc {{ {}; xor > a, b > and }}", each(40, |b| format!("t{b} > u{b}"))),
            [Holds, Violated, Holds, Holds],
        ),
        (
            format!(
                "pool {{ start > and1; {} }}; {}",
                wide("and1", &|b| format!("send{b} > and2")),
                notes(40)
            ),
            [Holds; 4],
        ),
        (
            format!(
                "pool {{ start > sub; on[@sub timer]; sub {{ {} }} }}; {}",
                wide("or1", &|b| format!("send{b} > recv{b} > or2")),
                calls(40)
            ),
            [Holds; 4],
        ),
        // The boundary paths cross, so no branch folds, and the terminate end conflicts with them all.
        (
            format!(
                "start > and1 > catch[timer] > end[terminate]; {}",
                wide("and1", &|b| format!(
                    "t{b} > xor1{b} > xor2{b} > and2; on{b}[@t{b} timer] > xor2{b}, xor3{b}"
                ))
            ),
            [Holds; 4],
        ),
    ];
    for (sketch, expected) in shapes {
        let report = report(&sketch, &Options { max_states: 20_000, ..Options::default() });
        assert_eq!(statuses(&report), expected, "{:.120}", sketch);
        assert!(report.stats.states < 4000, "{} states for {sketch:.120}", report.stats.states);
    }
}

#[test]
fn piles_take_few_states() {
    use Status::{Holds, Violated};
    // Each retry can go back to the start of its stage, so nothing folds.
    let stages = each(8, |n| format!("t{n} > xor1{n} > xor2{n}, t{0}; xor2{n} > t{n}, t{0}", n + 1));
    let shapes = [
        (
            format!("start > xor1 > and1 > xor2, t0; xor2 > xor1, and2; {stages}; t8 > and2"),
            [Violated, Violated, Holds, Holds],
        ),
        (
            "pool1 { start1 > a > send1, end1; send1 > race > catch1[message], catch2[message]; catch1 > a
             catch2 > a, catch1 }; pool2 { start2[message] > xor > end2, send2; send2 > end2 }
             send1 ~> start2; end2 ~> catch1; send2 ~> catch2"
                .to_owned(),
            [Violated, Violated, Violated, Holds],
        ),
        (
            "pool1 { start1 > send1 > recv1 > xor1 > send1, end1 }; pool3 { start3[message] > send3 > a }
             pool2 { start2[message] > send2 > recv2 > send4 > xor2 > send4, end2 }
             send1 ~> start2; send2 ~> start3; send3 ~> recv2; send4 ~> recv1"
                .to_owned(),
            [Holds; 4],
        ),
    ];
    for (sketch, expected) in shapes {
        let report = report(&sketch, &Options::default());
        assert_eq!(statuses(&report), expected, "{sketch}");
        assert!(report.stats.states < 6000, "{} states for {sketch}", report.stats.states);
    }
}

#[test]
fn many_compensation_handlers_take_few_states() {
    let handlers = each(40, |n| format!("on{n}[@t{n} compensate] -- refund{n}[undo]"));
    let optional = each(40, |n| format!("xor{n} > t{n}, xor{0}; t{n} > xor{0}", n + 1));
    for (sketch, dead) in [
        (format!("start > xor0; {optional}; xor40 > throw[compensate]"), 0),
        (
            format!(
                "start > and1; {}; and2 > throw[compensate]",
                each(40, |n| format!("and1 > t{n} > and2"))
            ),
            0,
        ),
        (format!("start > or1; {}; or2 > throw[compensate]", each(40, |n| format!("or1 > t{n} > or2"))), 0),
        (format!("start > xor0; {optional}; on99[@t34 timer] > throw[compensate]"), 6),
    ] {
        let report =
            report(&format!("{sketch}; {handlers}"), &Options { max_states: 20_000, ..Options::default() });
        assert_eq!((report.findings.len(), report.undecided.len()), (dead, 0), "{sketch:.80}");
    }
}

#[test]
fn optional_branches_into_an_end_event_reach_no_bound() {
    let report =
        report(&format!("start > or; {}", each(9, |b| format!("or > t{b} > end"))), &Options::default());
    assert_eq!((report.bounds_reached.len(), report.findings.len()), (0, 1));
}

#[test]
fn when_the_budget_runs_out_what_was_found_is_reported_and_the_rest_is_unknown() {
    let sketch =
        format!("pool {{ start > and; {}; xor > a; lost }}", each(30, |b| format!("and > t{b} > xor")));
    let report = report(&sketch, &Options { reduce: false, max_states: 2000, ..Options::default() });
    assert_eq!(statuses(&report), [Status::Violated, Status::Unknown, Status::Unknown, Status::Violated]);
    assert_eq!(
        report.findings.iter().map(|finding| finding.id.as_str()).collect::<Vec<_>>(),
        ["xor-a", "lost"]
    );
    let undecided: Vec<_> = report.undecided.iter().map(|entry| (entry.id.as_str(), entry.reason)).collect();
    assert_eq!(undecided, [("pool_border", Obstacle::Budget); 2]);
    assert!(!report.sound && report.stats.states <= 2000);
}

#[test]
fn a_process_that_uses_up_the_budget_does_not_starve_the_others() {
    let sketch = format!(
        "process1 {{ start1 > and1; {} }}; process2 {{ start2 > xor > a, b > and3 }}",
        each(30, |b| format!("and1 > t{b} > and2"))
    );
    let report = report(&sketch, &Options { reduce: false, max_states: 2000, ..Options::default() });
    assert_eq!(report.findings[0].id, "and3");
    assert!(report.undecided.iter().all(|entry| entry.id == "process1"));
}
