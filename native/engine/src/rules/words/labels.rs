//! The words for one element on its own: its label and its kind.

use crate::diagram::{EventDefinition, Node, NodeKind};

/// Longer labels are cut, so that a message fits bpmnlint's table.
pub const SHORT: usize = 32;

/// For an id, half of which cannot be searched for, and for labels that only differ late.
pub const LONG: usize = 96;

/// Longer than any id or code that a person would type.
const LONGEST_QUOTE: usize = 100;

/// The text on one line and in quotes, cut between words if it is too long. `None` if it is blank.
pub fn quoted(text: &str, longest: usize) -> Option<String> {
    let is_gap = |c: char| c.is_whitespace() || c.is_control();
    let text = text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let mut rest = text.char_indices().skip(longest - 1);
    match (rest.next(), rest.next()) {
        _ if text.is_empty() => None,
        (Some((limit, _)), Some((beyond, _))) => {
            // Some scripts have no spaces.
            let cut = text[..beyond].rfind(' ').unwrap_or(limit);
            Some(format!("\"{}…\"", &text[..cut]))
        }
        _ => Some(format!("\"{text}\"")),
    }
}

/// An id or a code exactly as it is written, since a stray or invisible character may be the fault.
pub fn quoted_exactly(text: &str) -> String {
    let mut quote = String::from('"');
    for c in text.chars().take(LONGEST_QUOTE) {
        if c != ' '
            && (c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}'))
        {
            quote.extend(c.escape_default());
        } else {
            quote.push(c);
        }
    }
    quote + if text.chars().nth(LONGEST_QUOTE).is_some() { "…\"" } else { "\"" }
}

/// Enough for the element that a message sits on.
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

/// What a reader who looks for the node sees of it.
pub fn exact_noun(node: &Node) -> &'static str {
    match node.kind {
        NodeKind::ExclusiveGateway => "exclusive gateway",
        NodeKind::ParallelGateway => "parallel gateway",
        NodeKind::InclusiveGateway => "inclusive gateway",
        NodeKind::ComplexGateway => "complex gateway",
        NodeKind::EventBasedGateway => "event-based gateway",
        NodeKind::SendTask => "send task",
        NodeKind::ReceiveTask => "receive task",
        NodeKind::CallActivity => "call activity",
        NodeKind::SubProcess if node.triggered_by_event => "event subprocess",
        NodeKind::CatchEvent | NodeKind::ThrowEvent | NodeKind::BoundaryEvent => match node.definitions[..] {
            [EventDefinition::Message { .. }] => "message event",
            [EventDefinition::Timer] => "timer event",
            [EventDefinition::Conditional] => "conditional event",
            [EventDefinition::Signal(_)] => "signal event",
            [EventDefinition::Error(_)] => "error event",
            [EventDefinition::Escalation(_)] => "escalation event",
            [EventDefinition::Link(_)] => "link event",
            [EventDefinition::Cancel] => "cancel event",
            [EventDefinition::Compensate(_)] => "compensation event",
            _ => "event",
        },
        kind => noun(kind),
    }
}
