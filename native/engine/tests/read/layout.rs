use soundness_engine::internals::{Bounds, Point, read_layout};

use crate::definitions;

fn drawn(content: &str) -> String {
    definitions(&format!(
        r#"<BPMNDiagram xmlns="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:c="http://www.omg.org/spec/DD/20100524/DC"
             xmlns:i="http://www.omg.org/spec/DD/20100524/DI">{content}</BPMNDiagram>"#
    ))
}

#[test]
fn shapes_and_edges_are_found_by_the_id_of_their_element() {
    let xml = drawn(
        r#"<BPMNPlane bpmnElement="P">
             <BPMNShape bpmnElement="tns:A" isExpanded="true">
               <c:Bounds x="1.5" y="-2" width="3e1" height="4"/><BPMNLabel><c:Bounds width="9" height="8"/></BPMNLabel>
             </BPMNShape>
             <BPMNShape bpmnElement="Bad"><c:Bounds x="NaN"/></BPMNShape>
           </BPMNPlane>
           <BPMNPlane bpmnElement="Sub">
             <BPMNShape bpmnElement="A"><c:Bounds/></BPMNShape>
             <BPMNEdge bpmnElement="f"><i:waypoint x="1" y="2"/><i:waypoint x="3" y="4"/><BPMNLabel/></BPMNEdge>
           </BPMNPlane>"#,
    );
    let layout = read_layout(&xml).unwrap();
    let (shape, edge) = (layout.shape("A").unwrap(), layout.edge("f").unwrap());
    assert_eq!(layout.planes, ["P", "Sub"]);
    assert_eq!((shape.plane, shape.expanded), (0, true));
    assert_eq!(shape.bounds, Bounds { x: 1.5, y: -2.0, width: 30.0, height: 4.0 });
    assert_eq!(shape.label, Some(Bounds { x: 0.0, y: 0.0, width: 9.0, height: 8.0 }));
    assert_eq!((edge.plane, edge.label), (1, None));
    assert_eq!(edge.waypoints, [Point { x: 1.0, y: 2.0 }, Point { x: 3.0, y: 4.0 }]);
    assert_eq!(layout.shape("Bad"), None);
}

#[test]
fn lanes_groups_and_associations_are_listed() {
    let xml = definitions(
        r#"<process id="P">
             <laneSet><lane id="Outer"><childLaneSet>
               <lane id="Inner"><flowNodeRef> T </flowNodeRef></lane>
             </childLaneSet></lane></laneSet>
             <task id="T"><dataInputAssociation id="reads"><sourceRef>D</sourceRef><targetRef>x</targetRef></dataInputAssociation></task>
             <association id="note" sourceRef="T" targetRef="N"/><group id="G"/>
           </process>"#,
    );
    let layout = read_layout(&xml).unwrap();
    let lanes: Vec<_> =
        layout.lanes.iter().map(|lane| (&*lane.id, &*lane.parent, lane.nodes.join(" "))).collect();
    assert_eq!(lanes, [("Inner", "Outer", "T".to_owned()), ("Outer", "P", String::new())]);
    let connections: Vec<_> =
        layout.connections.iter().map(|line| [&*line.id, &line.source, &line.target]).collect();
    assert_eq!(connections, [["note", "T", "N"], ["reads", "D", "T"]]);
    assert_eq!(layout.groups, ["G"]);
}
