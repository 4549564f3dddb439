use soundness_engine::internals::{
    EventDefinition, Location, MessageEnd, Named, NodeKind, Property, is_stand_in_id, locate, read_xml,
};

use crate::{definitions, process};

#[test]
fn nodes_and_flows_know_their_scope_and_ends() {
    let xml = process(
        r#"<sequenceFlow id="early" sourceRef="A" targetRef="Sub"><conditionExpression/></sequenceFlow>
           <userTask id="A" name="Ask" default="loose"/>
           <subProcess id="Sub" triggeredByEvent="1"><startEvent id="S" isInterrupting="false"/></subProcess>
           <boundaryEvent id="B" attachedToRef="A" cancelActivity="0" parallelMultiple="true"/>
           <eventBasedGateway id="G" instantiate="true" eventGatewayType="Parallel"/>
           <task id="Undo" isForCompensation="true"/>
           <sequenceFlow id="loose" sourceRef="A" targetRef="P"/>
           <association sourceRef="B" targetRef="Undo"/><association sourceRef="B" targetRef="Note"/>"#,
    );
    let diagram = read_xml(&xml).unwrap();
    let [process, task, sub, start, boundary, gateway, undo] = &diagram.nodes[..] else {
        panic!("{diagram:?}")
    };
    assert_eq!((process.kind, process.parent), (NodeKind::Process, None));
    assert_eq!((task.kind, &*task.name, task.default_flow), (NodeKind::Task, "Ask", Some(1)));
    assert!(sub.triggered_by_event && undo.for_compensation);
    assert_eq!((start.parent, start.non_interrupting), (Some(2), true));
    assert_eq!(
        (boundary.attached_to, boundary.non_interrupting, boundary.waits_for_all),
        (Some(1), true, true)
    );
    assert!(gateway.instantiate && gateway.waits_for_all);
    let flows: Vec<_> =
        diagram.flows.iter().map(|flow| (flow.source, flow.target, flow.conditional)).collect();
    assert_eq!(flows, [(Some(1), Some(2), true), (Some(1), None, false)]);
    assert_eq!(diagram.associations, [(4, 6)]);
}

#[test]
fn message_flows_end_at_nodes_pools_or_nowhere() {
    let xml = definitions(
        r#"<collaboration/><collaboration>
             <participant id="Us" processRef="P"/><participant id="Them"/>
             <messageFlow id="in" sourceRef="Them" targetRef="R"/><messageFlow id="out" sourceRef="S"/>
           </collaboration>
           <process id="P"><receiveTask id="R" messageRef="M"/><sendTask id="S" messageRef="gone"/></process>
           <message id="M"/>"#,
    );
    let diagram = read_xml(&xml).unwrap();
    let pools: Vec<_> = diagram.pools.iter().map(|pool| (pool.process, pool.collaboration)).collect();
    assert_eq!(pools, [(Some(0), 1), (None, 1)]);
    let ends: Vec<_> = diagram.message_flows.iter().map(|flow| (flow.source, flow.target)).collect();
    assert_eq!(ends, [(MessageEnd::Pool(1), MessageEnd::Node(1)), (MessageEnd::Node(2), MessageEnd::Loose)]);
    assert!(diagram.nodes[1].has_message_ref && !diagram.nodes[2].has_message_ref);
}

#[test]
fn written_event_definitions_come_before_referred_ones() {
    let xml = definitions(
        r#"<process id="P"><endEvent id="E">
             <eventDefinitionRef> tns:shared </eventDefinitionRef><eventDefinitionRef>gone</eventDefinitionRef>
             <errorEventDefinition errorRef="err"/><escalationEventDefinition escalationRef="err"/>
             <linkEventDefinition name="on"/><compensateEventDefinition activityRef="T"/>
           </endEvent><task id="T"/></process>
           <signalEventDefinition id="shared" signalRef="sig"/>
           <signal id="sig" name="Go"/><error id="err" name="Oops" errorCode="42"/>"#,
    );
    let named = |id: &'static str, key: &'static str| Some(Named { id: id.into(), key: key.into() });
    let expected = [
        EventDefinition::Error(named("err", "42")),
        EventDefinition::Escalation(None),
        EventDefinition::Link("on".into()),
        EventDefinition::Compensate(Some(2)),
        EventDefinition::Signal(named("sig", "Go")),
    ];
    assert_eq!(read_xml(&xml).unwrap().nodes[1].definitions, expected);
}

#[test]
fn documentation_silences_the_rules_that_it_names() {
    let silenced = |text: &str| {
        let xml = process(&format!(r#"<task id="T"><documentation>{text}</documentation></task>"#));
        let ignored = read_xml(&xml).unwrap().nodes[1].markers.clone();
        Property::ALL.into_iter().filter(|&property| ignored.silence(property.name())).collect::<Vec<_>>()
    };
    assert_eq!(silenced("soundness-ignore"), Property::ALL);
    assert_eq!(silenced("On purpose.\r\n  soundness-ignore  \r\nAsk Q&amp;A."), Property::ALL);
    assert_eq!(silenced("Why&#10;sound<![CDATA[ness-]]><!-- -->ignore: safeness"), [Property::Safeness]);
    assert_eq!(
        silenced("soundness-ignore : soundness/safeness,typo, no-dead-activities"),
        [Property::Safeness, Property::NoDeadActivities]
    );
    for text in
        ["do not use soundness-ignore", "soundness-ignored", "soundness-ignore: safenes", "soundness-ignore:"]
    {
        assert_eq!(silenced(text), [], "{text}");
    }
}

#[test]
fn flows_and_pools_can_be_silenced() {
    let note = "<documentation>soundness-ignore</documentation>";
    let xml = definitions(&format!(
        r#"<collaboration><participant id="Us">{note}</participant></collaboration>
           <process id="P"><sequenceFlow id="f">{note}</sequenceFlow></process>"#
    ));
    let diagram = read_xml(&xml).unwrap();
    let ignored = [&diagram.pools[0].markers, &diagram.flows[0].markers, &diagram.nodes[0].markers];
    assert_eq!(ignored.map(|set| set.silence("safeness")), [true, true, false]);
}

#[test]
fn a_flow_written_twice_is_one_flow_in_the_scope_of_its_source() {
    let flow = r#"<sequenceFlow id="f" sourceRef="B" targetRef="T"/>"#;
    let xml = process(&format!(
        r#"<subProcess id="Sub">{flow}</subProcess><boundaryEvent id="B" attachedToRef="Sub"/><task id="T"/>{flow}"#
    ));
    let parents: Vec<_> = read_xml(&xml).unwrap().flows.iter().map(|flow| flow.parent).collect();
    assert_eq!(parents, [0]);
}

#[test]
fn repeated_ids_that_no_verdict_depends_on_are_let_through() {
    let xml = definitions(
        r#"<globalTask id="P"/><message id="M"/><message id="M"/>
<process id="P"><extensionElements><v:row id="P"/><task id="P"/></extensionElements></process>"#,
    );
    assert_eq!(read_xml(&xml).unwrap().nodes.len(), 1);
    assert_eq!(
        locate(&xml).unwrap()["P"],
        Location { line: 3, column: 1, label: "".into(), local_name: "process" }
    );
}

#[test]
fn an_element_with_no_id_gets_one_that_can_be_located() {
    let xml = process("<task id=\"A\" name=\"😀é\"/><sequenceFlow sourceRef=\"A\"/>\r\n\r<task name=\"B\"/>");
    let (diagram, places) = (read_xml(&xml).unwrap(), locate(&xml).unwrap());
    assert_eq!((diagram.flows[0].source, diagram.flows[0].target), (Some(1), None));
    for (id, place) in [(&diagram.flows[0].id, (2, 42)), (&diagram.nodes[2].id, (4, 1))] {
        assert!(is_stand_in_id(id));
        assert_eq!((places[id].line, places[id].column), place);
    }
}
