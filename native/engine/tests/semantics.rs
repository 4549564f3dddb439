//! What each element means: a small diagram for each row of docs/semantics.md, with its whole answer.

mod support;

use soundness_engine::internals::{Options, Property, Receivers, Report, Status};
use support::report;

/// For example `unsafe: a-b; stuck: and2; twice: end; dead: c`, or `sound`.
fn answer(report: &Report) -> String {
    let words = ["unsafe", "stuck", "twice", "dead"];
    let parts = Property::ALL.iter().zip(words).filter_map(|(property, word)| {
        let result = &report.properties[property];
        match result.status {
            Status::Holds => None,
            Status::Unknown => Some(format!("{word}: unknown")),
            Status::Violated => Some(format!("{word}: {}", result.elements.join(" "))),
        }
    });
    if report.sound { "sound".to_owned() } else { parts.collect::<Vec<_>>().join("; ") }
}

#[track_caller]
fn expect_with(receivers: Receivers, sketch: &str, expected: &str) {
    for reduce in [false, true] {
        let options = Options { reduce, receivers, ..Options::default() };
        assert_eq!(answer(&report(sketch, &options)), expected, "reduce: {reduce}, {sketch}");
    }
}

macro_rules! rows {
    ($($name:ident { $($sketch:expr => $expected:expr,)+ })+) => {
        $(#[test]
        fn $name() {
            $(expect_with(Receivers::Auto, $sketch, $expected);)+
        })+
    };
}

rows! {
    safeness_names_every_flow_that_can_hold_two_tokens {
        "start > and1 > a, b > and2 > c > end" => "sound",
        "start > and1 > a, b > xor > c > d" => "unsafe: xor-c c-d",
    }
    a_deadlock_or_a_loop_with_no_way_out_cannot_complete {
        "start > xor1 > a > xor2 > xor1, end" => "sound",
        "start > xor1 > a > b > xor1" => "stuck: xor1",
        "start > xor > a, b > and > end" => "stuck: and",
    }
    nodes_that_only_wait_for_a_stuck_one_are_not_blamed {
        "start > and1 > xor, c; xor > a, b > and2 > and3; c > and3 > end" => "stuck: and2",
        "pool1 { start1 > and1 > catch[message], a > and2 }; pool2 { start2 > send }" => "stuck: catch",
    }
    an_end_event_takes_one_token_per_instance {
        "start > and > a, b; a > end1; b > end2" => "sound",
        "start > and > a, b > end" => "twice: end",
        "start > xor1 > sub > xor2 > xor1, end; sub { start1 > end1 }" => "sound",
    }
    dead_activities_include_those_inside_a_dead_subprocess {
        "start > end; sub { start1 > a }" => "dead: sub a",
    }
    a_receive_task_runs_when_it_receives {
        "pool1 { start1 > recv; on[@recv timer] }; pool2 { start2; send }; send ~> recv" => "dead: recv send",
    }
    unread_messages_and_pools_that_never_start_break_nothing {
        "pool1 { start1 > send > end1 }; pool2 { start2 > xor > recv, end2 }; send ~> recv" => "sound",
        "pool1 { start1 > xor > send, end1 }; pool2 { start2[message] > end2 }; send ~> start2" => "sound",
    }
    a_timeout_is_a_way_out_of_waiting_and_looping {
        "pool1 { start1 > recv; on[@recv timer] > late }; pool2 { start2 > xor > send, end }; send ~> recv" => "sound",
        "start > sub; sub { start1 > xor > a > xor }; on[@sub timer] > late" => "sound",
    }
    a_handler_does_not_excuse_a_jam {
        "start > sub; sub { start1 > xor > a, b > and }; on[@sub timer] > late" => "stuck: and",
        "start > xor > a, b > and; handler { start1[error] > repair }" => "stuck: and",
    }
    every_process_is_checked {
        "process1 { start1 > a }; process2 { start2 > b }" => "sound",
        "process1 { start1 > a }; process2 { start2 > xor > b, c > and }" => "stuck: and",
    }
    the_outside_starts_one_instance_through_any_one_start_event {
        "start1, start2[timer] > a > end" => "sound",
        "start1, start2[timer] > and > end" => "stuck: and",
    }
    each_message_or_signal_starts_an_instance_with_its_own_tokens {
        "pool1 { start1 > send1 > send2 }; pool2 { start2[message] > a > end }; send1, send2 ~> start2" => "sound",
        "process1 { start1 > throw1[signal=s] > throw2[signal=s] }; process2 { start2[signal=s] > a > end }" => "sound",
        "pool1 { start1 > send1 > send2 > send3 }; pool2 { start2[message] > recv }; send1, send2 ~> start2; send3 ~> recv" => "stuck: recv",
    }
    instantiating_receive_tasks_and_gateways_act_as_start_events {
        "recv[instantiate] > a > end" => "sound",
        "recv[instantiate] > end; a" => "dead: a",
        "race[instantiate] > catch1[message], catch2[timer] > xor > end" => "sound",
        "race[instantiate] > catch1[message], catch2[timer] > and > end" => "stuck: and",
    }
    a_parallel_instantiating_gateway_waits_for_its_other_events {
        "pool1 { start > send1 > send2 }; pool2 { race[instantiate all] > catch1[message], catch2[message] > and > a }
         send1 ~> catch1; send2 ~> catch2" => "sound",
        "pool1 { start > send1 > xor > send2, end }; pool2 { race[instantiate all] > catch1[message], catch2[message] > and > a }
         send1 ~> catch1; send2 ~> catch2" => "stuck: catch2",
    }
    with_no_start_event_every_node_without_an_input_starts {
        "a, b > and > end" => "sound",
        "a, b > end" => "twice: end",
        "a > end; catch[link=L] > b" => "dead: b",
    }
    with_a_start_event_a_node_without_an_input_never_starts {
        "start > end; a > b" => "dead: a b",
    }
    a_node_without_an_output_takes_the_token {
        "start > and > a, xor, or, race" => "sound",
    }
    a_terminate_end_ends_its_own_scope_only {
        "start > and > end[terminate], xor; xor > a > xor" => "sound",
        "start > sub > after; sub { start1 > and > end1[terminate], xor; xor > a > xor }" => "sound",
        "start > and > sub, xor; xor > a > xor; sub { start1 > end1[terminate] }" => "stuck: xor",
    }
    tasks_call_activities_and_empty_subprocesses_are_one_step {
        "start > user > call > sub > send > end" => "sound",
    }
    an_activity_with_several_inputs_runs_once_per_token {
        "start > xor > a, b > c > end" => "sound",
        "start > and > a, b > c > end" => "unsafe: c-end; twice: end",
    }
    flows_without_a_condition_are_all_taken {
        "start > a > b, c > and > end" => "sound",
        "start > a > b, c > end" => "twice: end",
    }
    conditional_flows_out_of_an_activity_are_any_subset {
        "start > a ?> b > end; a /> c > end" => "sound",
        "start > a ?> b, c > end" => "twice: end",
        "start > a ?> b > and; a > c > and" => "stuck: and",
        "start > and1 > a, c; a ?> b > and2; c > and2" => "sound",
    }
    a_subprocess_has_an_instance_per_token_and_leaves_when_nothing_runs {
        "start > sub > end; sub { start1 > and > a, b }" => "sound",
        "start > tx > end; tx { start1, start2 > a > end1 }" => "sound",
        "start > and > a, b > sub > c; sub { start1 > d > end1 }" => "unsafe: sub-c",
        "start > sub > after; sub { start1 > xor > a, b > and }" => "stuck: and; dead: after",
    }
    loop_and_multi_instance_markers_run_once {
        "start > a[loop] > sub[multi] > end; sub { start1 > b > end1 }" => "sound",
    }
    each_ad_hoc_entry_may_start_once_or_not_at_all {
        "start > adhoc > end; adhoc { a > b; c }" => "sound",
        "start > adhoc > end; adhoc { a, b > c > d }" => "unsafe: c-d",
        "pool1 { start > adhoc; adhoc { send } }; pool2 { start2 > recv }; send ~> recv" => "stuck: recv",
    }
    a_parallel_gateway_leaves_extra_tokens {
        "start > and1 > a, b, c; a, b > xor > and2; c > and2 > end" => "unsafe: xor-and2; stuck: and2",
    }
    an_inclusive_split_takes_any_non_empty_subset {
        "start > or1 > a, b > or2 > end" => "sound",
        "start > or > a, b > end" => "twice: end",
        "start > or > a, b > and" => "stuck: and",
        "start > or ?> a > end; or /> b > end" => "sound",
        "start > or > a, b > and; or ?> c" => "sound",
        "start > or > a; or ?> b; or /> c" => "dead: c",
    }
    an_inclusive_join_waits_for_what_can_still_come {
        "start > and > a, xor; a > or; xor > or, end1; or > end" => "sound",
        "start > and > a, throw[link=L]; a > or; catch[link=L] > or > end" => "sound",
        "start > and > a, b; a > or; on[@b timer] > or > end" => "sound",
        "start > a > or > end; on[@a timer side] > b > or" => "sound",
        "start > and > a, b > xor > or > end; start2 > or" => "unsafe: xor-or or-end; twice: end",
        "start > sub; sub { a > or; and > b, xor; b > or > c > end; xor > d > xor }" => "stuck: xor",
        "start > and > or1, or2; or1 > or2 > or1" => "stuck: or1",
    }
    a_complex_gateway_is_inclusive {
        "start > complex1 > a, b > complex2 > end" => "sound",
        "start > complex > a, b > and" => "stuck: and",
    }
    an_event_based_gateway_takes_the_first_event_that_is_ready {
        "pool1 { start1 > race > catch1[message], catch2[message] }; pool2 { start2 > xor > send1, send2 }
         send1 ~> catch1; send2 ~> catch2" => "sound",
        "pool1 { start1 > xor1 > catch1[message], catch2[message] }; pool2 { start2 > xor > send1, send2 }
         send1 ~> catch1; send2 ~> catch2" => "stuck: catch1 catch2",
        "pool1 { start1 > race > recv }; pool2 { start2 > xor > send, end }; send ~> recv" => "stuck: race",
        "pool1 { start1 > race > recv, a }; pool2 { start2 > xor > send, end }; send ~> recv" => "sound",
    }
    timer_conditional_and_untyped_catches_come_from_the_outside {
        "start > catch1[timer] > catch2[conditional] > catch3 > catch4[&timer] > a" => "sound",
    }
    messages_are_buffered_and_unordered {
        "pool1 { start1 > send1 > send2 }; pool2 { start2 > recv2 > recv1 }; send1 ~> recv1; send2 ~> recv2" => "sound",
    }
    a_receiver_sends_after_it_has_received {
        "pool1 { start1 > a > recv1 }; pool2 { start2 > recv2 }; a ~> recv2 ~> recv1" => "sound",
        "pool1 { start1 > recv1 }; pool2 { start2 > recv2 }; recv1 ~> recv2 ~> recv1" => "stuck: recv1; dead: recv1 recv2",
    }
    only_receivers_wait_and_any_one_message_flow_will_do {
        "pool1 { start1 > a }; pool2 { start2 > xor > send, end }; send ~> a" => "sound",
        "pool1 { start1 > recv }; pool2 { start2 > xor > send1, send2 }; send1, send2 ~> recv" => "sound",
        "pool1 { start1 > recv }; pool2 { start2 > xor > send, end }; send ~> recv" => "stuck: recv",
    }
    the_outside_sends_from_a_border_a_black_box_or_nowhere {
        "pool1 { start1 > recv1 > recv2 > recv3 }; pool2 { start2 > send }; pool2 ~> recv1; box ~> recv2; _ ~> recv3" => "sound",
    }
    a_receiver_with_no_message_flow_waits_only_if_the_flow_looks_forgotten {
        "pool1 { start1 > recv }; pool2 { start2 > a }" => "sound",
        "pool1 { start1 > send > recv }" => "sound",
        "pool1 { start1 > recv[ref] }; pool2 { start2 > send }" => "sound",
        "pool1 { start1 > catch[message] }; pool2 { start2 > end[message] }" => "stuck: catch",
    }
    a_signal_reaches_everyone_who_listens_at_that_moment {
        "start > catch[signal=s] > a" => "sound",
        "process1 { start1 > throw[signal=s] }; process2 { start2 > catch1[signal=s] > a }; process3 { start3 > catch2[&signal=s] > b }" => "sound",
        "process1 { start1 > throw[signal=s] }; process2 { start2 > a > catch[signal=s] }" => "stuck: catch",
        "process1 { start1 > throw1[signal=s] > throw2[signal=s] }; process2 { start2 > catch1[signal=s] > catch2[signal=s] > a }" => "sound",
    }
    an_error_goes_to_the_nearest_catcher {
        "start > sub > after; sub { start1 > end1[error=E] }; on[@sub error=E] > repair" => "dead: after",
        "start > sub > after; sub { start1 > end1[error=E]; handler { start2[error] > repair } }" => "sound",
        "start > sub1; sub1 { start1 > sub2 > after; sub2 { start2 > end[error=E] } }; on[@sub1 error] > repair" => "dead: after",
    }
    a_matching_code_comes_before_a_catch_all {
        "pool1 { start > sub; sub { start1 > end[error=E] }; on1[@sub error=E] > send1; on2[@sub error] > send2 }
         pool2 { start2 > race > recv1, recv2 }; send1 ~> recv1; send2 ~> recv2" => "sound",
        "start > sub; sub { start1 > throw[escalation=E] }; on1[@sub escalation=E side] > a; on2[@sub escalation side] > b; a, b > end" => "twice: end",
    }
    a_catcher_that_no_throw_reaches_is_triggered_by_the_outside {
        "start > a > end; on[@a error=E] > repair > end" => "sound",
    }
    an_uncaught_error_ends_the_process_and_an_uncaught_escalation_changes_nothing {
        "start > sub > after; sub { start1 > end[error=E] }" => "dead: after",
        "start > sub > after; sub { start1 > throw[escalation=E] > a }" => "sound",
    }
    an_interrupting_boundary_event_removes_its_host {
        "start > sub > end; sub { start1 > and > a, b }; on[@sub timer] > late > end" => "sound",
        "start > and1 > a, b > and2; on[@a timer] > late" => "stuck: and2",
    }
    an_interrupting_event_subprocess_clears_its_scope {
        "start > throw[escalation=E] > a; handler { start1[escalation=E] > b }" => "dead: a",
        "start > xor > a > xor; handler { start1[timer] > b }" => "sound",
        "start > end[error=E]; handler1 { start1[error=E] > throw[signal=s] }; handler2 { start2[signal=s side] > b }" => "dead: handler2 b",
        "start > a; handler" => "sound",
        "start > sub; sub { start1 > a; handler > b; handler { start2[timer side] > c } }" => "dead: b",
    }
    a_non_interrupting_event_fires_once_per_trigger_or_once_from_the_outside {
        "start > xor1 > a > xor2 > xor1, end; on[@a timer side] > remind > end1" => "sound",
        "start > sub; sub { start1 > throw1[escalation=E] > throw2[escalation=E] }; on[@sub escalation side] > a" => "unsafe: on-a",
        "start > a > end; on[@a timer side] > remind > end" => "twice: end",
        "start > sub; sub { start1 > xor > a, b > and }; on[@sub timer side] > c > sub" => "stuck: and",
        "start > a; handler { start1[message side] > b > end1 }" => "sound",
    }
    no_event_reaches_an_instance_after_its_last_step {
        "pool1 { start1 > sub > send; sub { start > end[message] }; on[@sub timer] > late }; pool2 { start2[message] > recv }
         end ~> start2; send ~> recv" => "sound",
        "start > sub; sub { start1 > a }; handler { start2[message] > b }; sub ~> start2" => "sound",
        "start > sub; sub { throw[signal=s]; catch[signal=s] }; on[@sub timer side] > a > end[terminate]" => "sound",
        "start; handler { start1[timer] > a }" => "dead: handler a",
        "start > sub; sub { start1 }; on[@sub timer] > late" => "sound",
    }
    a_link_jumps_to_the_catch_of_its_name {
        "start > throw[link=L]; catch[link=L] > a" => "sound",
        "start > throw[link name=L]; catch[link name=L] > a" => "sound",
        "start > throw[link=L]; catch[link=M] > a" => "stuck: throw; dead: a",
    }
    a_cancel_end_leaves_its_transaction_by_the_cancel_boundary_event {
        "start > tx > after; tx { start1 > end[cancel] }; on[@tx cancel] > a" => "dead: after",
        "start > sub > after; sub { start1 > end[cancel] }" => "sound",
    }
    the_first_answer_wins_before_a_terminate_end {
        "start > and > a, b > xor1 > end[terminate]" => "sound",
        "start > and > a, b > xor1 > xor2 > end1[terminate], end2[terminate]" => "sound",
        "start > and > a, b > xor1 > c > end[terminate]" => "unsafe: xor1-c",
        "start > and > a, b > xor1 > xor2 > end1[terminate], c" => "unsafe: xor1-xor2 xor2-c",
        "start > and > a, b > xor1 > and2 > end[terminate]" => "unsafe: xor1-and2",
    }
    a_compensation_handler_runs_only_after_its_host_has_completed {
        "start > throw[compensate] > a; on[@a compensate] -- refund[undo]" => "dead: refund",
        "start > xor1 > throw[compensate] > a > xor2 > xor1, end; on[@a compensate] -- refund[undo]" => "sound",
        "start > xor > a, throw[compensate]; on[@a compensate] -- refund[undo]" => "dead: refund",
        "start > and > a, throw[compensate]; on[@a compensate] -- refund[undo]" => "sound",
        "start > a; on1[@a timer] > throw[compensate]; on2[@a compensate] -- refund[undo]" => "dead: refund",
        "start > a > b; on1[@b timer] > throw[compensate]; on2[@a compensate] -- refund[undo]" => "sound",
        "start > recv[ref] > throw[compensate]; on1[@recv timer]; on2[@recv compensate] -- refund[undo]" => "sound",
        "start > a > end[error]; on[@a compensate] -- refund[undo]; handler { start1[error] > throw[compensate] }" => "sound",
        "start > tx; tx { start1 > xor > a, end[cancel]; on1[@a compensate] -- refund[undo] }; on2[@tx cancel]" => "dead: refund",
        "pool1 { start1 > and > a, throw[compensate]; throw > send; on[@a compensate] -- refund[undo] }
         pool2 { start2[message] > end[message] }; send ~> start2" => "sound",
        "pool1 { start1 > and > recv, throw[compensate]; throw > send; recv > a; on[@a compensate] -- refund[undo] }
         pool2 { start2[message] > end[message] }; send ~> start2; end ~> recv" => "dead: refund",
    }
    compensation_needs_each_subprocess_between_to_have_completed {
        "start > a > throw[compensate]
         handler1 { start1[timer side] > b; handler2 { start2[compensate] > c } }" => "sound",
        "start > tx; tx { start1 > a > end[cancel]; handler { start2[compensate] > b } }; on[@tx cancel]" => "sound",
        "start > sub; sub { start1 > end[error]; handler { start2[compensate] > b } }
         on[@sub error] > throw[compensate]" => "dead: handler b",
        "start > sub1 > throw[compensate]; sub1 { start1 > sub2; sub2 { start2 > a; on[@a compensate] -- refund[undo] } }" => "sound",
        "start > sub; sub { start1 > a > end[error]; on1[@a compensate] -- refund[undo] }
         on2[@sub error] > throw[compensate]" => "dead: refund",
        "start > sub > throw[compensate]; on2[@sub error] > throw
         sub { start1 > xor > a, end2; a > end1[error]; on1[@a compensate] -- refund[undo] }" => "dead: refund",
        "start > sub; sub { start1 > a > throw1[escalation] > b; on1[@a compensate] -- refund[undo] }
         on2[@sub escalation side] > throw2[compensate]" => "dead: refund",
        "start > sub; sub { start1 > a > throw1[escalation] > b; on1[@a compensate] -- refund[undo] }
         on2[@sub escalation side] > c > throw2[compensate]" => "sound",
        "start > xor1 > sub > xor2 > xor1, end
         sub { start1 > throw[compensate] > a; on[@a compensate] -- refund[undo] }" => "dead: refund",
    }
    a_compensation_handler_runs_if_its_host_and_a_throw_do {
        "start > a > throw[compensate] > b; on[@a compensate] -- refund[undo]" => "sound",
        "start > a > b; on[@a compensate] -- refund[undo]" => "dead: refund",
        "start > sub > end[compensate]; sub { start1 > a; on[@a compensate] -- refund[undo] > b }" => "dead: b",
        "start > a > b > throw[compensate=b]; on[@a compensate] -- refund[undo]" => "dead: refund",
        "start > tx; tx { start1 > a > end[cancel]; on1[@a compensate] -- refund[undo] }; on2[@tx cancel]" => "sound",
        "start > sub > end[compensate]; sub { start1 > a; handler { start2[compensate] > xor > b, c > and } }" => "stuck: and",
    }
    a_multiple_event_throws_all_and_catches_any_or_all {
        "process1 { start1 > throw[signal=s signal=t] }; process2 { start2 > catch[all signal=s signal=t] > a }" => "sound",
        "process1 { start1 > xor > end1[signal=s], end2[signal=t] }; process2 { start2 > catch[signal=s signal=t] }" => "sound",
        "process1 { start1 > xor > end1[signal=s], end2[signal=t] }; process2 { start2 > catch[all signal=s signal=t] }" => "stuck: catch",
    }
    all_that_one_step_throws_is_delivered {
        "start > sub; sub { start1 > throw[signal=a] > end[signal=b] }; on[@sub all signal=a signal=b] > x" => "sound",
        "start > a > end[signal=a]; handler { start2[all timer signal=a] > x }" => "sound",
        "start > sub; sub { start1 > end[escalation terminate] }; on[@sub escalation] > x" => "sound",
        "start > sub > and; sub { start1 > end[escalation terminate] }; on[@sub escalation side] > and" => "sound",
        "start > sub; sub { start1 > end[signal=a error] }; on1[@sub error] > x; on2[@sub signal=a side] > y" => "sound",
        "start > sub; sub { start1 > end[error escalation] }; on1[@sub error] > x; on2[@sub escalation side] > y" => "sound",
        "start > sub; sub { start1 > throw[signal=a]; handler { start2[signal=a] > x } }; on[@sub signal=a]" => "dead: x",
    }
    ill_formed_flows_are_ignored {
        "start > a > end > start; a > _; on[@a timer]; a > on" => "sound",
        "start > sub; sub { start1; a }; start > a" => "dead: a",
    }
    a_loop_that_no_token_can_leave_is_found_although_it_piles_up_tokens {
        "start > xor > and > xor, end" => "unsafe: and-end; stuck: xor; twice: end",
        "start > sub > sub, end; sub { start1 > a }" => "unsafe: sub-end; stuck: sub; twice: end",
        "start > sub; sub { start1 > end1[error] }; on[@sub error] > sub, end" => "unsafe: on-end; stuck: sub; twice: end",
        "pool1 { start > sub; sub { start1 > send > end[error] }; on[@sub error] > sub }; pool2 { start2 > recv }
         send ~> recv" => "stuck: sub",
        "start > a; handler1 { start1[timer side] > b; handler2 { start2[timer] > xor > and > xor, end } }"
            => "unsafe: and-end; stuck: xor; twice: end",
        "pool1 { start > xor1 > send > xor2 > xor1, end }
         pool2 { start1[message] > a; handler { start2[timer] > b > and > and } }; send ~> start1" => "stuck: and",
    }
    a_way_that_is_always_open_is_no_race_although_it_leads_to_a_racing_event {
        "pool1 { start1 > race > catch1[message], catch2[timer]; catch2 > a > catch1 }; pool2 { start2 > send }
         send ~> catch1" => "sound",
    }
    an_inclusive_join_does_not_wait_for_an_ad_hoc_task_that_has_yet_to_start {
        "start > adhoc; adhoc { a, b > or > c }" => "unsafe: or-c",
    }
    a_bound_causes_no_violation {
        "start > xor1 > and > xor1, sub; sub { start1 > xor2 > a, b; a > a }; sub > end[terminate]"
            => "unsafe: and-sub",
        "start > xor1 > and > xor1, sub; sub { start1 > xor2 > a, end[error]; a > a }" => "unsafe: and-sub",
        "pool1 { start1 > xor1 > send > xor2 > xor1, end }; pool2 { start2 > recv }; send ~> recv" => "sound",
        "pool1 { start1 > send1 > send2 > send3 > send4 > send5 }; pool2 { start2 > recv1 > recv2 }
         send1 ~> recv1; send2 ~> recv2" => "sound",
    }
}

#[test]
fn the_receivers_option_overrides_the_guess() {
    let forgotten = "pool1 { start1 > catch[message] }; pool2 { start2 > send }";
    expect_with(Receivers::Open, forgotten, "sound");
    expect_with(Receivers::Closed, "start[message] > catch[message=m]", "stuck: catch");
}

#[test]
fn ignored_flows_and_unusual_readings_get_a_notice() {
    let sketch = "start > complex > a > end[cancel] > start; a > _; on1[@a timer]; a > on1; on2[timer]";
    let ids: Vec<_> =
        report(sketch, &Options::default()).notices.into_iter().map(|notice| notice.id).collect();
    assert_eq!(ids, ["end-start", "a-_", "a-on1", "complex", "end", "on2"]);
}

#[test]
fn a_bound_that_is_reached_is_named() {
    let sketch = "pool1 { start1 > xor1 > send > xor2 > xor1, end }; pool2 { start2 > recv }; send ~> recv";
    assert_eq!(report(sketch, &Options::default()).bounds_reached, ["send-recv"]);
}

#[test]
fn an_activity_is_proved_dead_however_high_messages_pile_up() {
    let sketch = "pool1 { start1 > xor1 > send > xor2 > xor1, xor3; xor3 > a, b > and > c }; pool2 { start2 > recv }; send ~> recv";
    expect_with(Receivers::Auto, sketch, "stuck: and; dead: c");
}

#[test]
fn an_activity_behind_a_join_is_proved_dead_however_many_instances_run() {
    let sketch = "pool1 { start1 > xor1 > send > xor2 > xor1, end }
                  pool2 { start2[message] > xor3 > a, b > and > c }; send ~> start2";
    expect_with(Receivers::Auto, sketch, "stuck: and; dead: c");
}

#[test]
fn the_bound_on_instances_can_keep_a_dead_activity_from_being_proved() {
    let sketch =
        "pool1 { start1 > xor1 > send > xor2 > xor1, end }; pool2 { start2[message] > recv1 > recv2 > c }
                  pool3 { start3 > xor3 > send1, send2 }; send ~> start2; send1 ~> recv1; send2 ~> recv2";
    expect_with(Receivers::Auto, sketch, "stuck: recv1 recv2; dead: unknown");
}

#[test]
fn more_than_three_tokens_are_counted() {
    let five = |name: &str| (1..=5).map(|n| format!("{name}{n}")).collect::<Vec<_>>().join(", ");
    let sketch =
        |others| format!("start > and1 > {} > xor1 > and2; and1 > {others} > xor2 > and2", five("a"));
    let stuck =
        |sketch: String| report(&sketch, &Options::default()).properties[&Property::OptionToComplete].status;
    assert_eq!(stuck(sketch(five("b"))), Status::Holds);
    assert_eq!(stuck(sketch("b1, b2, b3, b4".to_owned())), Status::Violated);
}
