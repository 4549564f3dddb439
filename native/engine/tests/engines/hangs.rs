use soundness_engine::internals::{Options, PlatformChoice};

use crate::executable::{Camunda7, Camunda8, finds, options, report, tokens_after};

const LEAVES: &[&str] = &["awaited-token-leaves or"];
const TIMEOUT: &str = "start > and > user1, user2[name=Check_credit] > or > end1; on[@user2 timer] > end2";
const IN_LOOP: &str = "start > xor1 > and1 > or1 ?> user1, user2 > or > and2 > xor2 ?> xor1; xor2 /> end
                       and1 > user3[name=Bill] > and2";

#[test]
fn names_the_engine_and_the_cause_and_shows_the_run() {
    let hazards = report(TIMEOUT, &options(Camunda7)).hazards;
    let [hazard] = &hazards[..] else { panic!("{hazards:?}") };
    assert_eq!(
        hazard.message,
        r#"Hangs on Camunda 7: this join waits for "Check credit", and is not looked at again when that branch ends"#
    );
    let steps: Vec<_> = hazard.trace.iter().flatten().map(|step| step.id.as_str()).collect();
    assert_eq!(steps, ["start", "and", "user1", "user2", "user1", "on", "end2"]);
    assert_eq!((tokens_after(hazard), &hazard.related[..]), (vec!["user1-or"], &["user2".to_owned()][..]));
}

#[test]
fn the_awaited_token_leaves() {
    for platform in [Camunda7, Camunda8] {
        finds(platform, TIMEOUT, LEAVES);
        finds(platform, "start > and > user1 > or > end1; and > user2 > xor ?> or; xor /> end2", LEAVES);
        finds(
            platform,
            "start > and > user1 > or > end1; and > race > catch1[timer] > or; race > catch2[msg=A] > end2",
            LEAVES,
        );
        finds(platform, "start > and > user1, user2 > or > end1; on[@user2 timer] > or", &[]);
    }
    finds(
        Camunda7,
        "start > and > user1, sub > or > end1; sub { start2 > user2 > xor ?> end3; xor /> end4[error=E] }; on[@sub error=E] > end2",
        LEAVES,
    );
    finds(PlatformChoice::None, TIMEOUT, &[]);
}

#[test]
fn wait_states_and_the_order_of_flows_decide() {
    let diagram = |first: &str, second: &str| {
        format!("start > and > {first}, {second}; a > or > end1; b > xor ?> or; xor /> end2")
    };
    finds(Camunda7, &diagram("a", "b"), LEAVES);
    finds(Camunda7, &diagram("b", "a"), &[]);
    finds(Camunda7, &diagram("a[after]", "b"), &[]);
    finds(Camunda7, &diagram("a[worker]", "b"), &[]);
    finds(Camunda7, &diagram("b[before]", "a"), LEAVES);
    finds(Camunda7, &diagram("b[after]", "a[worker]"), LEAVES);
    finds(Camunda7, &format!("{}; or[before]", diagram("a", "b")), &[]);
    // Its order is not known.
    finds(Camunda8, &diagram("a", "b"), &[]);
}

#[test]
fn only_code_can_leave_a_task_that_does_not_wait() {
    let diagram =
        |task: &str, event: &str| format!("start > and > a, b[{task}] > or > end1; on[@b {event}] > end2");
    finds(Camunda7, &diagram("code", "error"), LEAVES);
    finds(Camunda7, &diagram("code", "timer"), &[]);
    finds(Camunda7, &diagram("code before", "timer"), &[]);
    finds(Camunda7, &diagram("worker", "timer"), LEAVES);
}

#[test]
fn a_branch_that_ends_the_scope_leaves_nothing_to_hang() {
    finds(
        Camunda7,
        "start > and > user1, user2 > or > end1; on[@user2 timer] > user3 > end2[terminate]",
        &[],
    );
    finds(
        Camunda7,
        "start > and > user1, user2 > or > end1; on[@user2 timer] > user3 > xor ?> end2[terminate]; xor /> end3",
        LEAVES,
    );
    finds(
        Camunda7,
        "start > sub > end; sub { start2 > and > user1, user2 > or > end1; on[@user2 timer] > end2 }; on2[@sub timer] > end3",
        LEAVES,
    );
}

#[test]
fn a_join_waits_round_a_loop() {
    for platform in [Camunda7, Camunda8] {
        finds(platform, IN_LOOP, &["waits-round-loop or"]);
    }
    assert_eq!(
        report(IN_LOOP, &options(Camunda7)).hazards[0].message,
        r#"Hangs on Camunda 7: this join waits for the token at "Bill", which could only reach it round the loop"#
    );
    finds(Camunda7, &IN_LOOP.replace("or1 ?>", "and3 >"), &[]);
    finds(Camunda7, "start > xor1 > or1 ?> user1, user2 > or > xor2 ?> xor1; xor2 /> end", &[]);
}

#[test]
fn a_join_that_does_not_wait_for_a_boundary_event_fires_twice() {
    let diagram = "start > and1 > user1 > or > and2 > end; and1 > user2 > and2; on[@user2 timer side] > or";
    finds(Camunda7, diagram, &["miscounted-tokens and2"]);
    // It does wait, and is not told when the task completes.
    finds(Camunda8, diagram, LEAVES);
}

#[test]
fn a_split_takes_only_what_some_values_allow() {
    let diagram = |first: &str, second: &str| {
        format!("start > or1 ?> user1[if={first}], user2[if={second}] > or > end1; on[@user2 timer] > end2")
    };
    finds(Camunda7, &diagram("x", "y"), LEAVES);
    finds(Camunda7, &diagram("x", "!x"), &[]);
    finds(Camunda7, &diagram("n_gt_5", "n_lt_9"), LEAVES);
    finds(Camunda7, &diagram("n_gt_9", "n_lt_5"), &[]);
    finds(Camunda7, "start > and > user1 > or > end1; and > user2 > xor ?> end2[if=false]; xor /> or", &[]);
    finds(Camunda7, &IN_LOOP.replace("user1, user2", "user1[if=x], user2[if=x]"), &[]);
}

#[test]
fn a_variable_keeps_its_value_until_something_writes_it() {
    let diagram = |between: &str| {
        format!("start > or1 ?> user1[if=x] > or > end1; or1 > {between} > xor ?> a[if=x] > or; xor /> end2")
    };
    finds(Camunda7, &diagram("user2"), &[]);
    finds(Camunda7, &diagram("b[sets=y before]"), &[]);
    finds(Camunda7, &diagram("b[sets=x before]"), LEAVES);
    // The second question would be pointless if the task did not change the answer.
    let again = |between: &str| {
        format!(
            "start > or1 > catch1[timer] > or > end1; or1 ?> {between} > xor ?> a[if=x] > or; xor /> end2"
        )
    };
    finds(Camunda7, &again("user2[if=x]"), LEAVES);
    finds(Camunda7, &again("catch[timer if=x]"), &[]);
}

#[test]
fn leaves_to_the_four_properties_what_they_report() {
    let report = report(
        "start > and1 > user1 > or > end; and1 > xor ?> a; xor /> b; a, b > and2 > or",
        &options(Camunda7),
    );
    assert!(!report.sound && report.hazards.is_empty(), "{:?}", report.hazards);
}

/// Each branch is `pattern`, with its number for `#`.
fn wide(pattern: &str) -> String {
    (1..=40).map(|branch| pattern.replace('#', &branch.to_string()) + "; ").collect::<String>()
        + "start > or0; or > end"
}

#[test]
fn decides_a_wide_block_with_a_small_budget() {
    let small = Options { max_states: 5_000, ..options(Camunda7) };
    let look_alike = "; and > a > or99 > start99; and > xor99 ?> or99; xor99 /> end99";
    for (diagram, hangs) in [
        (wide("or0 ?> user# > xor# > or; on#[@user# timer] > xor#"), 0),
        (wide("or0 ?> user# > or; on#[@user# timer] > or"), 0),
        (wide("or0 ?> user# > or; on#[@user# timer side] > end#"), 0),
        (wide("or0 ?> user# > or; on#[@user# timer] > end#[terminate]"), 0),
        (wide("or0 ?> user# > or; on#[@user# timer] > end#"), 1),
        (wide("or0 ?> user# > or") + "; on[@user1 timer] > end1", 1),
        (
            wide("or0 ?> user# > or; on#[@user# timer] > or").replace("or > end", "or > and")
                + &look_alike.replace("and > a", "and > user99").replace("start99", "end"),
            0,
        ),
    ] {
        let report = report(&diagram, &small);
        assert!(report.sound, "{}", &diagram[..60]);
        assert_eq!(
            (report.hazards.len(), report.notices.len()),
            (hangs, 0),
            "{}: {:?}",
            &diagram[..60],
            report.notices
        );
    }
}

#[test]
fn says_when_the_budget_runs_out() {
    let diagram =
        "start > and > user1 > user2 > user3 > or > end1; and > user4 > user5 > xor ?> or; xor /> end2";
    let report = report(diagram, &Options { max_states: 3, ..options(Camunda7) });
    let notices: Vec<_> =
        report.notices.iter().map(|notice| format!("{}: {}", notice.id, notice.message)).collect();
    assert!(report.hazards.is_empty());
    assert_eq!(
        notices,
        [
            "or: Could not tell whether this join hangs on Camunda 7: there are too many ways to run it (raise maxStates)"
        ]
    );
}
