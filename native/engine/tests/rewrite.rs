//! Edits change the bytes that they must and no others, in the style of the file.

use serde_json::{Value, json};
use soundness_engine::internals::{Edit, apply, decode, read_xml};
use soundness_engine::{Code, Error};

const MODEL: &str = "http://www.omg.org/spec/BPMN/20100524/MODEL";
const DRAWING: &str = r#"xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC""#;
const DI: &str = r#"xmlns:di="http://www.omg.org/spec/DD/20100524/DI""#;

fn try_apply(xml: &str, edits: Value) -> Result<String, Error> {
    apply(xml, &serde_json::from_value::<Vec<Edit>>(edits).unwrap())
}

fn file(content: &str) -> String {
    format!("<definitions xmlns=\"{MODEL}\" {DRAWING}>{content}</definitions>")
}

fn process(content: &str) -> String {
    file(&format!("<process id=\"p\">{content}</process>"))
}

fn drawn(model: &str, plane: &str) -> String {
    file(&format!(
        "<process id=\"p\">{model}</process><bpmndi:BPMNDiagram><bpmndi:BPMNPlane>{plane}</bpmndi:BPMNPlane></bpmndi:BPMNDiagram>"
    ))
}

#[track_caller]
fn assert_edits(before: &str, edits: Value, after: &str) {
    let result = try_apply(before, edits).unwrap();
    assert_eq!(result, after);
    read_xml(&result).unwrap();
}

fn add_flow(source: &str, target: &str) -> Value {
    json!({ "op": "addFlow", "id": "new", "type": "bpmn:SequenceFlow", "source": source, "target": target })
}

fn add_end(name: &str) -> Value {
    json!([{ "op": "addNode", "id": "new", "type": "bpmn:EndEvent", "beside": "a", "name": name }])
}

#[test]
fn a_new_type_leaves_everything_else_as_written() {
    let xml = |tag: &str, default: &str| {
        format!(
            "\u{feff}\n\n<?xml version='1.0'?>\r\n<!DOCTYPE x [<!ENTITY e 'a > b'>]><!-- <exclusiveGateway id='g'> -->\
             <b:definitions xmlns:b='{MODEL}' xmlns:v='urn:v'><v:exclusiveGateway id='g'/><b:process id='p'><?pi ?>\
             <b:{tag}\n\tid = 'g'{default} v:x=\"&#x41;>'\" ><b:documentation><![CDATA[</b:x>]]> &amp;</b:documentation>\
             </b:{tag}\n></b:process></b:definitions>\n"
        )
    };
    let edit = json!([{ "op": "changeType", "id": "g", "from": "bpmn:ExclusiveGateway", "to": "bpmn:ParallelGateway" }]);
    assert_edits(&xml("exclusiveGateway", " default='f'"), edit, &xml("parallelGateway", ""));
}

#[test]
fn new_lines_take_the_indentation_line_ends_and_quotes_of_the_file() {
    let before = "
\t<process id='p'>
\t\t<task id='a' />
\t\t<task id='b'>
\t\t\t<documentation>Text</documentation> <!-- stays here -->
\t\t\t<outgoing>other</outgoing>
\t\t</task>
\t\t<textAnnotation id='note' />
\t</process>
";
    let after = "
\t<process id='p'>
\t\t<task id='a'>
\t\t\t<outgoing>new</outgoing>
\t\t</task>
\t\t<task id='b'>
\t\t\t<documentation>Text</documentation> <!-- stays here -->
\t\t\t<incoming>new</incoming>
\t\t\t<outgoing>other</outgoing>
\t\t</task>
\t\t<sequenceFlow id='new' sourceRef='a' targetRef='b' />
\t\t<textAnnotation id='note' />
\t</process>
";
    for line_end in ["\n", "\r\n", "\r"] {
        let [before, after] = [before, after].map(|text| file(&text.replace('\n', line_end)));
        assert_edits(&before, json!([add_flow("a", "b")]), &after);
    }
}

#[test]
fn only_new_nodes_list_their_flows_in_a_file_that_lists_none() {
    assert_edits(
        &process(r#"<task id="a"/>"#),
        json!([{ "op": "addNode", "id": "e", "type": "bpmn:EndEvent", "beside": "a" }, add_flow("a", "e")]),
        &process(
            r#"<task id="a"/><endEvent id="e"><incoming>new</incoming></endEvent><sequenceFlow id="new" sourceRef="a" targetRef="e"/>"#,
        ),
    );
}

#[test]
fn a_new_node_joins_every_lane_of_its_neighbour() {
    let xml = |entry: &str, node: &str| {
        process(&format!(
            r#"<laneSet><lane id="outer"><flowNodeRef> a </flowNodeRef>{entry}<childLaneSet><lane id="inner"><flowNodeRef>tns:a</flowNodeRef>{entry}</lane><lane id="other"/></childLaneSet></lane></laneSet><task id="a"/>{node}"#
        ))
    };
    assert_edits(
        &xml("", ""),
        add_end("x"),
        &xml("<flowNodeRef>new</flowNodeRef>", r#"<endEvent id="new" name="x"/>"#),
    );
}

#[test]
fn characters_that_the_encoding_lacks_become_references() {
    let latin1 = |text: String| -> Vec<u8> {
        format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}").chars().map(|c| c as u8).collect()
    };
    let before = latin1(process(r#"<task id="a" name="ü"/>"#));
    let decoded = decode(&before).unwrap();
    let after = decoded.form.encode(&try_apply(&decoded.text, add_end("ü € 完\n<\"&")).unwrap());
    let added = r#"<endEvent id="new" name="ü &#8364; &#23436;&#10;&lt;&quot;&amp;"/>"#;
    assert_eq!(after, latin1(process(&format!(r#"<task id="a" name="ü"/>{added}"#))));
}

#[test]
fn a_reconnected_flow_takes_its_entries_and_default_along() {
    assert_edits(
        &process(
            r#"<task id="a" default="f"><outgoing>f</outgoing></task><exclusiveGateway id="g"/><sequenceFlow id="f" sourceRef="tns:a" targetRef="a"/>"#,
        ),
        json!([{ "op": "reconnect", "id": "f", "end": "source", "from": "a", "to": "g" }]),
        &process(
            r#"<task id="a"></task><exclusiveGateway id="g" default="f"><outgoing>f</outgoing></exclusiveGateway><sequenceFlow id="f" sourceRef="g" targetRef="a"/>"#,
        ),
    );
}

#[test]
fn a_loose_flow_moves_into_the_scope_of_its_nodes_with_the_prefixes_it_needs() {
    assert_edits(
        &file(
            r#"<process id="p"><task id="a"/></process><process id="q" xmlns:v="urn:v"><sequenceFlow id="f" v:x="1" targetRef="gone"/></process>"#,
        ),
        json!([{ "op": "reconnect", "id": "f", "end": "target", "from": null, "to": "a" }]),
        &file(
            r#"<process id="p"><task id="a"/><sequenceFlow id="f" v:x="1" targetRef="a" xmlns:v="urn:v"/></process><process id="q" xmlns:v="urn:v"></process>"#,
        ),
    );
}

#[test]
fn a_removed_flow_leaves_no_reference_behind() {
    let flow = r#"<sequenceFlow id="f" sourceRef="a" targetRef="a"/>"#;
    assert_edits(
        &drawn(
            &format!(
                r#"<task id="a" default="f"><incoming>f</incoming></task>{flow}{flow}<association id="s" sourceRef="f" targetRef="a"/>"#
            ),
            r#"<bpmndi:BPMNEdge bpmnElement="f"/><bpmndi:BPMNEdge bpmnElement="s"/>"#,
        ),
        json!([{ "op": "removeFlow", "id": "f" }]),
        &drawn(r#"<task id="a"></task>"#, ""),
    );
}

#[test]
fn a_flow_moves_before_another_and_becomes_the_default() {
    let xml = |default: &str, order: [&str; 3]| {
        let entries = order.map(|id| format!("\n    <outgoing>{id}</outgoing>")).concat();
        let flows = order.map(|id| format!("\n  <sequenceFlow id='{id}' sourceRef='g'/>")).concat();
        process(&format!("\n  <exclusiveGateway id='g'{default}>{entries}\n  </exclusiveGateway>{flows}\n"))
    };
    let before = xml("", ["a", "b", "c"]);
    for (id, other, order) in
        [("c", "a", ["c", "a", "b"]), ("a", "c", ["b", "a", "c"]), ("a", "b", ["a", "b", "c"])]
    {
        assert_edits(
            &before,
            json!([{ "op": "moveFlowBefore", "id": id, "before": other }]),
            &xml("", order),
        );
    }
    let edit = json!([{ "op": "setDefault", "id": "g", "flow": "b" }]);
    assert_edits(&before, edit, &xml(" default='b'", ["a", "b", "c"]));
}

#[test]
fn a_call_gets_its_target_where_its_platform_keeps_it() {
    let camunda7 = |target: &str| process(&format!(r#"<callActivity id="c" calledElement="{target}"/>"#));
    let camunda8 = |target: &str| {
        process(&format!(
            r#"<callActivity id="c"><extensionElements><z:calledElement xmlns:z="http://camunda.org/schema/zeebe/1.0" processId="{target}"/></extensionElements></callActivity>"#
        ))
    };
    let edit = json!([{ "op": "setCalledElement", "id": "c", "from": "bil", "to": "bill" }]);
    assert_edits(&camunda7("bil"), edit.clone(), &camunda7("bill"));
    assert_edits(&camunda8("bil"), edit.clone(), &camunda8("bill"));
    assert!(try_apply(&camunda8("other"), edit).unwrap_err().message.contains("does not call \"bil\""));
}

#[test]
fn a_link_keeps_a_label_that_is_not_its_name() {
    let xml = |label: &str, link: &str| {
        process(&format!(
            r#"<intermediateCatchEvent id="e" name="{label}"><linkEventDefinition name="{link}"/></intermediateCatchEvent>"#
        ))
    };
    let edit = json!([{ "op": "renameLink", "id": "e", "from": "Bakng", "to": "Baking" }]);
    assert_edits(&xml("Bakng", "Bakng"), edit.clone(), &xml("Baking", "Baking"));
    assert_edits(&xml("Bakng", ""), edit.clone(), &xml("Baking", ""));
    assert_edits(&xml("From above", "Bakng"), edit, &xml("From above", "Baking"));
}

#[test]
fn a_message_flow_goes_into_the_collaboration_of_its_pools() {
    let xml = |flow: &str| {
        file(&format!(
            r#"<collaboration><participant id="x" processRef="p"/></collaboration><collaboration><participant id="y" processRef="p"/><participant id="z" processRef="q"/>{flow}<group id="g"/></collaboration><process id="p"><task id="a"/></process><process id="q"><subProcess id="s"><task id="b"/></subProcess></process>"#
        ))
    };
    let edit =
        json!([{ "op": "addFlow", "id": "m", "type": "bpmn:MessageFlow", "source": "a", "target": "b" }]);
    assert_edits(&xml(""), edit, &xml(r#"<messageFlow id="m" sourceRef="a" targetRef="b"/>"#));
}

#[test]
fn geometry_changes_only_the_numbers_that_differ() {
    let xml = |x: &str, label_x: &str, waypoints: &str| {
        drawn(
            r#"<task id="a"/><sequenceFlow id="f"/>"#,
            &format!(
                r#"<bpmndi:BPMNShape bpmnElement="a"><dc:Bounds y="1e1" x="{x}" width="9" height="9"/><bpmndi:BPMNLabel><dc:Bounds x="{label_x}" y="0.50"/></bpmndi:BPMNLabel></bpmndi:BPMNShape><bpmndi:BPMNEdge bpmnElement="f" {DI}><di:waypoint x="1.00" y="2"/>{waypoints}<bpmndi:BPMNLabel/></bpmndi:BPMNEdge>"#
            ),
        )
    };
    let points = json!([{ "x": 1, "y": 2 }, { "x": 7, "y": 2 }, { "x": 7, "y": 8 }]);
    assert_edits(
        &xml("5.0", "23.45", r#"<di:waypoint x="3" y="2"/>"#),
        json!([{ "op": "move", "ids": ["a"], "dx": 200, "dy": 0 }, { "op": "route", "id": "f", "waypoints": points }]),
        &xml("205.0", "223.45", r#"<di:waypoint x="7" y="2"/><di:waypoint x="7" y="8"/>"#),
    );
}

#[test]
fn a_namespace_that_the_file_lacks_is_declared_where_it_is_used() {
    let shape = r#"<bpmndi:BPMNShape id="new_di" bpmnElement="a"><dc:Bounds/></bpmndi:BPMNShape>"#;
    let mut edit = add_flow("a", "a");
    edit["waypoints"] = json!([{ "x": 1, "y": 2 }, { "x": 3, "y": 4 }]);
    let edge = format!(
        r#"<bpmndi:BPMNEdge id="new_di_" bpmnElement="new"><di:waypoint {DI} x="1" y="2"/><di:waypoint {DI} x="3" y="4"/></bpmndi:BPMNEdge>"#
    );
    assert_edits(
        &drawn(r#"<task id="a"/>"#, shape),
        json!([edit]),
        &drawn(
            r#"<task id="a"/><sequenceFlow id="new" sourceRef="a" targetRef="a"/>"#,
            &format!("{shape}{edge}"),
        ),
    );
}

#[test]
fn stale_and_malformed_edits_are_refused_with_their_cause() {
    let xml = drawn(
        r#"<task id="a"/><parallelGateway id="g"/><subProcess id="s"><task id="inner"/></subProcess><sequenceFlow id="f" sourceRef="a" targetRef="g"/>"#,
        r#"<bpmndi:BPMNShape bpmnElement="s"><dc:Bounds x="1" y="1" width="1" height="1"/></bpmndi:BPMNShape>"#,
    );
    let bounds = json!({ "x": 2, "y": 1, "width": 1, "height": 1 });
    let add = |id| json!({ "op": "addNode", "id": id, "type": "bpmn:EndEvent", "beside": "a" });
    let retype = |from, to| json!({ "op": "changeType", "id": "g", "from": from, "to": to });
    for (edit, cause) in [
        (retype("bpmn:ExclusiveGateway", "bpmn:ParallelGateway"), "no exclusiveGateway with the id \"g\""),
        (retype("bpmn:ParallelGateway", "bpmn:EndEvent"), "between gateway and event"),
        (add("f"), "already taken"),
        (add("\"><x"), "cannot be the id"),
        (add_end("\0")[0].clone(), "XML does not allow"),
        (add_flow("a", "gone"), "no flow node"),
        (add_flow("a", "inner"), "not in one scope"),
        (
            json!({ "op": "reconnect", "id": "f", "end": "target", "from": null, "to": "a" }),
            "targetRef of \"f\" has changed",
        ),
        (json!({ "op": "setDefault", "id": "g", "flow": "f" }), "cannot have a default"),
        (json!({ "op": "setDefault", "id": "s", "flow": "f" }), "does not leave"),
        (json!({ "op": "moveFlowBefore", "id": "f", "before": "f" }), "not two flows"),
        (json!({ "op": "makeTerminating", "id": "a" }), "no end event"),
        (json!({ "op": "attachEvent", "id": "g", "host": "a" }), "no catch event"),
        (json!({ "op": "renameLink", "id": "a", "from": "x", "to": "y" }), "no link event"),
        (json!({ "op": "removeFlow", "id": "a" }), "no flow with"),
        (json!({ "op": "move", "ids": ["a"], "dx": 1, "dy": 0 }), "not drawn"),
        (json!({ "op": "move", "ids": ["s"], "dx": 1e308, "dy": 0 }), "out of range"),
        (json!({ "op": "resize", "id": "s", "from": bounds, "to": bounds }), "have changed"),
        (json!({ "op": "route", "id": "s", "waypoints": [] }), "two waypoints"),
    ] {
        let error = try_apply(&xml, json!([edit])).unwrap_err();
        assert_eq!(error.code, Code::InvalidFix);
        assert!(error.message.contains(cause), "{edit}: {}", error.message);
    }
}
