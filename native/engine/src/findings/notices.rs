//! What was ignored or read in a way that the modeller may not expect.

use crate::diagram::{EventDefinition, NodeId, NodeKind};
use crate::model::{Flaw, Model};
use crate::report::Notice;

pub fn notices(model: &Model) -> Vec<Notice> {
    let diagram = model.diagram;
    let flows = model.ill_formed.iter().map(|&(flow, flaw)| (&diagram.flows[flow].id, about_flow(flaw)));
    let nodes =
        (0..diagram.nodes.len()).filter_map(|node| Some((&diagram.nodes[node].id, about_node(model, node)?)));
    flows
        .chain(nodes)
        .map(|(id, message)| Notice { id: id.to_string(), message: message.to_owned() })
        .collect()
}

fn about_flow(flaw: Flaw) -> &'static str {
    match flaw {
        Flaw::LooseEnd => "This sequence flow has a loose end and is ignored",
        Flaw::BetweenScopes => "This sequence flow crosses the border of a pool or subprocess and is ignored",
        Flaw::OutOfEnd => "This sequence flow leaves an end event and is ignored",
        Flaw::IntoStart => "This sequence flow leads into a start event and is ignored",
        Flaw::IntoBoundary => "This sequence flow leads into a boundary event and is ignored",
    }
}

fn about_node(model: &Model, node: NodeId) -> Option<&'static str> {
    match model.kind(node) {
        NodeKind::ComplexGateway => Some("This complex gateway is read as an inclusive one"),
        NodeKind::BoundaryEvent if model.host_of(node).is_none() => {
            Some("This boundary event is not attached to an activity beside it and is ignored")
        }
        NodeKind::EndEvent
            if model.definitions(node).contains(&EventDefinition::Cancel)
                && model.raises.of(node).is_empty() =>
        {
            Some(
                "This cancel end is in no transaction with a cancel boundary event and is read as a plain end",
            )
        }
        _ => None,
    }
}
