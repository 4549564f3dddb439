use soundness_engine::internals::{Options, PlatformChoice};

use crate::executable::{Camunda7, Camunda8, finds, options, report};

const EARLY: &[&str] = &["message-too-early recv"];

fn message(platform: PlatformChoice, diagram: &str) -> String {
    report(diagram, &options(platform)).hazards.remove(0).message
}

#[test]
fn two_receivers_wait_for_one_name() {
    let parallel = |first: &str, second: &str| {
        format!("start > and1 > recv1[name=Left {first}], recv2[{second}] > and2 > end")
    };
    for platform in [Camunda7, Camunda8] {
        finds(platform, &parallel("msg=A", "msg=A"), &["two-receivers recv2"]);
        finds(platform, &parallel("msg=A", "msg=B"), &[]);
        finds(platform, "start[msg=A] > recv1[msg=A] > recv2[msg=A] > end", &[]);
        finds(
            platform,
            "start > recv[msg=A] > end; handler { start2[msg=A] > end2 }",
            &["two-receivers start2"],
        );
        finds(
            platform,
            "start > sub > end; sub { start2 > recv[msg=A] }; on[@sub msg=A] > end2",
            &["two-receivers on"],
        );
        finds(platform, "start > xor ?> recv1[msg=A]; xor /> recv2[msg=A]", &[]);
    }
    finds(Camunda7, &parallel("msg=${name}", "msg=${name}"), &[]);
    finds(Camunda7, &parallel("msg=A key=left", "msg=A key=right"), &["two-receivers recv2"]);
    finds(Camunda8, &parallel("msg=A key=left", "msg=A key=right"), &[]);
    assert_eq!(
        message(Camunda7, &parallel("msg=Paid", "msg=Paid")),
        r#"Fails on Camunda 7: "Left" can wait for "Paid" at the same time, and a message that fits several is refused"#
    );
}

#[test]
fn a_boundary_event_listens_only_while_its_host_waits() {
    let diagram = |task: &str| format!("start > and > recv[msg=A], a[{task}]; on[@a msg=A] > end");
    finds(Camunda7, &diagram("worker"), &["two-receivers on"]);
    finds(Camunda7, &diagram("code before"), &[]);
}

#[test]
fn each_instance_waits_for_one_name() {
    let inside = |marker: &str, key: &str| {
        format!("start > sub[{marker}] > end; sub {{ start2 > recv[msg=A key={key}] }}")
    };
    finds(Camunda7, &inside("multi", "id"), &["receiver-in-each-instance recv"]);
    finds(Camunda7, &inside("sequential", "id"), &[]);
    finds(Camunda8, &inside("multi", "id"), &["receiver-in-each-instance recv"]);
    finds(Camunda8, &inside("multi", "loopCounter"), &[]);
    finds(Camunda7, "start > user[multi] > end; on[@user msg=A] > end2", &[]);
}

#[test]
fn a_process_sends_before_the_other_waits() {
    let diagram = |sender: &str, before: &str| {
        format!(
            "pool1 {{ start1 > user1 > send[name=Order {sender}] }}; pool2 {{ start2 > {before} > recv[msg=A] }}; send ~> recv"
        )
    };
    finds(Camunda7, &diagram("code", "user2"), EARLY);
    finds(Camunda7, &diagram("code", "a"), &[]);
    finds(Camunda7, &diagram("", "user2"), &[]);
    finds(Camunda8, &diagram("code", "user2"), &[]);
    assert_eq!(
        message(Camunda7, &diagram("code", "user2[name=Open]")),
        r#"Fails on Camunda 7: "Order" can send its message while this process is still at "Open", and is then refused"#
    );
    // Too late is not too early, and which process starts first is not known.
    finds(Camunda7, &(diagram("code", "a") + "; pool2 { on[@recv timer] > end }"), &[]);
    finds(Camunda7, "pool1 { start1 > send[code] }; pool2 { start2 > recv[msg=A] }; send ~> recv", &[]);
}

#[test]
fn a_reply_comes_within_the_request() {
    let diagram = |request: &str, start: &str| {
        format!(
            "pool1 {{ start1 > send1[{request}] > recv[msg=B] }}; pool2 {{ start2[msg=A {start}] > send2[code] }}
             send1 ~> start2; send2 ~> recv"
        )
    };
    finds(Camunda7, &diagram("code", ""), EARLY);
    finds(Camunda7, &diagram("code", "before"), &[]);
    finds(Camunda7, &diagram("code after", "before"), EARLY);
    finds(Camunda7, &diagram("worker", "before"), EARLY);
}

#[test]
fn says_when_the_budget_runs_out() {
    let diagram = "start > and > user1 > user2 > recv1[msg=A]; and > user3 > user4 > recv2[msg=A]";
    let report = report(diagram, &Options { max_states: 3, ..options(Camunda7) });
    let notices: Vec<_> = report.notices.iter().map(|notice| (&*notice.id, &notice.message[..14])).collect();
    assert_eq!(
        (report.hazards.len(), notices),
        (0, vec![("recv1", "Could not tell"), ("recv2", "Could not tell")])
    );
}

#[test]
fn a_black_box_answers_at_once() {
    let with_box = |process: &str| format!("pool {{ {process} }}; send ~> box ~> recv");
    finds(Camunda7, &with_box("start > send[code] > recv[msg=A]"), EARLY);
    finds(Camunda7, &with_box("start > send[worker] > race > recv[msg=A], catch[timer]"), EARLY);
    finds(Camunda7, &with_box("start > and > recv[msg=A], send[code]"), EARLY);
    finds(Camunda7, &with_box("start > and > recv[msg=A], send[code before]"), &[]);
    finds(Camunda7, &with_box("start > recv[msg=A] > send[code]"), &[]);
    finds(Camunda7, &with_box("start > xor ?> recv[msg=A]; xor /> send[code]"), &[]);
    finds(Camunda7, "pool { start > send[code] > recv[msg=A] }; send ~> box1; box2 ~> recv", &[]);
    finds(Camunda7, "start > send[code] > recv[msg=A]", &[]);
    finds(Camunda8, &with_box("start > send[code] > recv[msg=A]"), &[]);
}
