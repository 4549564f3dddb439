//! How a message refers to an element.

use crate::diagram::{Diagram, Element, NodeId, NodeKind};

/// Longer labels are cut, so that a message fits bpmnlint's table.
const LONGEST_LABEL: usize = 32;

/// Half an id cannot be searched for, so there is room for a prefixed UUID.
const LONGEST_ID: usize = 48;

/// Thousands of findings may name one very wide gateway.
const MOST_NEIGHBOURS: usize = 16;

fn quoted_within(text: &str, longest: usize) -> Option<String> {
    let is_gap = |c: char| c.is_whitespace() || c.is_control();
    let text = text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    match text.char_indices().nth(longest - 1) {
        _ if text.is_empty() => None,
        Some((cut, _)) if text.chars().count() > longest => Some(format!("\"{}…\"", text[..cut].trim_end())),
        _ => Some(format!("\"{text}\"")),
    }
}

fn quoted(name: &str) -> Option<String> {
    quoted_within(name, LONGEST_LABEL)
}

/// The element's label in quotes, or else its id in quotes.
pub fn label(diagram: &Diagram, element: Element) -> String {
    let name = match element {
        Element::Node(node) => &diagram.nodes[node].name,
        Element::Flow(flow) => &diagram.flows[flow].name,
        Element::MessageFlow(flow) => &diagram.message_flows[flow].name,
    };
    quoted(name)
        .or_else(|| quoted_within(diagram.id_of(element), LONGEST_ID))
        .unwrap_or_else(|| "an unnamed element".to_owned())
}

pub fn noun(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Process => "process",
        NodeKind::CallActivity => "activity",
        NodeKind::StartEvent => "start event",
        NodeKind::EndEvent => "end event",
        NodeKind::BoundaryEvent => "boundary event",
        kind if kind.is_subprocess() => "subprocess",
        kind if kind.is_activity() => "task",
        kind if kind.is_event() => "event",
        _ => "gateway",
    }
}

/// A node's label. Gateways and events often have none, and a labelled neighbour says more than an id.
pub fn describe(
    diagram: &Diagram,
    id: NodeId,
    predecessors: impl Iterator<Item = NodeId>,
    successors: impl Iterator<Item = NodeId>,
) -> String {
    let node = &diagram.nodes[id];
    let name_of = |node: NodeId| quoted(&diagram.nodes[node].name);
    let by_neighbour = || {
        if let Some(host) = node.attached_to.and_then(name_of) {
            return Some(format!("the event on {host}"));
        }
        let before: Vec<_> = predecessors.take(MOST_NEIGHBOURS).collect();
        let after: Vec<_> = successors.take(MOST_NEIGHBOURS).collect();
        // The side with fewer neighbours is the less ambiguous one.
        let mut sides = [("after", before), ("before", after)];
        sides.sort_by_key(|(_, nodes)| nodes.len());
        let (side, name) = sides
            .iter()
            .find_map(|(side, nodes)| Some((side, nodes.iter().find_map(|&node| name_of(node))?)))?;
        Some(format!("the {} {side} {name}", noun(node.kind)))
    };
    quoted(&node.name).or_else(by_neighbour).unwrap_or_else(|| label(diagram, Element::Node(id)))
}
