//! What Flowable and Activiti read into a file, put in the terms of the standard.

use super::{Platform, signs};
use crate::diagram::{Diagram, EventDefinition, Named, NodeId, NodeKind};
use crate::options::PlatformChoice;

pub fn as_engine_reads(mut diagram: Diagram, choice: PlatformChoice) -> Diagram {
    let platform = signs::shown_by(&diagram).or_chosen(choice);
    if matches!(platform, Platform::Flowable | Platform::Activiti) {
        read_conditions(&mut diagram, platform == Platform::Flowable);
    }
    if platform == Platform::Flowable {
        for node in &mut diagram.nodes {
            node.executable |= node.leaves_executable_open;
            if node.kind == NodeKind::ComplexGateway {
                node.kind = NodeKind::ExclusiveGateway;
            }
        }
        take_references_as_codes(&mut diagram);
        (0..diagram.nodes.len()).for_each(|event| resolve_hosts(&mut diagram, event));
    }
    diagram
}

fn read_conditions(diagram: &mut Diagram, drops_empty_ones: bool) {
    for flow in &mut diagram.flows {
        let is_empty = flow.condition.as_ref().is_some_and(|script| script.text.is_empty());
        if flow.settings().may_skip || (is_empty && !drops_empty_ones) {
            // A condition with no text may be true or false.
            (flow.conditional, flow.condition) = (true, None);
        } else if is_empty {
            (flow.conditional, flow.condition) = (false, None);
        }
    }
}

fn take_references_as_codes(diagram: &mut Diagram) {
    for (event, code) in std::mem::take(&mut diagram.vendor.loose_errors) {
        if let [EventDefinition::Error(error @ None)] = &mut diagram.nodes[event].definitions[..] {
            *error = Some(Named { id: code.clone(), key: code });
        }
    }
}

fn resolve_hosts(diagram: &mut Diagram, event: NodeId) {
    // A boundary event that is written further out than its host stands on the subprocess between the two.
    let is_beside = |&outer: &NodeId| diagram.nodes[outer].parent == diagram.nodes[event].parent;
    if let Some(host) =
        diagram.nodes[event].attached_to.and_then(|host| diagram.ancestry(host).find(is_beside))
    {
        diagram.nodes[event].attached_to = Some(host);
    }
    // A compensation may name the handler in place of its host.
    if let [EventDefinition::Compensate(Some(named))] = diagram.nodes[event].definitions[..] {
        let mut to_handler = diagram.associations.iter().filter(|&&(_, handler)| handler == named);
        if let Some(host) = to_handler.find_map(|&(boundary, _)| diagram.nodes[boundary].attached_to) {
            diagram.nodes[event].definitions[0] = EventDefinition::Compensate(Some(host));
        }
    }
}
