//! What a fix adds is drawn in free space, whichever way the diagram runs.

use soundness_engine::internals::{Bounds, Edit, NodeKind, Point, apply, kinds, read_layout, read_xml};

use crate::{case, fixture, offered};

/// The same diagram running downwards, and running to the left.
fn turned(xml: &str) -> [String; 2] {
    let swap = |text: &str, a: &str, b: &str| text.replace(a, "\0").replace(b, a).replace('\0', b);
    let layout = read_layout(xml).unwrap();
    let shapes = layout.shapes.iter().map(|shape| {
        let to = Bounds { x: 2000.0 - shape.bounds.right(), ..shape.bounds };
        Edit::Resize { id: shape.id.to_string(), from: shape.bounds, to }
    });
    let edges = layout.edges.iter().map(|edge| {
        let waypoints = edge.waypoints.iter().map(|at| Point { x: 2000.0 - at.x, y: at.y }).collect();
        Edit::Route { id: edge.id.to_string(), waypoints }
    });
    let mirrored = apply(xml, &shapes.chain(edges).collect::<Vec<_>>()).unwrap();
    [swap(&swap(xml, " x=", " y="), " width=", " height="), mirrored]
}

fn flaws(xml: &str) -> Vec<String> {
    let (diagram, layout) = (read_xml(xml).unwrap(), read_layout(xml).unwrap());
    let bounds = |id: &str| layout.shape(id).unwrap_or_else(|| panic!("{id} is not drawn")).bounds;
    let is_solid = |kind| !matches!(kind, NodeKind::Process | NodeKind::BoundaryEvent);
    let nodes: Vec<_> =
        diagram.nodes.iter().filter(|node| is_solid(node.kind) && !node.kind.is_subprocess()).collect();
    let mut flaws = Vec::new();
    for node in &nodes {
        let own = bounds(&node.id);
        let touched =
            nodes.iter().filter(|other| other.id != node.id && bounds(&other.id).overlaps(own.grown(10.0)));
        flaws.extend(touched.map(|other| format!("{} touches {}", node.id, other.id)));
        let lanes = layout.lanes.iter().filter(|lane| lane.nodes.contains(&node.id)).map(|lane| &lane.id);
        let pool = node.parent.and_then(|process| diagram.pool_of(process)).map(|pool| &pool.id);
        let left = lanes.chain(pool).filter(|band| !bounds(band).contains(own));
        flaws.extend(left.map(|band| format!("{} is outside {band}", node.id)));
        for edge in &layout.edges {
            if edge
                .waypoints
                .windows(2)
                .any(|pair| Bounds::between(pair[0], pair[1]).overlaps(own.grown(-2.0)))
            {
                flaws.push(format!("{} runs through {}", edge.id, node.id));
            }
        }
    }
    for flow in &diagram.flows {
        let line = &layout.edge(&flow.id).unwrap().waypoints;
        let docks = |node: Option<usize>, tip| bounds(&diagram.nodes[node.unwrap()].id).distance(tip) == 0.0;
        let is_square = line.windows(2).all(|pair| pair[0].in_line_with(pair[1]));
        if !(is_square && docks(flow.source, line[0]) && docks(flow.target, line[line.len() - 1])) {
            flaws.push(format!("{} is slanted or adrift", flow.id));
        }
    }
    flaws
}

fn flaws_after(xml: &str, kind: &str) -> Vec<String> {
    flaws(&apply(xml, &offered(xml, kind).edits).unwrap())
}

#[test]
fn nothing_overlaps_or_leaves_its_lane() {
    for kind in kinds() {
        let xml = fixture(kind);
        let [down, left] = turned(&xml);
        for (way, xml) in [("right", xml), ("down", down), ("left", left)] {
            assert_eq!(flaws_after(&xml, kind), [""; 0], "{kind}, running {way}");
        }
    }
}

#[test]
fn a_new_flow_goes_round_a_row_of_shapes_and_their_flows() {
    let xml = case("new-flow-through-shape");
    let [down, left] = turned(&xml);
    for xml in [xml, down, left] {
        let after = apply(&xml, &offered(&xml, "add-sequence-flow").edits).unwrap();
        assert_eq!(flaws(&after), [""; 0]);
        let edges = read_layout(&after).unwrap().edges;
        let segments = |line: &[Point]| {
            Vec::from_iter(line.windows(2).map(|pair| Bounds::between(pair[0], pair[1]).grown(1.0)))
        };
        let (new, old) = edges.split_last().unwrap();
        let meets = |own: &Bounds| {
            old.iter().flat_map(|edge| segments(&edge.waypoints)).any(|other| other.overlaps(*own))
        };
        assert!(!segments(&new.waypoints).iter().any(meets), "{:?}", new.waypoints);
    }
}

#[test]
fn a_new_timer_lies_on_the_border_of_its_task() {
    let xml = case("timeout-on-receive-task");
    let [down, left] = turned(&xml);
    for xml in [xml, down, left] {
        let after = apply(&xml, &offered(&xml, "add-timeout").edits).unwrap();
        assert_eq!(flaws(&after), [""; 0]);
        let (diagram, layout) = (read_xml(&after).unwrap(), read_layout(&after).unwrap());
        let timer = diagram.nodes.iter().find(|node| node.kind == NodeKind::BoundaryEvent).unwrap();
        let [own, host] = [timer, &diagram.nodes[timer.attached_to.unwrap()]]
            .map(|node| layout.shape(&node.id).unwrap().bounds);
        assert!(host.distance(own.centre()) == 0.0 && host.grown(-1.0).distance(own.centre()) > 0.0);
    }
}

#[test]
fn a_new_gateway_keeps_off_a_flow_that_stays() {
    // The flow that the merge leaves alone comes in from the left, and the alternatives from below.
    let xml = fixture("merge-alternatives");
    let join = read_layout(&xml).unwrap().shape("Join").unwrap().bounds;
    let (x, y) = (join.centre().x, 160.0);
    let route = |id: &str, points: &[(f64, f64)]| Edit::Route {
        id: id.into(),
        waypoints: points.iter().map(|&(x, y)| Point { x, y }).collect(),
    };
    let edits = [
        Edit::Move { ids: ["Join", "End", "Flow_Join_End"].map(String::from).into(), dx: 0.0, dy: -130.0 },
        route("Flow_Pack_Join", &[(530.0, y), (join.x, y)]),
        route("Flow_Charge_Join", &[(530.0, 290.0), (x, 290.0), (x, y + 25.0)]),
        route("Flow_Bill_Join", &[(686.0, 420.0), (x, 420.0), (x, y + 25.0)]),
    ];
    let xml = apply(&xml, &edits).unwrap();
    assert_eq!(flaws_after(&xml, "merge-alternatives"), [""; 0]);
}

#[test]
fn a_file_without_layout_gets_no_geometry() {
    let xml = fixture("add-timeout");
    let bare = format!("{}</bpmn:definitions>", xml.split_once("<bpmndi:BPMNDiagram").unwrap().0);
    let after = apply(&bare, &offered(&bare, "add-timeout").edits).unwrap();
    assert!(after.contains("timerEventDefinition") && !after.contains("<bpmndi:"));
}

#[test]
fn a_shape_whose_element_is_gone_moves_with_the_rest() {
    let orphan = r#"<bpmndi:BPMNShape bpmnElement="gone"><dc:Bounds x="900" y="0" width="9" height="9"/></bpmndi:BPMNShape>"#;
    let xml =
        fixture("add-parallel-join").replace("</bpmndi:BPMNPlane>", &format!("{orphan}</bpmndi:BPMNPlane>"));
    let after = apply(&xml, &offered(&xml, "add-parallel-join").edits).unwrap();
    assert_eq!(read_layout(&after).unwrap().shape("gone").unwrap().bounds.x, 1000.0);
}
